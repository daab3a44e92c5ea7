import type { Outcome, Solution } from "../../../base/linear/highs.ts";
import type { Branch, PseudoCosts, Split } from "./pseudo-costs.ts";

/** Solves the relaxation under some branches. */
export type SolveUnder = (branches: Branch[]) => Outcome;

const MOST_AT_ONCE = 12;

/**
 * Rounds its way from a fractional solution to a whole one. Decisions with more than `dear` at stake
 * are taken one at a time, and tried both ways if the first costs that much; the rest are taken several at once.
 */
export function dive(
  solve: SolveUnder,
  costs: PseudoCosts,
  from: Branch[],
  start: Solution,
  dear: number,
): Solution | undefined {
  let [taken, current] = [from, start];
  let counts: Branch[] | undefined = [];
  const open = (): Split[] => costs.splits(current.values).filter(({ isCount }) => counts || !isCount);
  for (let splits = open(); splits.length > 0; splits = open()) {
    const batch = splits[0].stake < dear ? onePerGroup(splits).map(({ branches }) => branches[0]) : [];
    const together = batch.length > 1 ? solve([...taken, ...batch]).solution : undefined;
    if (together && together.objective - current.objective < batch.length * dear) {
      [taken, current] = [[...taken, ...batch], together];
      continue;
    }

    let best: { branch: Branch; solution: Solution } | undefined;
    for (const branch of splits[0].branches) {
      const { bound, solution } = solve([...taken, branch]);
      costs.record(branch, bound - current.objective);
      if (solution && bound < (best?.solution.objective ?? Infinity)) best = { branch, solution };
      if (best && best.solution.objective - current.objective < dear) break;
    }
    if (best) {
      if (splits[0].isCount) counts?.push(best.branch);
      [taken, current] = [[...taken, best.branch], best.solution];
      continue;
    }

    // Fractions can meet a count of starts that no whole schedule can, so a dead end lets the counts go.
    const rest = taken.filter((branch) => !counts?.includes(branch));
    const freed = rest.length < taken.length ? solve(rest).solution : undefined;
    if (!freed) return undefined;
    [taken, current, counts] = [rest, freed, undefined];
  }
  return current;
}

/** One period of each unit, those that round up first. Two of one unit could contradict its minimum times. */
function onePerGroup(splits: Split[]): Split[] {
  const single = splits.filter(({ isCount }) => !isCount);
  const rising = single.filter(({ branches }) => branches[0].upper === Infinity);
  const pool = rising.length > 0 ? rising : single;
  return pool.filter(({ group }, k) => pool.findIndex((other) => other.group === group) === k).slice(0, MOST_AT_ONCE);
}
