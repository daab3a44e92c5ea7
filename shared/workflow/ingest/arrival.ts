import { MissingInputError, type Problem, problemsIn } from "../../base/errors.ts";
import { inputKeys } from "../../base/store/keys.ts";
import type { Store } from "../../base/store/store.ts";
import { addDays } from "../../base/time/periods.ts";
import type { System } from "../../day/system.ts";
import { stemOf } from "../../inputs/workspace/find-table.ts";
import { loadSystem } from "../../inputs/workspace/load-system.ts";
import { dayAfter } from "../order.ts";
import { checkSentBid } from "./check-bid.ts";
import { faultsSoFar } from "./check-day.ts";
import { dateOfKey, daysFrom, misnamedForecast } from "./input-names.ts";
import { refreshTerms, termsOf } from "./terms.ts";

/** Whose bid a key is. */
export const bidderOf = (key: string): string | undefined => /^aggregators\/([^/]+)\/bids\/./.exec(key)?.[1];

/** Finds what is wrong with a file that landed at `time`, and publishes the terms that it may have changed. */
export async function receive(store: Store, key: string, time: string): Promise<Problem[]> {
  const isSystem = key === inputKeys.system || key.startsWith(inputKeys.tables);
  let system: System;
  try {
    system = await loadSystem(store);
  } catch (error) {
    // Nothing else can be judged, and system.json was reported when it landed.
    const problems = problemsIn(error);
    return isSystem && !(error instanceof MissingInputError) ? problems : [];
  }
  if (bidderOf(key)) return bidProblems(store, system, key);

  const tomorrow = dayAfter({ scheduledTime: time, timeZone: system.timeZone });
  const date = dateOfKey(key);
  // Loading history should not wake anyone.
  if (date && date < addDays(tomorrow, -1)) return [];
  const misnamed = misnamedForecast(store, key);
  if (misnamed.length > 0) return misnamed;

  await refreshTerms(store, system, isSystem ? await daysFrom(store, tomorrow) : [date ?? tomorrow]);
  const problems = await faultsSoFar(store, date ?? tomorrow, time);
  // The day's other files were reported when they landed. A load too small for the baselines is laid to system.json.
  const concerned = [key, inputKeys.system].flatMap((each) => [stemOf(each), stemOf(store.locate(each))]);
  return problems.filter(({ file }) => isSystem || concerned.includes(stemOf(file)));
}

async function bidProblems(store: Store, system: System, key: string): Promise<Problem[]> {
  const file = store.locate(key);
  const terms = termsOf(system).find(({ aggregatorId }) => aggregatorId === bidderOf(key));
  if (!terms) return [{ file, message: "is from an aggregator that the grid does not list. Ask the operator" }];
  const date = dateOfKey(key);
  if (!date) return [{ file, message: "is not named for a day. Name it as in 2026-01-15.csv: year, month, day" }];
  return (await checkSentBid(store, terms, date))?.problems ?? [];
}
