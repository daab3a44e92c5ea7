import { beforeAll, expect, it } from "vitest";
import { expectCurrent, holdAt, planRequest, restoreRequest, workflowOn } from "../support/workflow.ts";
import { cuttable, memoryStore, readValue, smallSystem, writeWorkspace } from "../support/workspace.ts";

const planned = memoryStore();
beforeAll(async () => {
  const { run } = workflowOn(await writeWorkspace(planned));
  await run();
  await run(planRequest({ reason: "Peaker tripped", overrides: { outages: [{ unit: "peaker" }], windError: 0.5 } }));
});

function withTwoRevisions() {
  const store = memoryStore(new Map(planned.objects));
  return { store, ...workflowOn(store) };
}

it("plans a rerun with its overrides", async () => {
  await expectCurrent(planned, 2);
  const { units } = await readValue(planned, "plans/2026-01-15/r002/plan.json");
  expect(units[1].on).toEqual([false, false, false, false]);
  expect((await readValue(planned, "frozen/2026-01-15/r002.json")).day.windFarms[0].lowMw).toEqual([10, 10, 10, 10]);
});

it("says when a rerun drops the last one's overrides, and leaves earlier revisions as they were", async () => {
  const { store, run, sent } = withTwoRevisions();
  await run(planRequest({ overrides: { windError: 0.4 } }));
  expect(sent("plans")[0].notes).toContainEqual(expect.stringContaining("with an outage of peaker; this one is not"));
  for (const [key, body] of planned.objects)
    if (!/current\.(json|html)$/.test(key)) expect(store.objects.get(key)).toBe(body);
});

it("gives two reruns at once a revision each, and makes the higher current", async () => {
  const { store, run } = withTwoRevisions();
  const executions = await Promise.all([run(), run()]);
  expect(executions.map(({ output }) => output.revision).sort()).toEqual([3, 4]);
  await expectCurrent(store, 4);
});

it.each(["publish", "notify"])("never lets an older run, slow at %s, replace a newer one", async (step) => {
  const { store, run, messages } = withTwoRevisions();
  const hold = holdAt(step);
  const slow = run(planRequest(), hold.around);
  await hold.reached;
  await run();
  hold.release();
  expect((await slow).output).toMatchObject({ revision: 3, madeCurrent: step === "notify" });
  await expectCurrent(store, 4);
  expect(messages.map(({ revision }) => revision)).toEqual([4, 4, 4]);
});

it("never moves an aggregator back when an older delivery is overtaken half way", async () => {
  const { store, run, sent } = withTwoRevisions();
  let newer = null;
  const put = async (key, ...rest) => {
    if (key.startsWith("aggregators/")) {
      newer ??= run(restoreRequest(2));
      await newer;
    }
    return store.put(key, ...rest);
  };
  await run(restoreRequest(1), ({ call }) => call({ store: { ...store, put } }));
  await expectCurrent(store, 2);
  expect(sent("aggregator-A1").map(({ revision }) => revision)).toEqual([2]);
});

it("makes an earlier revision current again, over a run that began before, but not one that begins after", async () => {
  const { store, run, sent } = withTwoRevisions();
  const hold = holdAt("publish");
  const slow = run(planRequest(), hold.around);
  await hold.reached;
  await run(restoreRequest(1));
  hold.release();
  await slow;
  await expectCurrent(store, 1);
  expect(sent("aggregator-A2")).toMatchObject([{ revision: 1, sequence: 3 }]);
  await run();
  await expectCurrent(store, 4);
});

it("does not let a slow restore undo a run that was asked for later", async () => {
  const { store, run } = withTwoRevisions();
  const hold = holdAt("restore");
  const slow = run(restoreRequest(1), hold.around);
  await hold.reached;
  await expect.poll(Date.now).toBeGreaterThan(Date.now());
  await run();
  hold.release();
  expect((await slow).output.madeCurrent).toBe(false);
  await expectCurrent(store, 3);
});

it("refuses to restore a revision whose files have changed", async () => {
  const { store, run } = withTwoRevisions();
  await store.put("aggregators/A1/schedules/2026-01-15/r001/schedule.csv", "edited");
  await expect(run(restoreRequest(1))).rejects.toThrow("schedule.csv has changed");
  await expectCurrent(store, 2);
});

it.each(["plan.json", "revision.json"])("lets a rerun replace a current revision whose %s is damaged", async (name) => {
  const { store, run } = withTwoRevisions();
  await store.put(`plans/2026-01-15/r002/${name}`, "damaged");
  await run();
  await expectCurrent(store, 3);
});

it("withdraws the schedule of an aggregator that a new revision leaves out", async () => {
  const { store, run, sent } = withTwoRevisions();
  await writeWorkspace(store, smallSystem({ aggregators: [cuttable("A1")] }));
  await run();
  expect(await readValue(store, "aggregators/A2/schedules/2026-01-15/current.json")).toMatchObject({
    revision: 3,
    files: null,
  });
  expect(sent("aggregator-A2")).toMatchObject([{ kind: "schedule-withdrawn" }]);
});
