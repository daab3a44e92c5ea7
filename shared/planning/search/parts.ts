import type { Session } from "../../base/linear/highs.ts";
import { solveLazily } from "../../base/linear/lazy.ts";
import { countRungs } from "../../resources/flexible-load/market/ladder.ts";
import { frontierOf, type Node, restrictor, treeOf } from "../accelerations/branching/frontier.ts";
import { type Branchable, PseudoCosts } from "../accelerations/branching/pseudo-costs.ts";
import { addStructuralIntegers } from "../accelerations/branching/structure.ts";
import { fineAimOf } from "./aim.ts";
import type { Master } from "./master-problem.ts";
import { allowanceOf } from "./state.ts";
import type { Step } from "./step.ts";

export interface Parted {
  name: string;
  /** A part with this bound needs no more work. */
  target: number;
  /** Where the master has them already. */
  structural?: Branchable[];
  /** Solves the MILP within the model's bounds as they stand, and returns what it proves. */
  solve(isPart: boolean): number;
}

/** More winds and limits only raise a node's bound. Other rungs or curves are other variables, and other strain is another problem. */
export function problemKey({ bids, state }: Step, name: string): string {
  return JSON.stringify([name, countRungs(bids), fineAimOf(state), state.refinements, allowanceOf(state)]);
}

/**
 * HiGHS cannot hand on its tree, so a MILP that outlasts a step would start again for ever. Instead the next step splits
 * what was cut short in two, and each part keeps the bound proved of it. Returns the least of those.
 */
export function solveInParts(
  step: Step,
  session: Session,
  master: Master,
  { name, target, structural, solve }: Parted,
): number {
  const { state, timer } = step;
  const of = problemKey(step, name);
  const keep = (open: Node[], all: Branchable[], cutShort: boolean): void => {
    state.frontier = { ...frontierOf({ open, closed: Infinity }, all, of), cutShort };
  };
  const earlier = state.frontier?.of === of ? state.frontier : undefined;
  state.frontier = undefined;
  if (!earlier) {
    const bound = solve(false);
    if (timer.isOver && bound < Infinity) keep([{ bound, branches: [] }], [], true);
    return bound;
  }

  const choices = master.stage.choices.flatMap(({ options }) => options);
  const all = [
    ...(structural ?? addStructuralIntegers(master)),
    ...choices.map((variable) => ({ variable, weight: 0.1, group: "choice", isCount: false })),
  ];
  const restrict = restrictor(master.model, all);
  const halves = (part: Node): Node[] => {
    restrict(part.branches);
    const { bound, solution } = solveLazily(session, master.separate, { deadline: timer.deadline });
    const [split] = solution ? new PseudoCosts(all).splits(solution.values) : [];
    const ways = split?.branches.map((branch) => [...part.branches, branch]) ?? [part.branches];
    return ways.map((branches) => ({ bound: Math.max(bound, part.bound), branches }));
  };

  const [first, ...rest] = treeOf(earlier, all).open;
  const parts = [...(earlier.cutShort ? halves(first) : [first]), ...rest].sort((a, b) => a.bound - b.bound);
  const last = parts.find((part) => {
    if (part.bound >= target) return false;
    restrict(part.branches);
    part.bound = Math.max(part.bound, solve(true));
    return timer.isOver;
  });
  restrict([]);
  const open = [...new Set([last ?? parts[0], ...parts])].filter(({ bound }) => bound < Infinity);
  if (open.length > 0) keep(open, all, open[0] === last);
  return Math.min(...open.map(({ bound }) => bound));
}
