import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { folderStore } from "../../shared/base/store/folder-store.ts";
import { checkDay } from "../../shared/workflow/ingest/check-day.ts";
import { uploadInputs, withTablesInFolder } from "../../shared/workflow/ingest/upload.ts";
import { morrow } from "../support/command.ts";
import { memoryStore, smallSystem, tempDir, writeWorkspace } from "../support/workspace.ts";

const DATE = "2026-01-15";
const [LOAD, WIND] = ["load", "wind"].map((kind) => `forecasts/${DATE}/${kind}.csv`);
const BID = `aggregators/A1/bids/${DATE}.csv`;
const upload = (source, target) => uploadInputs(source, target, "2026-01-14T09:00:00Z");

it("lists the faults of forecasts and bids together, and writes nothing", async () => {
  const store = await writeWorkspace(memoryStore());
  await store.put(BID, "price,mw\n101,4");
  expect(await checkDay(store, DATE)).toMatchObject({
    canPlan: true,
    problems: [{ file: store.locate(BID) }],
    notes: expect.arrayContaining([expect.stringContaining(LOAD), 'There is no bid from "A2".']),
  });
  await store.put(WIND, "time,W1\nnoon,gusty");
  expect((await checkDay(store, DATE)).notes).toContainEqual(expect.stringContaining(LOAD));
  store.objects.delete(LOAD);
  const before = new Map(store.objects);
  const { canPlan, problems } = await checkDay(store, DATE);
  expect([canPlan, ...new Set(problems.map(({ file }) => file))]).toEqual([
    false,
    ...[LOAD, WIND, BID].map(store.locate),
  ]);
  expect(store.objects).toEqual(before);
});

it.each([`States/${DATE}.json`, `aggregators/a1/bids/${DATE}.csv`, `aggregators/A1/BIDS/${DATE}.csv`])(
  "reads or names %s, whose folder is in the wrong case",
  async (key) => {
    const store = await writeWorkspace(folderStore(tempDir()));
    await store.put(key, "unreadable");
    // A disk that ignores case reads the file, and finds fault with it.
    const { notes, problems } = await checkDay(store, DATE);
    expect([...notes, ...problems.map(({ file }) => file)].join().toLowerCase()).toContain(key.toLowerCase());
  },
);

it("uploads only the operator's inputs, and only those that changed", async () => {
  const [source, target] = [await writeWorkspace(memoryStore()), memoryStore()];
  const others = [`forecasts/${DATE}/wind (old).csv`, BID];
  for (const key of [...others, `plans/${DATE}/current.json`, "system.json.bak"]) await source.put(key, "{}");
  const wind = source.objects.get(WIND);
  source.objects.delete(WIND);
  expect(await upload(source, target)).toMatchObject({ copied: [LOAD, "system.json"], skipped: others });
  await source.put(WIND, wind);
  expect(await upload(source, target)).toMatchObject({ copied: [WIND], unchanged: [LOAD, "system.json"] });
  expect(await target.list("")).toEqual([LOAD, WIND, "system.json"]);
});

it("checks and uploads a forecast whatever the case of its name", async () => {
  const [source, target] = [await writeWorkspace(memoryStore()), memoryStore()];
  const renamed = `forecasts/${DATE}/Wind.CSV`;
  await source.put(renamed, (await source.get(WIND)).body);
  source.objects.delete(WIND);
  const { canPlan, notes } = await checkDay(source, DATE);
  expect([canPlan, notes.filter((note) => /not read|no run reads/.test(note))]).toEqual([true, []]);
  expect(await upload(source, target)).toMatchObject({ copied: [renamed, LOAD, "system.json"], skipped: [] });
  expect((await checkDay(target, DATE)).canPlan).toBe(true);
});

it.each([
  ["is bad", WIND, "time,W1\nnoon,gusty", /wind.csv/],
  ["would stand beside another ending", `forecasts/${DATE}/wind.txt`, "anything", /Keep one of them/],
  [
    "does not fit tomorrow's forecast",
    "system.json",
    JSON.stringify(smallSystem({ windFarms: [{ id: "W1", bus: "a", capacityMw: 5 }] })),
    /capacity/,
  ],
])("uploads nothing if one file %s", async (_, key, body, message) => {
  const [source, target] = [memoryStore(), await writeWorkspace(memoryStore())];
  await source.put("system.json", JSON.stringify(smallSystem({ name: "renamed" })));
  await source.put(key, body);
  const before = new Map(target.objects);
  await expect(upload(source, target)).rejects.toThrow(message);
  expect(target.objects).toEqual(before);
});

it("uploads the tables that system.json names, to a bucket's tables/ folder", async () => {
  const source = await writeWorkspace(memoryStore(), smallSystem({ aggregators: { table: "loads.csv" } }));
  await source.put("loads.csv", "id,bus,kind,baselineShareOfLoad\nT1,a,reserve,1%");
  expect((await upload(source, memoryStore())).copied).toContain("loads.csv");
  const bucket = memoryStore();
  await upload(await withTablesInFolder(source, bucket), bucket);
  expect(await bucket.list("")).toEqual([LOAD, WIND, "system.json", "tables/loads.csv"]);
  expect(await checkDay(bucket, DATE)).toMatchObject({
    problems: [],
    notes: expect.arrayContaining(['There is no bid from "T1".']),
  });
});

it("lets an aggregator with only its own folder read its terms and check a bid, once the inputs are uploaded", async () => {
  const [dir, place, own] = [tempDir(), join(tempDir(), "new"), tempDir()];
  await writeWorkspace(folderStore(dir));
  const check = (where, ...flags) => morrow(["check", where, "--date", DATE, "--aggregator", "A1", ...flags]);
  expect((await check(dir)).stdout).toMatch(/12:00:00\+00:00 +16.00.*cap of 100.00 USD.*no bid/s);

  expect((await morrow(["upload", dir, place])).stdout).toContain("3 copied");
  cpSync(join(place, "aggregators/A1"), join(own, "aggregators/A1"), { recursive: true });
  await folderStore(own).put("bid.csv", "price,mw\n100.01,4");
  const refused = await check(own, "--bid", join(own, "bid.csv"));
  expect(refused).toMatchObject({ code: 2, stdout: expect.stringMatching(/7.00 to 16.00 MW.*refused.*row 2.*cap/s) });
});
