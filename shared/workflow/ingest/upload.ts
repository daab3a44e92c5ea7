import { describeProblem, InputError, type Problem } from "../../base/errors.ts";
import { mapLimited } from "../../base/map-limited.ts";
import { readBody } from "../../base/store/json.ts";
import { inputKeys, inputPatterns } from "../../base/store/keys.ts";
import type { Store } from "../../base/store/store.ts";
import type { System } from "../../day/system.ts";
import { isTable } from "../../inputs/workspace/find-table.ts";
import { loadSystem } from "../../inputs/workspace/load-system.ts";
import { dayAfter } from "../order.ts";
import { faultsSoFar } from "./check-day.ts";
import { dateOfKey, daysFrom, misnamedForecast } from "./input-names.ts";

export interface Upload {
  system: System;
  /** The days that were checked. */
  dates: string[];
  copied: string[];
  unchanged: string[];
  /** Bids are for their senders to upload, and no run would read the others. */
  skipped: string[];
}

/** Copies the operator's inputs that differ, unless they would leave a day that they touch unfit to plan. */
export async function uploadInputs(source: Store, target: Store, now: string): Promise<Upload> {
  const { system, keys, skipped } = await inputsOf(source);
  const changed = new Map<string, Uint8Array>();
  await mapLimited(keys, async (key) => {
    const [body, present] = await Promise.all([readBody(source, key), target.get(key)]);
    if (!present || Buffer.compare(body, present.body) !== 0) changed.set(key, body);
  });
  const copied = keys.filter((key) => changed.has(key));

  // A file of no one day, such as system.json or an archive, bears on every day to come.
  const tomorrow = dayAfter({ scheduledTime: now, timeZone: system.timeZone });
  const toCome = copied.every(dateOfKey)
    ? []
    : await Promise.all([source, target].map((each) => daysFrom(each, tomorrow)));
  const dates = [...new Set([...copied.flatMap((key) => dateOfKey(key) ?? []), ...toCome.flat()])].sort();
  const afterwards = overlaid(target, source, new Set(keys), changed);
  const problems = new Map<string, Problem>();
  for (const date of dates) {
    for (const problem of await faultsSoFar(afterwards, date, now)) problems.set(describeProblem(problem), problem);
  }
  if (problems.size > 0) throw new InputError([...problems.values()]);

  await mapLimited([...changed], ([key, body]) => target.put(key, body));
  return { system, dates, copied, unchanged: keys.filter((key) => !changed.has(key)), skipped };
}

async function inputsOf(source: Store): Promise<{ system: System; keys: string[]; skipped: string[] }> {
  const systemKeys: string[] = [];
  const get: Store["get"] = async (key, maxBytes) => {
    const found = await source.get(key, maxBytes);
    if (found) systemKeys.push(key);
    return found;
  };
  const system = await loadSystem({ ...source, get });
  const listed = await mapLimited(inputPatterns.operator, async (pattern) =>
    (await source.list(pattern.replace(/\*$/, ""))).filter((key) => key === pattern || pattern.endsWith("*")),
  );
  const bids = await mapLimited(system.aggregators, ({ id }) => source.list(inputPatterns.bids(id).replace(/\*$/, "")));
  const isRead = (key: string): boolean =>
    isTable(key) && !/\/[.~]/.test(key) && misnamedForecast(source, key).length === 0;
  return {
    system,
    keys: [...new Set([...systemKeys, ...listed.flat().filter(isRead)])].sort(),
    skipped: [...listed.flat().filter((key) => !isRead(key)), ...bids.flat()],
  };
}

/** For a bucket, where the operator may not write beside system.json: such tables are shown as if under tables/. */
export async function withTablesInFolder(source: Store, target: Store): Promise<Store> {
  const moved = new Map<string, string>();
  for (const key of (await inputsOf(source)).keys) {
    const isBeside = key !== inputKeys.system && !key.includes("/");
    if (isBeside && !(await target.get(key))) moved.set(inputKeys.tables + key, key);
  }
  const hidden = new Set(moved.values());
  return {
    ...source,
    get: async (key, maxBytes) => (hidden.has(key) ? undefined : source.get(moved.get(key) ?? key, maxBytes)),
    locate: (key) => source.locate(moved.get(key) ?? key),
  };
}

/** The target as the upload would leave it. A fault in one of the source's files names that file. */
function overlaid(target: Store, source: Store, keys: Set<string>, changed: Map<string, Uint8Array>): Store {
  const holderOf = (key: string): Store => (keys.has(key) ? source : target);
  return {
    ...target,
    get: async (key, maxBytes) => {
      const found = await holderOf(key).get(key, maxBytes);
      // What is checked is what is copied, even if the file is being edited.
      return found && { ...found, body: changed.get(key) ?? found.body };
    },
    list: async (prefix) =>
      [...new Set([...(await target.list(prefix)), ...[...keys].filter((key) => key.startsWith(prefix))])].sort(),
    locate: (key) => holderOf(key).locate(key),
  };
}
