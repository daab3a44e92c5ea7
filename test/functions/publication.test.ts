import { parse } from "csv-parse/sync";
import { beforeAll, describe, expect, it } from "vitest";
import { sha256 } from "../../shared/base/store/hash.ts";
import { FUNCTIONS } from "../../shared/workflow/functions.ts";
import { unit } from "../support/days.ts";
import { expectCurrent, planRequest, workflowOn } from "../support/workflow.ts";
import { memoryStore, readText, readValue, smallSystem, writeForecasts, writeWorkspace } from "../support/workspace.ts";

const PLAN = "plans/2026-01-15/r001/";
const scheduleOf = (id) => `aggregators/${id}/schedules/2026-01-15/r001/schedule`;

describe("a run", () => {
  const store = memoryStore();
  const workflow = workflowOn(store);
  beforeAll(async () => {
    await writeWorkspace(store);
    await workflow.run(planRequest({ reason: "Only operators see this" }));
  });

  it("publishes a whole revision, with its inputs' hashes and copies", async () => {
    await expectCurrent(store, 1);
    const names = ["bids.json", "plan.json", "report.html", "revision.json", "risk.json", "units.csv"];
    expect(await store.list(PLAN)).toEqual(names.map((name) => PLAN + name));
    const { inputHashes } = await readValue(store, `${PLAN}revision.json`);
    const inputs = ["system.json", ...(await store.list("forecasts/"))];
    expect(inputHashes).toEqual(Object.fromEntries(inputs.map((key) => [key, sha256(store.objects.get(key))])));
    for (const key of inputs)
      expect(store.objects.get(`private/files/${inputHashes[key]}`)).toEqual(store.objects.get(key));
  });

  it("moves the day's pointer after every file, and the aggregators' after that", () => {
    const written = [...store.objects.keys()].filter((key) => /^(plans|aggregators)/.test(key));
    expect(written.slice(-5)).toEqual([
      `${PLAN}revision.json`,
      "plans/2026-01-15/current.json",
      "aggregators/A1/schedules/2026-01-15/current.json",
      "aggregators/A2/schedules/2026-01-15/current.json",
      "plans/2026-01-15/current.html",
    ]);
  });

  it("gives every stored JSON file a formatVersion", async () => {
    for (const key of (await store.list("")).filter((key) => key.endsWith(".json"))) {
      expect((await readValue(store, key)).formatVersion, key).toBe(1);
    }
  });

  it("pays an aggregator its threshold price for cutting 0.8 of 16 MW through the six-hour peak", async () => {
    const rows = parse(await readText(store, `${scheduleOf("A1")}.csv`), { columns: true, cast: true });
    expect(rows[2]).toMatchObject({ start: "2026-01-15T12:00:00+00:00", pricePerMwh: 21.37, revision: 1 });
    expect(rows[2].quantityMw).toBeCloseTo(12.8, 4);
    expect(rows.reduce((sum, { payment }) => sum + payment, 0)).toBeCloseTo(21.37 * 12.8 * 6, 2);
    expect(workflow.sent("aggregator-A1")[0].payment).toBeCloseTo(21.37 * 12.8 * 6, 2);
  });

  it("writes the plan's outputs to the units table", async () => {
    const { units } = await readValue(store, `${PLAN}plan.json`);
    const rows = parse(await readText(store, `${PLAN}units.csv`), { columns: true, cast: true });
    expect(rows.map((row) => [row.unit, row.outputMw])).toEqual(
      units.flatMap(({ id, outputMw }) => outputMw.map((mw) => [id, expect.closeTo(mw, 5)])),
    );
  });

  it("keeps the private curves where only the readers of inputs and the bid step may read", () => {
    const holding = [...store.objects].filter(([, body]) => body.includes("7.654321")).map(([key]) => key);
    expect(holding.map((key) => key.split("/")[0])).toEqual(["system.json", "private", "private"]);
    const readers = Object.keys(FUNCTIONS).filter((name) =>
      FUNCTIONS[name].reads.some((key) => /^(private|system|\*)/.test(key)),
    );
    expect(readers).toEqual(["ingest", "aggregator-bids", "check-input"]);
  });

  it("shows an aggregator nothing of anyone else's", async () => {
    const files = await Promise.all((await store.list("aggregators/A1/")).map((key) => readText(store, key)));
    expect(files).toHaveLength(6);
    expect(JSON.stringify([files, workflow.sent("aggregator-A1")])).not.toMatch(/A2|peaker|operator|cost|plans\//i);
  });

  it("tells each party once, raises no alert, and records its metrics", () => {
    expect(workflow.messages.map(({ topic, kind }) => `${topic} ${kind}`)).toEqual([
      "plans plan-current",
      "aggregator-A1 schedule-current",
      "aggregator-A2 schedule-current",
    ]);
    const { gap, costs } = workflow.sent("plans")[0];
    expect(workflow.metrics).toMatchObject([
      { PlansPublished: 1, GapPercent: 100 * gap, WorstCaseRisk: costs.worstCaseRisk },
    ]);
  });
});

it("uses a submitted bid, and reports a bad one to its sender and the operator without stopping", async () => {
  const store = await writeWorkspace(memoryStore());
  await store.put("aggregators/A1/bids/2026-01-15.csv", "price,mw\n33,5\n");
  await store.put("aggregators/A2/bids/2026-01-15.csv", "price,mw\ncheap,plenty\n");
  const workflow = workflowOn(store);
  await workflow.run();

  await expectCurrent(store, 1);
  const submitted = await readValue(store, `${scheduleOf("A1")}.json`);
  expect(submitted).toMatchObject({ bidOrigin: "submitted", bidProblems: [], payment: expect.closeTo(33 * 5 * 6, 2) });
  const rejected = {
    bidOrigin: "none",
    bidProblems: expect.arrayContaining([expect.stringContaining("A2/bids")]),
  };
  expect(await readValue(store, `${scheduleOf("A2")}.json`)).toMatchObject(rejected);
  expect(workflow.sent("aggregator-A2")).toMatchObject([rejected]);
  expect(workflow.sent("alerts")).toMatchObject([{ kind: "bids-rejected", rejectedBids: [{ aggregatorId: "A2" }] }]);
});

it("caps a bid at the baseline, tells its sender and the operator, and pays it in whole cents", async () => {
  const store = await writeWorkspace(memoryStore());
  await writeForecasts(store, smallSystem(), "2026-01-15", (t) => [70, 90, 160.123, 100][t]);
  await store.put("aggregators/A1/bids/2026-01-15.csv", "price,mw\n15.01,50\n");
  const workflow = workflowOn(store);
  await workflow.run();

  await expectCurrent(store, 1);
  const schedule = await readValue(store, `${scheduleOf("A1")}.json`);
  // All 16.0123 MW of the peak's baseline, for six hours at 15.01, is 1,442.067738.
  const told = {
    bidOrigin: "submitted",
    bidProblems: [],
    bidNotes: [expect.stringContaining("capped")],
    payment: 1442.07,
  };
  expect([schedule, ...workflow.sent("aggregator-A1")]).toMatchObject([told, told]);
  expect(schedule.periods.map(({ payment }) => payment)).toEqual([0, 0, 1442.07, 0]);
  expect(workflow.sent("aggregator-A2")).toMatchObject([{ bidNotes: [] }]);
  expect(workflow.sent("plans")[0].notes).toContainEqual(expect.stringMatching(/^A1's bid: .*capped/));
});

it("publishes a day that cannot be met as degraded, and raises an alert", async () => {
  const store = await writeWorkspace(memoryStore(), smallSystem({ units: [unit("base")], aggregators: [] }));
  const workflow = workflowOn(store);
  await workflow.run();
  await expectCurrent(store, 1);
  const [alert] = workflow.sent("alerts");
  expect(alert.kind).toBe("plan-degraded");
  expect(alert.shortfalls[0]).toMatchObject({ kind: "unservedLoad", period: 2, mw: expect.closeTo(160 - 100 - 20, 3) });
});

it("plans from the frozen inputs, whatever happens to the files afterwards", async () => {
  const store = await writeWorkspace(memoryStore());
  await workflowOn(store).run(planRequest(), async ({ name, call }) => {
    const result = await call();
    if (name === "ingest")
      for (const key of ["system.json", ...(await store.list("forecasts/"))]) store.objects.delete(key);
    return result;
  });
  await expectCurrent(store, 1);
});
