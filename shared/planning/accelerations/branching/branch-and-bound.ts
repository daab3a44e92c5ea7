import type { Outcome, Session, Solution } from "../../../base/linear/highs.ts";
import { type Separator, solveLazily } from "../../../base/linear/lazy.ts";
import type { Model } from "../../../base/linear/model.ts";
import { dive, type SolveUnder } from "./dive.ts";
import { type Node, restrictor, type Tree } from "./frontier.ts";
import { type Branch, type Branchable, PseudoCosts } from "./pseudo-costs.ts";

export interface Goal {
  /** Only solutions that cost less than this are of interest. */
  ceiling: number;
  /** The search is done when nothing can be this share cheaper than the ceiling or the best solution. */
  gap: number;
  /** It also ends, with the bound that it has, once some solution costs less than this. */
  settleFor: number;
  /** It also ends at a bound that this accepts. */
  enough?: (bound: number) => boolean;
  deadline: number;
  /** The solver's effort so far, and what this search may add to it. */
  effort(): number;
  mostEffort: number;
  /** Settles what is not branched on, if it can. Only then does a solution count. */
  complete?: (solution: Solution) => Solution | undefined;
  /** Where solutions come from: dives, taking care over decisions with this share of the cost at stake, or the caller. */
  finder: { care: number } | { near(fractional: Solution, ceiling: number): number };
}

/** How many untried variables are branched on for a trial before one is chosen (Achterberg, Koch and Martin 2005). */
const TRIALS = 8;

/**
 * Branch and bound on warm linear solves, with half of its effort given to finding solutions. On a large fleet with
 * redispatch copies HiGHS spends minutes on root cuts that gain nothing, while a few hundred branches on starts, stops
 * and large units close the gap. The bound is true whenever it stops.
 */
export function branchAndBound(
  session: Session,
  model: Model,
  separate: Separator,
  all: Branchable[],
  goal: Goal,
  from: Tree = { open: [{ bound: -Infinity, branches: [] }], closed: Infinity },
): Outcome & { tree: Tree } {
  const restrict = restrictor(model, all);
  const { finder, deadline } = goal;
  let { ceiling } = goal;
  let best: Solution | undefined;
  const target = (): number => (ceiling < Infinity ? ceiling - goal.gap * Math.abs(ceiling) : Infinity);
  const keep = (whole: Solution | undefined): void => {
    if (!whole || whole.objective >= ceiling) return;
    restrict([]);
    const complete = goal.complete ? goal.complete(whole) : whole;
    if (complete && complete.objective < ceiling) [best, ceiling] = [complete, complete.objective];
  };
  const solve: SolveUnder = (branches) => {
    restrict(branches);
    return solveLazily(session, separate, { deadline, cutoff: ceiling });
  };
  const costs = new PseudoCosts(all);

  /** The node's two children, the more promising last. A trial's bound serves for the child that it tried. */
  const children = ({ branches }: Node, { objective, values }: Solution): Node[] => {
    const tried = new Map<string, number>();
    const name = ({ variable, key }: Branch): string => `${variable.column} ${key}`;
    for (const split of costs.splits(values).slice(0, TRIALS)) {
      for (const branch of costs.isMeasured(split) ? [] : split.branches) {
        const { bound } = solve([...branches, branch]);
        costs.record(branch, Math.min(bound, ceiling) - objective);
        tried.set(name(branch), bound);
      }
    }
    return costs
      .splits(values)[0]
      .branches.map((branch) => ({
        bound: Math.max(objective, tried.get(name(branch)) ?? objective),
        branches: [...branches, branch],
      }))
      .reverse();
  };

  const open = [...from.open];
  let [closed, findAt, descending] = [from.closed, 0, false];
  const lastEffort = goal.effort() + goal.mostEffort;
  const proved = (): number => open.reduce((least, node) => Math.min(least, node.bound), closed);
  const mayGoOn = (): boolean => performance.now() < deadline && goal.effort() < lastEffort && !goal.enough?.(proved());
  while (open.length > 0 && mayGoOn() && ceiling >= goal.settleFor) {
    // Going on downward makes each solve a small step from the last.
    const resumed = !descending;
    if (resumed) open.sort((a, b) => b.bound - a.bound);
    const node = open.pop() as Node;
    const { bound, solution } =
      node.bound < target() ? solve(node.branches) : { bound: node.bound, solution: undefined };
    if (!solution && bound < target() && performance.now() >= deadline) {
      open.push({ ...node, bound: Math.max(bound, node.bound) });
      break;
    }
    if (bound > node.bound && node.branches.length > 0)
      costs.record(node.branches[node.branches.length - 1], bound - node.bound);
    const whole = solution && costs.splits(solution.values).length === 0;
    if (whole) keep(solution);
    if (solution && !whole && resumed && bound < target() && goal.effort() >= findAt) {
      const began = goal.effort();
      if ("near" in finder) ceiling = Math.min(ceiling, finder.near(solution, ceiling));
      else keep(dive(solve, costs, node.branches, solution, finder.care * Math.abs(bound)));
      findAt = ceiling < Infinity ? 2 * goal.effort() - began : 0;
    }
    descending = solution !== undefined && !whole && bound < target() && ceiling >= goal.settleFor;
    if (solution && descending) open.push(...children(node, solution));
    else closed = Math.min(closed, Math.max(bound, node.bound));
  }
  restrict([]);
  const bound = proved();
  const status = !mayGoOn() ? "stopped" : bound < Infinity ? "optimal" : "infeasible";
  return { status, bound, solution: best, tree: { open, closed } };
}
