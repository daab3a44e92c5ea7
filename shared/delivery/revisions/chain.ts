import { unlessDamaged } from "../../base/store/json.ts";
import { inputKeys } from "../../base/store/keys.ts";
import type { Store } from "../../base/store/store.ts";
import { addDays } from "../../base/time/periods.ts";
import { findManifest, type Manifest } from "./manifest.ts";
import { findCurrent } from "./pointer.ts";

/** Where a day's plan took its starting state from. */
type Start = Pick<Manifest, "date" | "initialStateSource" | "carriedFromRevision">;

/** Stands for a revision that is being planned: no day starts from it yet. */
const UNPUBLISHED = 0;

/** Why a day does not start from the end of the day before, whose current revision is `before`. Undefined if it does. */
export function chainWarning(
  { date, initialStateSource, carriedFromRevision }: Start,
  before?: number,
): string | undefined {
  const eve = addDays(date, -1);
  if (carriedFromRevision !== undefined) {
    if (carriedFromRevision === before) return undefined;
    return `Warning: ${date} no longer starts from the end of ${eve}: it was planned from that day's revision ${carriedFromRevision}, which is replaced. Rerun ${date}.`;
  }
  if (initialStateSource === "supplied") return undefined;
  if (before !== undefined) {
    return `Warning: ${date} does not start from the end of ${eve}, which was planned after it. Rerun ${date}.`;
  }
  return `Warning: ${date} does not start from the end of ${eve}, which has no plan, but as system.json says. If that is wrong, plan ${eve} or supply ${inputKeys.initialState(date)}, and rerun.`;
}

/** The broken links on either side of a day's current plan, as things stand. */
export async function chainWarnings(store: Store, date: string): Promise<string[]> {
  const [before, own, after] = await Promise.all([-1, 0, 1].map((days) => currentOf(store, addDays(date, days))));
  if (!own) return [];
  const warnings = [chainWarning(own, before?.revision), after && chainWarning(after, own.revision)];
  return warnings.filter((warning) => warning !== undefined);
}

/** What a new revision records of how it starts, and of the following day, if that is already planned. */
export async function chainNotes(store: Store, start: Start): Promise<string[]> {
  const { date, initialStateSource, carriedFromRevision } = start;
  const after = await currentOf(store, addDays(date, 1));
  const notes = [
    chainWarning(start, carriedFromRevision),
    after && chainWarning(after, UNPUBLISHED),
    initialStateSource === "supplied" ? suppliedNote(date) : undefined,
  ];
  return notes.filter((note) => note !== undefined);
}

function suppliedNote(date: string): string {
  return `${date} starts as ${inputKeys.initialState(date)} says, in place of the end of ${addDays(date, -1)}.`;
}

/** A damaged neighbour must not stop this day. */
export async function currentOf(store: Store, date: string): Promise<Manifest | undefined> {
  const pointer = await unlessDamaged(findCurrent(store, date));
  return pointer && unlessDamaged(findManifest(store, pointer));
}
