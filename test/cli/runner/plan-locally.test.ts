import { expect, it } from "vitest";
import { solveLocally } from "../../../cli/runner/plan-locally.ts";
import { WorkerPool } from "../../../cli/runner/worker-pool.ts";
import { folderStore } from "../../../shared/base/store/folder-store.ts";
import { smallCase, unit } from "../../support/days.ts";
import { expectCurrent, planRequest, workflowOn } from "../../support/workflow.ts";
import { tempDir, writeWorkspace } from "../../support/workspace.ts";

it("solves a prepared day through the same steps, as far as Verify", async () => {
  const { day } = smallCase({ loadMw: [30, 50], units: [unit("G1")] });
  const tasks = [];
  const rounds = [];
  const { plan, risk } = await solveLocally(day, {
    onTask: ({ name }) => tasks.push(name),
    onProgress: (round) => rounds.push(round),
  });
  expect(plan.upperBound).toBeCloseTo(80 * 10, 4);
  expect([...new Set(tasks)]).toEqual(["publish-prices", "master", "subproblem", "assemble-plan", "verify"]);
  expect(rounds).toHaveLength(plan.rounds.length);
  expect(risk).toBeUndefined();
});

/** The real worker, but the first model that HiGHS is given never finishes. */
const stuckWorker = `
  import { writeFileSync } from "node:fs";
  import { loadSolver } from "${new URL("../../../shared/base/linear/highs.ts", import.meta.url)}";
  (await loadSolver()).with = () => {
    writeFileSync(process.env.SOLVING_MARK, "");
    for (;;);
  };
  await import("${new URL("../../../cli/runner/worker.ts", import.meta.url)}");`;

it("recovers from a handler that is killed in the middle of a solve", async () => {
  const dir = tempDir();
  const store = await writeWorkspace(folderStore(dir));
  process.env.SOLVING_MARK = store.locate("solving");
  const pool = new WorkerPool(new URL(`data:text/javascript,${encodeURIComponent(stuckWorker)}`), 1);
  const masters = [];
  await workflowOn(store).run(planRequest(), async ({ name, payload, call }) => {
    if (name !== "master" || payload.batch > 0 || masters.push(payload.run.round) > 1) return call();
    // Refused at once, which leaves the worker warm, so that the time below is not spent on loading.
    await expect(pool.run({ name, payload: {}, dir, timeoutSeconds: 100 })).rejects.toMatchObject({
      name: "InputError",
    });
    return pool.run({ name, payload, dir, timeoutSeconds: 3 });
  });
  expect(await store.get("solving")).toBeDefined();
  expect(masters.slice(0, 2)).toEqual([1, 1]);
  await expectCurrent(store, 1);
});
