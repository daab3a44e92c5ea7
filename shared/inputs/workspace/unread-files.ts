import { distance } from "fastest-levenshtein";
import { type Problem, quoteSome } from "../../base/errors.ts";
import { mapLimited } from "../../base/map-limited.ts";
import { inputKeys } from "../../base/store/keys.ts";
import type { Store } from "../../base/store/store.ts";
import type { System } from "../../day/system.ts";
import { WARNING } from "../tables/reading.ts";
import { type InputFile, keysOfTable } from "./find-table.ts";

const KINDS = ["load", "wind", "renewables", "series"] as const;
const DATA_ENDING = /\.(?:[ct]sv|txt|xls[xmb]?|ods|jsonl?|xml|dat|parquet|zip|gz)$/i;
const ENDINGS = "ending in .csv, .tsv, .txt, .xlsx or .json";

const folderOf = (key: string): string => key.slice(0, key.lastIndexOf("/") + 1);
const nameOf = (key: string): string => key.slice(key.lastIndexOf("/") + 1).toLowerCase();

/** Hidden files, a spreadsheet's lock and a README are no one's input. */
async function visibleKeys(store: Store, prefix: string): Promise<string[]> {
  return (await store.list(prefix)).filter((key) => !/^(?:$|[.~]|readme)/.test(nameOf(key)));
}

function resembles(key: string, stem: string): boolean {
  return nameOf(key).includes(nameOf(stem)) || distance(nameOf(key).split(".")[0], nameOf(stem)) <= 2;
}

/** For a table that is missing: the files that may have been meant as it. */
export async function nearMisses(store: Store, stems: string[]): Promise<Problem[]> {
  const found = await mapLimited(stems, async (stem) =>
    (await visibleKeys(store, folderOf(stem)))
      .filter((key) => resembles(key, stem) && keysOfTable([key], stem).length === 0)
      .map((key) => ({ file: store.locate(key), message: `is not read. If it is meant, name it ${stem}, ${ENDINGS}` })),
  );
  return found.flat();
}

/** Notes that name each file which looks meant for this day, and is not among those `read` or a bid. */
export async function unreadFiles(
  store: Store,
  system: System,
  date: string,
  read: Pick<InputFile, "key">[],
): Promise<string[]> {
  const say = (keys: string[], advice: string, lead = WARNING): string[] =>
    keys.length === 0 ? [] : [`${lead}${quoteSome(keys)} ${keys.length > 1 ? "were" : "was"} not read. ${advice}.`];
  const unread = async (stems: string[], isUsed: (key: string, keys: string[]) => boolean): Promise<string[]> => {
    const keys = await visibleKeys(store, folderOf(stems[0]));
    return keys.filter(
      (key) => !isUsed(key, keys) && (DATA_ENDING.test(key) || stems.some((stem) => resembles(key, stem))),
    );
  };
  const wasRead = (key: string): boolean => read.some((file) => file.key === key);
  // An archive is passed over whenever the day has its own file, so only its name is judged.
  const misnamed = (stems: string[]): Promise<string[]> =>
    unread(stems, (key, keys) => stems.some((stem) => keysOfTable(keys, stem).includes(key)));

  const stateStem = inputKeys.initialState(date).replace(/\.json$/, "");
  const prefixes = [
    ...[inputKeys.forecastStem(date, "load"), inputKeys.archiveStem("load"), inputKeys.actualWindStem].map(folderOf),
    stateStem,
    ...system.aggregators.map(({ id }) => inputKeys.bidStem(id, date)),
  ];
  const [own, archives, actuals, states, bids, miscased] = await Promise.all([
    unread(
      KINDS.map((kind) => inputKeys.forecastStem(date, kind)),
      wasRead,
    ),
    misnamed(KINDS.map(inputKeys.archiveStem)),
    misnamed([inputKeys.actualWindStem, inputKeys.actualLoadStem, inputKeys.actualRenewablesStem]),
    visibleKeys(store, stateStem),
    mapLimited(system.aggregators, ({ id }) => unreadBids(store, id, date)),
    mapLimited(prefixes, (prefix) => inMiscasedFolders(store, prefix)),
  ]);
  const names = `Tables are named ${KINDS.join(", ")}, ${ENDINGS}`;
  return [
    ...say(own, `${names}, and are read if system.json needs them`),
    ...say(
      states.filter((key) => !wasRead(key)),
      `The day's starting state is ${inputKeys.initialState(date)}, and a replan reads states/${date}/HHMM.json for the time that it starts at`,
    ),
    ...say(bids.flat(), `A bid is named ${date}, ${ENDINGS}`),
    ...say(miscased.flat(), "A folder's name is in lower case, and an aggregator's is its id exactly"),
    ...say([...archives, ...actuals], names, ""),
  ];
}

/** Files that would lie under a prefix that has none, but for the case of one folder. */
async function inMiscasedFolders(store: Store, prefix: string): Promise<string[]> {
  if (!store.isFolder || (await store.list(prefix)).length > 0) return [];
  const parts = prefix.split("/");
  const others = parts
    .slice(0, -1)
    .flatMap((name, k) =>
      [name.toLowerCase(), name.toUpperCase(), name[0].toUpperCase() + name.slice(1)].map((each) =>
        parts.with(k, each).join("/"),
      ),
    );
  return (await mapLimited([...new Set(others)], (other) => visibleKeys(store, other))).flat();
}

async function unreadBids(store: Store, aggregatorId: string, date: string): Promise<string[]> {
  const stem = inputKeys.bidStem(aggregatorId, date);
  // A bucket refuses an aggregator's other names at upload, but not any number of other days, which would all be listed.
  const keys = await visibleKeys(store, store.locate(stem).startsWith("s3:") ? stem : folderOf(stem));
  const used = keysOfTable(keys, stem);
  const isForAnotherDay = (key: string): boolean =>
    /\d{4}\D?\d\d\D?\d\d/.test(key.slice(folderOf(stem).length)) &&
    !key.replace(/\D/g, "").includes(date.replaceAll("-", ""));
  return keys.filter((key) => !used.includes(key) && !isForAnotherDay(key));
}
