import { describe, expect, it } from "vitest";
import { loadSolver } from "../../../shared/base/linear/highs.ts";
import { solveAsMilp } from "../../../shared/planning/search/make-plan.ts";
import { startSearch } from "../../../shared/planning/search/state.ts";
import { withMaster } from "../../../shared/planning/search/step.ts";
import { lumpyCase } from "./support.ts";

const solver = await loadSolver();
const SEEDS = [6, 7, 8];

/** The first MILP knows no flow limit, and only `solves` MILPs get any time. */
function solveBlind(seed, { enough, solves = Infinity }) {
  const { day } = lumpyCase(seed, { count: 7 });
  const step = { solver, day, bids: [], state: startSearch(day), aim: 0.001 };
  return withMaster(step, { riskModel: "scenarios" }, (session, master) => {
    let made = 0;
    const solve = (options) =>
      session.solve(options.integer && ++made > solves ? { ...options, deadline: 0 } : options);
    const separate = (values) => (made > 0 ? master.separate(values) : 0);
    const limits = { gap: 1e-6, deadline: Infinity, finalDeadline: Infinity, enough };
    const { solution } = solveAsMilp({ solve }, { ...master, separate }, limits);
    return { solution, made, rows: master.model.rowLower.length, broken: solution && master.separate(solution.values) };
  });
}

describe("a MILP whose solutions break limits that it did not know", () => {
  it.each(SEEDS)("offers to stop only at a cost that it can deliver: seed %i", (seed) => {
    let least = Infinity;
    const enough = (_, cost) => {
      least = Math.min(least, cost);
      return false;
    };
    const { solution, broken } = solveBlind(seed, { enough });
    expect(broken).toBe(0);
    expect(least).toBeLessThan(Infinity);
    expect(least).toBeGreaterThan(solution.objective - 0.1);
  });

  it.each(SEEDS)("keeps what it had when time ends before its next solve: seed %i", (seed) => {
    const [cut, whole] = [solveBlind(seed, { solves: 1 }), solveBlind(seed, {})];
    expect(cut.made).toBe(2);
    expect(cut.broken).toBe(0);
    expect(cut.solution.rowDuals).toHaveLength(cut.rows);
    expect(whole.solution.objective).toBeLessThanOrEqual(cut.solution.objective + 1e-6);
  });
});
