import { expect, it } from "vitest";
import { arrivalOf, workflowOn } from "../support/workflow.ts";
import {
  cuttable,
  memoryStore,
  readText,
  readValue,
  smallSystem,
  writeForecasts,
  writeWorkspace,
} from "../support/workspace.ts";

const [LOAD, WIND] = ["load", "wind"].map((kind) => `forecasts/2026-01-15/${kind}.csv`);
const BAD_TABLE = "time,W1\n2026-01-15T00:00Z,gusty";
const TERMS = "aggregators/A1/terms/2026-01-15.json";

/** `land` writes a file, if given one, on the morning before the day, and resolves to the messages that follow. */
async function bucket(options) {
  const store = await writeWorkspace(memoryStore());
  const { invoke, messages, denied } = workflowOn(store, options);
  const land = async (key, body) => {
    if (body) await store.put(key, body);
    await invoke("check-input", arrivalOf(key, "2026-01-14T09:00:00Z"));
    expect(denied).toEqual([]);
    return messages.splice(0);
  };
  return { store, land };
}

it("publishes the cap with system.json, and the baseline with the load forecast, before the wind is in", async () => {
  const { store, land } = await bucket();
  const load = await readText(store, LOAD);
  for (const key of [LOAD, WIND]) store.objects.delete(key);
  expect(await land("system.json")).toEqual([]);
  expect(await store.list("aggregators/A1/")).toEqual(["aggregators/A1/terms/standing.json"]);

  expect(await land(LOAD, load)).toEqual([]);
  expect((await readValue(store, TERMS)).periods.map(({ baselineMw }) => baselineMw)).toEqual([7, 9, 16, 10]);
  expect(await readText(store, TERMS)).not.toMatch(/A2|threshold|peaker/i);
});

it("brings every coming day's terms up to a new system.json", async () => {
  const { store, land } = await bucket();
  await writeForecasts(store, smallSystem(), "2026-01-17");
  await land("system.json", JSON.stringify(smallSystem({ aggregators: [cuttable("A1", { priceCapPerMwh: 55 })] })));
  for (const day of ["standing", "2026-01-15", "2026-01-17"]) {
    expect(await readValue(store, `aggregators/A1/terms/${day}.json`)).toMatchObject({ priceCapPerMwh: 55 });
  }
});

it.each([
  [WIND, BAD_TABLE, /wind.csv/],
  ["forecasts/2026-01-15/wind.xlsx", "anything", /Keep one of them/],
  ["forecasts/2026-01-15/Wind.CSV", "anything", /Keep one of them/],
  ["forecasts/2026-01-15/Wind (1).CSV", "anything", /Name it forecasts\/2026-01-15\/wind/],
  ["forecasts/ALL/wind.csv", "anything", /Name it forecasts\/YYYY-MM-DD\/wind/],
  ["forecasts/15-01-2026/wind.csv", "anything", /Name it forecasts\/YYYY-MM-DD\/wind/],
  ["states/2026-01-15.json", "{}", /states\/2026-01-15.json/],
  ["system.json", "{}", /system.json/],
])("tells on-call about a bad %s, though the load has yet to come", async (key, body, problem) => {
  const { store, land } = await bucket();
  store.objects.delete(LOAD);
  const messages = await land(key, body);
  expect(messages).toMatchObject([{ topic: "alerts", kind: "input-refused", summary: expect.stringMatching(problem) }]);
  expect(messages[0].problems.join()).not.toContain("load.csv");
});

it("checks a forecast whatever the case of its name", async () => {
  const { store, land } = await bucket();
  const wind = await readText(store, WIND);
  store.objects.delete(WIND);
  expect(await land("forecasts/2026-01-15/Wind.CSV", wind)).toEqual([]);
  expect(await land("forecasts/2026-01-15/Wind.CSV", BAD_TABLE)).toMatchObject([
    { kind: "input-refused", problems: [expect.stringMatching(/Wind.CSV: has no column of times/)] },
  ]);
});

it("treats one of system.json's tables as part of it", async () => {
  const { store, land } = await bucket();
  expect(await land("system.json", JSON.stringify(smallSystem({ aggregators: { table: "loads.csv" } })))).toEqual([]);
  const table = (share) => `id,bus,kind,baselineShareOfLoad\nA1,a,reserve,${share}`;
  expect(await land("tables/loads.csv", table("much"))).toMatchObject([{ kind: "input-refused" }]);
  expect(await land("tables/loads.csv", table(0.5))).toEqual([]);
  expect((await readValue(store, TERMS)).periods[0].baselineMw).toBe(35);
});

it("is silent about a good file beside a bad one, a past day, and a file that is no forecast", async () => {
  const { store, land } = await bucket();
  await store.put(WIND, BAD_TABLE);
  expect(await land(LOAD)).toEqual([]);
  expect(await land("forecasts/2026-01-13/wind.csv", BAD_TABLE)).toEqual([]);
  expect(await land("forecasts/2026-01-15/README", "From the weather desk")).toEqual([]);
});

it("tells only its sender about a bad bid, before any forecast, and on-call if it has no topic", async () => {
  const { store, land } = await bucket({ send: async (topic) => topic !== "aggregator-A2" });
  store.objects.delete(LOAD);
  const refused = { topic: "aggregator-A1", kind: "bid-refused" };
  expect(await land("aggregators/A1/bids/2026-01-15.csv", "price,mw\n101,4")).toMatchObject([
    { ...refused, date: "2026-01-15", problems: [expect.stringContaining("above the cap")] },
  ]);
  expect(await land("aggregators/A1/bids/2026-15-01.csv", "price,mw\n30,4")).toMatchObject([
    { ...refused, date: null },
  ]);
  expect(await land("aggregators/A1/bids/2026-01-15.csv", "price,mw\n30,400")).toEqual([]);
  expect(await land("aggregators/A2/bids/2026-01-15.csv", "price,mw\n101,4")).toMatchObject([{ topic: "alerts" }]);
});
