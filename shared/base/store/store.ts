import { InputError } from "../errors.ts";

export interface StoredObject {
  body: Uint8Array;
  /** Changes whenever the body does. */
  etag: string;
}

/** Write only if the key is absent, or only if it still has this etag. */
export type WriteCondition = { ifAbsent: true } | { ifMatch: string };

/** A bucket, or a folder laid out like one. A reader never sees part of a write. */
export interface Store {
  /** An object larger than `maxBytes` is refused with an InputError before it is read. */
  get(key: string, maxBytes?: number): Promise<StoredObject | undefined>;
  /** Resolves to false, having written nothing, when the condition fails. */
  put(key: string, body: Uint8Array | string, condition?: WriteCondition): Promise<boolean>;
  /** Every key under the prefix, sorted. */
  list(prefix: string): Promise<string[]>;
  /** The path or URL that a person would use for the key. */
  locate(key: string): string;
  /** A folder, where no role limits what people write or what may be listed. */
  isFolder?: boolean;
}

export function refuseLarger(key: string, bytes: number, maxBytes: number | undefined): void {
  if (maxBytes === undefined || bytes <= maxBytes) return;
  const mib = (size: number): string => `${Number((size / 2 ** 20).toFixed(1))} MiB`;
  throw new InputError({ file: key, message: `is ${mib(bytes)}, over the limit of ${mib(maxBytes)}. Send less in it` });
}
