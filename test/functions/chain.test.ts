import { expect, it } from "vitest";
import { chainWarnings } from "../../shared/delivery/revisions/chain.ts";
import { refreshPages } from "../../shared/delivery/revisions/current-page.ts";
import { planRequest, restoreRequest, workflowOn } from "../support/workflow.ts";
import { memoryStore, readText, readValue, smallSystem, writeWorkspace } from "../support/workspace.ts";

const [FIRST, SECOND] = ["2026-01-15", "2026-01-16"];

async function twoDays() {
  const store = await writeWorkspace(await writeWorkspace(memoryStore()), smallSystem(), SECOND);
  const { run } = workflowOn(store);
  /** Resolves to the new revision's warnings. */
  const plan = async (date) => {
    const { revision } = (await run(planRequest({ date }))).output;
    const { notes } = await readValue(store, `plans/${date}/r00${revision}/revision.json`);
    return notes.filter((note) => note.startsWith("Warning: "));
  };
  return { store, run, plan };
}

it("warns of a day planned before the day before, until it is planned again", async () => {
  const { store, plan } = await twoDays();
  const alone = `${SECOND} does not start from the end of ${FIRST}, which has no plan`;
  expect(await plan(SECOND)).toEqual([expect.stringContaining(alone)]);
  expect(await readText(store, `plans/${SECOND}/r001/report.html`)).toContain(alone);

  const overtaken = expect.stringContaining(
    `${SECOND} does not start from the end of ${FIRST}, which was planned after`,
  );
  expect(await plan(FIRST)).toContainEqual(overtaken);
  expect(await chainWarnings(store, SECOND)).toEqual([overtaken]);
  expect([await plan(SECOND), await chainWarnings(store, SECOND)]).toEqual([[], []]);
});

it.each([
  ["none", []],
  ["one", ["base"]],
])("warns on both days while a rerun has broken the link, with %s of the units' states supplied", async (_, ids) => {
  const { store, run, plan } = await twoDays();
  const units = ids.map((id) => ({ id, on: true, hours: 3, outputMw: 40 }));
  if (ids.length > 0) await store.put(`states/${SECOND}.json`, JSON.stringify({ formatVersion: 1, units }));
  await plan(FIRST);
  expect(await plan(SECOND)).toEqual([]);

  const stale = expect.stringMatching(`${SECOND} no longer starts from the end of ${FIRST}.*revision 1`);
  expect(await plan(FIRST)).toContainEqual(stale);
  expect(await chainWarnings(store, FIRST)).toContainEqual(stale);
  expect(await chainWarnings(store, SECOND)).toEqual([stale]);
  const page = (date, name) => readText(store, `plans/${date}/${name}.html`);
  expect(await page(FIRST, "current")).toBe(await page(FIRST, "r002/report"));
  expect(await page(FIRST, "current")).toEqual(stale);
  expect(/<main>(.*?)<header>/s.exec(await page(SECOND, "current"))[1]).toEqual(stale);
  expect(await page(SECOND, "r001/report")).not.toEqual(stale);

  await run(restoreRequest(1));
  expect(await chainWarnings(store, SECOND)).toEqual([]);
  for (const date of [FIRST, SECOND]) expect(await page(date, "current")).toBe(await page(date, "r001/report"));
});

it("leaves no stale page when the day before is restored while the page is being written", async () => {
  const { store, run, plan } = await twoDays();
  for (const date of [FIRST, SECOND, FIRST]) await plan(date);
  store.objects.delete(`plans/${SECOND}/current.html`);
  let overtake = () => run(restoreRequest(1));
  const put = async (key, body) => {
    if (key.includes(SECOND)) await overtake?.();
    overtake = key.includes(SECOND) ? undefined : overtake;
    return store.put(key, body);
  };
  await refreshPages({ ...store, put }, FIRST);
  expect(overtake).toBeUndefined();
  expect(await readText(store, `plans/${SECOND}/current.html`)).not.toContain("no longer");
});
