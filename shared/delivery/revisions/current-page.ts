import { planKeys } from "../../base/store/keys.ts";
import type { Store } from "../../base/store/store.ts";
import { addDays } from "../../base/time/periods.ts";
import { withBanner } from "../report/page.ts";
import { chainWarning, currentOf } from "./chain.ts";

/**
 * A revision's report never changes, so it cannot say that the day before has since been planned again. current.html can: it
 * is the report in force, under any such warning. Call this when a day's pointer has moved, which bears on the next day too.
 */
export async function refreshPages(store: Store, date: string): Promise<void> {
  for (const each of [date, addDays(date, 1)]) {
    // Another run may move a pointer meanwhile. Whoever writes last looks again, so a stale page never stays.
    for (;;) {
      const [page, present] = await Promise.all([pageOf(store, each), textAt(store, planKeys.currentPage(each))]);
      if (page === undefined || page === present) break;
      await store.put(planKeys.currentPage(each), page);
    }
  }
}

async function pageOf(store: Store, date: string): Promise<string | undefined> {
  const [before, own] = await Promise.all([-1, 0].map((days) => currentOf(store, addDays(date, days))));
  const page = own && (await textAt(store, planKeys.file(own, "report.html")));
  if (!own || page === undefined) return undefined;
  const warning = chainWarning(own, before?.revision);
  return warning && !own.notes.includes(warning) ? withBanner(page, warning) : page;
}

async function textAt(store: Store, key: string): Promise<string | undefined> {
  const found = await store.get(key);
  return found && new TextDecoder().decode(found.body);
}
