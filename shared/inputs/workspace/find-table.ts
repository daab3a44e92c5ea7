import { InputError } from "../../base/errors.ts";
import { TABLE_EXTENSIONS } from "../../base/store/keys.ts";
import type { Store } from "../../base/store/store.ts";
import { LIMITS } from "../tables/limits.ts";

export interface InputFile {
  key: string;
  body: Uint8Array;
}

/** An xls file is often the original of a table beside it, so it is read only when it is alone. */
const ENDINGS = [TABLE_EXTENSIONS, ["xls"]];
const ENDING = new RegExp(`\\.(${ENDINGS.flat().join("|")})$`, "i");

export const isTable = (key: string): boolean => ENDING.test(key);

/** What the keys that would be read for one purpose have in common. */
export const stemOf = (key: string): string => key.replace(ENDING, "").toLowerCase();

/** The keys that would be read for this stem, whatever their case. */
export function keysOfTable(keys: string[], stem: string): string[] {
  const named = (endings: readonly string[]): string[] =>
    keys.filter((key) => endings.some((ending) => key.toLowerCase() === `${stem}.${ending}`.toLowerCase()));
  return ENDINGS.map(named).find((found) => found.length > 0) ?? [];
}

/** The one file with this stem, whatever its ending and the case of its name. */
export async function findTable(
  store: Store,
  stem: string,
  maxBytes = LIMITS.fileBytes,
): Promise<InputFile | undefined> {
  // A listing heeds case, so its prefix stops at the name's first letter. It stays within what the reader's role may list.
  const [key, ...others] = keysOfTable(await store.list(stem.replace(/[a-z][^/]*$/i, "")), stem);
  if (others.length > 0)
    throw new InputError({
      file: store.locate(key),
      message: `${others.join(" and ")} would be read for the same purpose. Keep one of them`,
    });
  const found = key === undefined ? undefined : await store.get(key, maxBytes);
  return found && { key, body: found.body };
}
