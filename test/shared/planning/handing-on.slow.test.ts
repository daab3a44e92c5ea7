import { describe, expect, it, onTestFinished, vi } from "vitest";
import { verifyPlan } from "../../../shared/assessment/verification/verify-plan.ts";
import { loadSolver } from "../../../shared/base/linear/highs.ts";
import { assemblePlan } from "../../../shared/planning/assemble-plan.ts";
import { solveMaster } from "../../../shared/planning/search/master.ts";
import { searchStateSchema, startSearch } from "../../../shared/planning/search/state.ts";
import { solveSubproblem } from "../../../shared/planning/search/subproblem.ts";
import { planDay } from "../../support/plan-day.ts";
import { lumpyCase } from "./support.ts";

const solver = await loadSolver();
const clock = { elapsedSeconds: 0, stepSeconds: 100 };

/** Runs the search on a clock that stands still until `solve` calls for the step's end. Returns the state after each round. */
function searchCutShort(day, solve) {
  let now = 0;
  const spy = vi.spyOn(performance, "now").mockImplementation(() => now);
  onTestFinished(() => spy.mockRestore());
  const states = [startSearch(day)];
  while (!states.at(-1).stoppedBy) {
    const step = {
      solves: 0,
      end: () => {
        now = 90_000;
      },
    };
    const hurried = {
      ...solver,
      with: (model, work) =>
        solver.with(model, (session) => work({ solve: (options) => solve(session, options, step) })),
    };
    now = 0;
    const proposed = solveMaster(states.length > 2 ? hurried : solver, day, [], states.at(-1), clock);
    const state = solveSubproblem(solver, day, [], proposed, clock);
    states.push(searchStateSchema.parse(JSON.parse(JSON.stringify(state))));
  }
  return states;
}

async function expectSameOptimum(inputs, states) {
  const { plan: unhurried } = await planDay(inputs);
  const plan = assemblePlan(solver, inputs.day, [], states.at(-1), 1);
  expect(plan.stoppedBy).toBe("gap");
  expect(verifyPlan(inputs.day, [], plan)).toEqual([]);
  expect(plan.lowerBound).toBeLessThanOrEqual(unhurried.upperBound + 0.01);
  expect(plan.upperBound).toBeGreaterThanOrEqual(unhurried.lowerBound - 0.01);
}

describe("a search whose steps are all too short", () => {
  it.each([
    [1, false],
    [2, false],
    [1, true],
    [2, true],
  ])("splits HiGHS's MILP until the parts can be finished: seed %i, wind %s", async (seed, windy) => {
    const inputs = lumpyCase(seed, { count: windy ? 7 : 9, windy, overrides: { gap: 0.001 } });
    // A step lasts for one node, so a MILP that began again each time would never get past its root.
    const states = searchCutShort(inputs.day, (session, options, step) => {
      const outcome = session.solve(
        options?.integer ? { ...options, integer: { ...options.integer, mostNodes: 1 } } : options,
      );
      if (options?.integer && outcome.status === "stopped" && outcome.bound < (options.cutoff ?? Infinity)) step.end();
      return outcome;
    });
    await expectSameOptimum(inputs, states);
    expect(Math.max(...states.map(({ frontier }) => frontier?.open.length ?? 0))).toBeGreaterThan(1);
  });

  it("hands Morrow's own tree from round to round", async () => {
    const inputs = lumpyCase(2, { count: 7, idle: 20, windy: true, overrides: { gap: 0.001 } });
    const states = searchCutShort(inputs.day, (session, options, step) => {
      if (options?.cutoff !== undefined && ++step.solves > 60) step.end();
      return session.solve(options);
    });
    await expectSameOptimum(inputs, states);
    const { moves } = states.at(-1);
    expect(moves.filter(({ move, cut }) => move === "screen" && cut).length).toBeGreaterThan(2);
    // A tree that began again would be cut at the same node each time, until the paper's master took over.
    expect(moves.map(({ move }) => move)).not.toContain("exact");
  });
});
