import { expect, it } from "vitest";
import { loadSolver } from "../../../shared/base/linear/highs.ts";
import { solveLazily } from "../../../shared/base/linear/lazy.ts";
import { Timer } from "../../../shared/planning/search/clock.ts";
import { solveMaster } from "../../../shared/planning/search/master.ts";
import { branchWithin } from "../../../shared/planning/search/nearby.ts";
import { startSearch } from "../../../shared/planning/search/state.ts";
import { withMaster } from "../../../shared/planning/search/step.ts";
import { solveSubproblem } from "../../../shared/planning/search/subproblem.ts";
import { swap, sweep } from "../../../shared/planning/search/swapping.ts";
import { linear, OFF } from "../../support/case-parts.ts";
import { unit } from "../../support/days.ts";
import { store } from "../../support/features.ts";
import { planDay } from "../../support/plan-day.ts";
import { caseOf } from "../../support/planned.ts";
import { lumpyCase, twoValleys } from "./support.ts";

const solver = await loadSolver();
const clock = { elapsedSeconds: 0, stepSeconds: 800 };
const options = { riskModel: "scenarios" };
const stepOf = (day, state) => ({ solver, day, bids: [], state, aim: 0.001, timer: new Timer(day, clock, false) });

it.each([
  ["swaps", swap, () => lumpyCase(1, { count: 7, overrides: { gap: 1e-4 } })],
  ["windows", sweep, () => twoValleys(1, { overrides: { gap: 1e-4 } })],
])(
  "%s lead from the first guess to within a thousandth of the bound that the whole search proves",
  async (_, improve, make) => {
    const inputs = make();
    const { day } = inputs;
    const state = solveSubproblem(solver, day, [], solveMaster(solver, day, [], startSearch(day), clock), clock);
    const step = stepOf(day, state);
    const { cost } = withMaster(step, options, (session, master) => {
      const relaxed = solveLazily(session, master.separate).solution;
      const start = { commitment: state.best.commitment, cost: state.best.upperBound };
      return improve(step, { options, master, relaxed, settleFor: -Infinity }, start);
    });
    const { lowerBound } = (await planDay(inputs)).plan;
    expect(state.best.upperBound).toBeGreaterThan(1.01 * lowerBound);
    expect(cost).toBeGreaterThan(lowerBound - 0.01);
    expect(cost).toBeLessThan(1.001 * lowerBound);
  },
);

it("a commitment that needs a store to charge and discharge at once is not taken for a plan", () => {
  // The full store could burn the 5 MW that A's minimum leaves over, for 1,050 in all. As it may not, B must run.
  const { day } = caseOf({
    loadMw: [100],
    units: [
      unit("A", { minMw: 105, maxMw: 150, startLimitMw: 150, ...OFF }),
      unit("B", { minMw: 10, maxMw: 150, startLimitMw: 150, fuel: linear(50), ...OFF }),
    ],
    storage: [store({ initialMwh: 100, endMwh: 100, chargeEfficiency: 0.5, dischargeEfficiency: 0.5 })],
  });
  const step = stepOf(day, startSearch(day));
  const limits = { ceiling: Infinity, settleFor: -Infinity, deadline: Infinity, mostEffort: Infinity };
  const found = branchWithin(step, options, { ...limits, gap: 0, effort: solver.effort, finder: { care: 0 } });
  expect(withMaster(step, options, (session) => session.solve().bound)).toBeLessThan(1100);
  expect(found).toEqual({ commitment: [[false], [true]], cost: expect.closeTo(5000, 3) });
});
