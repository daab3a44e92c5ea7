import { randomUUID } from "node:crypto";
import { mkdir, readdir, readFile, rename, rm, stat, writeFile } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { onDisk } from "./disk-error.ts";
import { sha256 } from "./hash.ts";
import { refuseLarger, type Store, type StoredObject, type WriteCondition } from "./store.ts";

/** A lock is held for one read and one rename, so one this old was left by a process that died. */
const STALE_LOCK_MS = 10_000;
const SCRATCH_ENDING = ".morrow-tmp";

/** A folder laid out like the bucket. Several threads and processes may share it. */
export function folderStore(dir: string): Store {
  const root = resolve(dir);

  const locate = (key: string): string => {
    if (key.split(/[/\\]/).includes("..")) throw new Error(`The key ${JSON.stringify(key)} leaves the store`);
    return join(root, key);
  };

  const get = async (key: string, maxBytes?: number): Promise<StoredObject | undefined> => {
    const path = locate(key);
    const found = await stat(path).catch(ignoreMissing);
    if (!found?.isFile()) return undefined;
    refuseLarger(key, found.size, maxBytes);
    const body = await readFile(path);
    return { body, etag: sha256(body) };
  };

  const put = async (key: string, body: Uint8Array | string, condition?: WriteCondition): Promise<boolean> => {
    const path = locate(key);
    const draft = scratchBeside(path, randomUUID());
    await mkdir(dirname(path), { recursive: true });
    try {
      // Flushed, so that a power cut cannot keep a pointer and lose the files that it names.
      await writeFile(draft, body, { flush: true });
      return await whileLocked(path, async () => {
        const expected = condition && "ifMatch" in condition ? condition.ifMatch : undefined;
        if (condition && (await get(key))?.etag !== expected) return false;
        await rename(draft, path);
        return true;
      });
    } finally {
      await rm(draft, { force: true });
    }
  };

  const keysUnder = async (folder: string, prefix: string): Promise<string[]> => {
    const names = (await readdir(locate(folder)).catch(ignoreMissing)) ?? [];
    const keys = names.map((name) => folder + name).filter((k) => k.startsWith(prefix) && !k.endsWith(SCRATCH_ENDING));
    const nested = keys.map(async (key) => {
      const found = await stat(locate(key)).catch(ignoreMissing);
      if (found?.isDirectory()) return keysUnder(`${key}/`, prefix);
      return found ? [key] : [];
    });
    return (await Promise.all(nested)).flat();
  };

  const list = async (prefix: string): Promise<string[]> =>
    (await keysUnder(prefix.slice(0, prefix.lastIndexOf("/") + 1), prefix)).sort();

  return {
    get: async (key, maxBytes) => onDisk(locate(key), "read", () => get(key, maxBytes)),
    put: async (key, body, condition) => onDisk(locate(key), "written", () => put(key, body, condition)),
    list: async (prefix) => onDisk(locate(prefix), "read", () => list(prefix)),
    locate,
    isFolder: true,
  };
}

function scratchBeside(path: string, tag: string): string {
  return join(dirname(path), `.${basename(path)}.${tag}${SCRATCH_ENDING}`);
}

function ignoreMissing(error: NodeJS.ErrnoException): undefined {
  if (error.code !== "ENOENT" && error.code !== "ENOTDIR") throw error;
  return undefined;
}

async function whileLocked<T>(path: string, action: () => Promise<T>): Promise<T> {
  const lock = scratchBeside(path, "lock");
  while (!(await tryToLock(lock))) {
    const held = await stat(lock).catch(ignoreMissing);
    if (held && Date.now() - held.mtimeMs > STALE_LOCK_MS) await rm(lock, { force: true });
    else await sleep(5);
  }
  try {
    return await action();
  } finally {
    await rm(lock, { force: true });
  }
}

async function tryToLock(lock: string): Promise<boolean> {
  try {
    await writeFile(lock, "", { flag: "wx" });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    return false;
  }
}
