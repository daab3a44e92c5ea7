import { expect, it, vi } from "vitest";
import { SolverError } from "../../shared/base/linear/highs.ts";
import { relax } from "../../shared/planning/search/relax.ts";
import { planRequest, workflowOn } from "../support/workflow.ts";
import { memoryStore, readValue, smallSystem, writeWorkspace } from "../support/workspace.ts";

vi.mock("../../shared/planning/search/relax.ts", { spy: true });

/** Each round's bounds, and which branches were called in it. `master` stands between the state machine and each. */
async function planWith(master = ({ call }) => call(), planning = {}) {
  const system = smallSystem();
  const store = await writeWorkspace(memoryStore(), { ...system, planning: { ...system.planning, ...planning } });
  const { run, invoke } = workflowOn(store);
  const called = [];
  await run(planRequest(), ({ name, payload, call }) => {
    if (name !== "master") return call();
    called.push(`${payload.run.round}.${payload.batch}`);
    return master({ payload, call, invoke });
  });
  const { rounds, units, gap, stoppedBy } = await readValue(store, "plans/2026-01-15/r001/plan.json");
  return {
    called,
    units,
    gap,
    stoppedBy,
    bounds: rounds.map(({ lowerBound, upperBound }) => [lowerBound, upperBound]),
  };
}

/** The other branch of the first round cannot begin until this one has ended, so it must have been called meanwhile. */
function endingFirst(batch) {
  const [waiting, ended] = [Promise.withResolvers(), Promise.withResolvers()];
  return async ({ payload, call }) => {
    if (payload.run.round > 1) return call();
    if (payload.batch === batch) return waiting.promise.then(() => call()).finally(ended.resolve);
    waiting.resolve();
    return ended.promise.then(() => call());
  };
}

it("seeks the first plan and a bound at once, with the same result whichever ends first", async () => {
  const [planFirst, boundFirst] = [await planWith(endingFirst(0)), await planWith(endingFirst(1))];
  expect(planFirst.called.slice(0, 2)).toEqual(["1.0", "1.1"]);
  expect(boundFirst).toEqual(planFirst);

  const inTurn = await planWith(undefined, { without: ["branches"] });
  expect(inTurn.called.filter((name) => name.endsWith(".1"))).toEqual([]);
  expect(planFirst.bounds[0][0]).toBeGreaterThan(inTurn.bounds[0][0]);
  expect(planFirst.bounds[0][0]).toBeLessThanOrEqual(inTurn.bounds.at(-1)[1] + 0.01);
});

it("leaves the bound to the master if the solver fails in the second branch", async () => {
  relax.mockClear().mockImplementationOnce(() => {
    throw new SolverError("HiGHS stopped: out of memory");
  });
  const { stoppedBy } = await planWith();
  expect(relax).toHaveBeenCalledTimes(2);
  expect(stoppedBy).toBe("gap");
});

it("plans for a state machine that calls one master a round, and names no branch", async () => {
  const { stoppedBy } = await planWith(({ payload: { run, batch }, invoke }) => batch || invoke("master", { run }));
  expect(stoppedBy).toBe("gap");
});
