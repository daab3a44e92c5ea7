import type { Solution } from "../../base/linear/highs.ts";
import { branchAndBound } from "../accelerations/branching/branch-and-bound.ts";
import { frontierOf, treeOf } from "../accelerations/branching/frontier.ts";
import { addStructuralIntegers } from "../accelerations/branching/structure.ts";
import { readCommitment } from "../model/read-schedule.ts";
import type { MasterOptions } from "./master-problem.ts";
import { type Found, nearbyEffort, seekNearby } from "./nearby.ts";
import { problemKey } from "./parts.ts";
import { bestCommitment, type Searched, type Step, withMaster } from "./step.ts";
import { enoughFor } from "./stopping.ts";

/** Morrow's own branching on a relaxation of the day, with commitment free, and better commitments sought near its nodes. */
export function screenByBranching(step: Step, options: MasterOptions): Searched {
  const { solver, day, state, timer, aim: gap } = step;
  const upper = state.best?.upperBound as number;
  const enough = enoughFor(day, state, gap, 1);
  const began = solver.effort();
  let mostEffort: number | undefined;
  let found: Found | undefined;

  return withMaster(step, options, (session, master) => {
    const near = (relaxed: Solution, ceiling: number): number => {
      mostEffort ??= nearbyEffort(solver.effort() - began);
      const known = found?.commitment ?? bestCommitment(state);
      // The plan will cost a little more than its relaxation.
      const settleFor = relaxed.objective + 0.8 * gap * Math.abs(relaxed.objective);
      found = seekNearby(step, { options, master, relaxed, known, ceiling, settleFor, mostEffort }) ?? found;
      return found?.cost ?? Infinity;
    };

    // Each screen that ends without meeting the gap aims the next one a little higher.
    const misses = state.moves.filter(({ move, aim, cut }) => move === "screen" && aim === gap && !cut).length;
    const margin = Math.max(0.5, 0.97 - 0.03 * misses);
    const goal = {
      deadline: timer.deadline,
      effort: solver.effort,
      ceiling: upper,
      gap: margin * gap,
      // A far better commitment is worth judging at once: it may fear winds that this model does not know yet.
      settleFor: upper - 1.5 * gap * Math.abs(upper),
      finder: { near },
      mostEffort: Infinity,
      enough,
    };
    const all = addStructuralIntegers(master);
    const of = problemKey(step, `tree ${gap}`);
    const from = state.frontier?.of === of ? treeOf(state.frontier, all) : undefined;
    const { bound, solution, status, tree } = branchAndBound(session, master.model, master.separate, all, goal, from);
    state.frontier = status === "stopped" ? frontierOf(tree, all, of) : undefined;
    if (enough?.(bound)) return { bound };
    const own = solution && solution.objective < (found?.cost ?? Infinity);
    return { bound, commitment: own ? readCommitment(master.stage, solution.values) : found?.commitment };
  });
}
