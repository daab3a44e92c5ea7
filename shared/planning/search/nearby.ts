import type { Solution } from "../../base/linear/highs.ts";
import { branchAndBound, type Goal } from "../accelerations/branching/branch-and-bound.ts";
import { addStructuralIntegers } from "../accelerations/branching/structure.ts";
import { commitmentColumns, holding } from "../accelerations/commitment-search.ts";
import { neighbourhood } from "../accelerations/neighbourhood.ts";
import { nearestChoices } from "../accelerations/rounding.ts";
import { isUncertain } from "../band.ts";
import { readCommitment } from "../model/read-schedule.ts";
import { type IntegerOptions, milpLimits, solveAsMilp, solveByRounding } from "./make-plan.ts";
import type { Master, MasterOptions } from "./master-problem.ts";
import { type Step, withMaster } from "./step.ts";

/** HiGHS gets this many nodes in a neighbourhood. */
const NEARBY_NODES = 50;

/** A search near a relaxation may take as much effort as the relaxation did, and at least enough for a small fleet. */
export function nearbyEffort(ofRelaxation: number): number {
  return Math.max(5e8, ofRelaxation);
}

export interface Found {
  commitment: boolean[][];
  cost: number;
}

export interface Nearby {
  /** A relaxation's master, and its solution. */
  options: MasterOptions;
  master: Master;
  relaxed: Solution;
  /** Where this differs from the relaxation is in doubt too. */
  known?: boolean[][];
  /** Only what costs less than `ceiling` is of interest, and anything under `settleFor` will do. */
  ceiling: number;
  settleFor: number;
  mostEffort: number;
}

/** A good commitment near a relaxation's, by Morrow's own branching in a much smaller model that frees only what is in doubt. */
export function seekNearby(step: Step, { options, master, relaxed, known, ...limits }: Nearby): Found | undefined {
  const { solver, day, state, timer, aim } = step;
  const { switches, lines } = master.stage;
  const commitment = neighbourhood(day, switches, relaxed.values, known);
  // What sifting had to free is close to the margin, whichever way the relaxation fell.
  for (const [i, t] of state.freed) commitment[i][t] = undefined;
  const finder = { care: known ? 1e-4 : aim / 10 };
  const goal = { ...limits, gap: aim / 10, deadline: timer.deadline, effort: solver.effort, finder };
  state.lines = lines.active;
  return branchWithin(step, { ...options, commitment }, goal);
}

/** The best commitment that Morrow's own branching finds in a master. With no band, its cost is a real plan's. */
export function branchWithin(step: Step, options: MasterOptions, goal: Goal): Found | undefined {
  return withMaster(step, options, (session, part) => {
    const { model, stage, separate } = part;
    const all = addStructuralIntegers(part);
    const search = (own: Goal): Found | undefined =>
      foundIn(part, branchAndBound(session, model, separate, all, own).solution);
    if (stage.choices.length === 0 || isUncertain(step.day)) return search(goal);

    // A commitment may rest on a blend, such as a store that charges and discharges at once. Then the blends go first.
    let blended: Float64Array | undefined;
    const complete = ({ values }: Solution): Solution | undefined => {
      const { solution } = holding(model, commitmentColumns(stage, readCommitment(stage, values)), () =>
        solveByRounding(session, part, step.timer.stepDeadline),
      );
      if (!solution) blended ??= values;
      return solution;
    };
    const found = search({ ...goal, complete });
    if (found || !blended) return found;
    return holding(model, nearestChoices(stage, blended), () => search({ ...goal, complete }));
  });
}

/** The same by HiGHS, from a known commitment. It is slower and better. */
export function polish(
  step: Step,
  { options, master, relaxed, settleFor }: Nearby,
  known: boolean[][],
): Found | undefined {
  const commitment = neighbourhood(step.day, master.stage.switches, relaxed.values, known);
  return solveWithin(step, { ...options, commitment }, known, {
    gap: step.aim / 2,
    mostNodes: NEARBY_NODES,
    settleFor,
  });
}

/** The best commitment that HiGHS finds in a master, from a known one. */
export function solveWithin(
  step: Step,
  options: MasterOptions,
  known: boolean[][],
  limits: Partial<IntegerOptions>,
): Found | undefined {
  return withMaster(step, options, (session, part) => {
    const start = commitmentColumns(part.stage, known);
    return foundIn(part, solveAsMilp(session, part, { ...milpLimits(step), start, ...limits }).solution);
  });
}

function foundIn({ stage }: Master, solution?: Solution): Found | undefined {
  return solution && { commitment: readCommitment(stage, solution.values), cost: solution.objective };
}
