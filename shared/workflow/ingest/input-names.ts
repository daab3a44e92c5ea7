import { z } from "zod";
import type { Problem } from "../../base/errors.ts";
import { type ForecastKind, inputKeys, TABLE_EXTENSIONS } from "../../base/store/keys.ts";
import type { Store } from "../../base/store/store.ts";
import { keysOfTable } from "../../inputs/workspace/find-table.ts";

const KINDS: ForecastKind[] = ["load", "wind", "renewables", "series"];

/** The day that a forecast, a state or a bid is named for. */
export function dateOfKey(key: string): string | undefined {
  const named = /^(?:forecasts|states|aggregators\/[^/]+\/bids)\/([^/.]+)/.exec(key)?.[1];
  return z.iso.date().safeParse(named).data;
}

/** The days from `first` on that have forecasts of their own, and `first` itself, which an archive may cover. */
export async function daysFrom(store: Store, first: string): Promise<string[]> {
  const dates = (await store.list("forecasts/")).flatMap((key) => dateOfKey(key) ?? []);
  return [...new Set([first, ...dates.filter((date) => date > first)])];
}

/** A file that seems meant as a forecast, under a name that no run looks for. */
export function misnamedForecast(store: Store, key: string): Problem[] {
  const name = /^forecasts\/(?:.*\/)?([^/.~][^/]*)$/.exec(key)?.[1].toLowerCase();
  const kind = KINDS.find((each) => name?.startsWith(each)) ?? KINDS.find((each) => name?.includes(each));
  if (!kind) return [];
  const stem = inputKeys.forecastStem(dateOfKey(key) ?? "YYYY-MM-DD", kind);
  // Only a file's own name may differ in case, since a listing of its folder must find it.
  const isFoundAs = (wanted: string): boolean =>
    key.startsWith(wanted.slice(0, -kind.length)) && keysOfTable([key], wanted).length > 0;
  if ([stem, inputKeys.archiveStem(kind)].some(isFoundAs)) return [];
  const message = `no run reads a file of this name. Name it ${stem}, ending in one of .${TABLE_EXTENSIONS.join(", .")}`;
  return [{ file: store.locate(key), message }];
}
