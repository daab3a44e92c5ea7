/** `npm run bench -- [group…]` prints the tables of docs/performance.md. */
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ACCELERATIONS } from "../../shared/day/settings.ts";
import { dataPath, hasData, NO_DATA, referenceRows } from "../support/data.ts";
import { EXAMPLE_DATE } from "../support/days.ts";
import { LARGEST, meshOf, withEveryTrip } from "./largest.ts";
import { CHECKOUT, measure, morrow, percent, released, table, whole } from "./measure.ts";
import { variedFiles } from "./variations.ts";

const scratch = mkdtempSync(join(tmpdir(), "morrow-bench-"));
let made = 0;

/** A new workspace: the example, or what an importer makes, with system.json as `change` leaves it. */
async function workspace(importing, change = () => {}) {
  const dir = join(scratch, String(made++));
  if (importing) await morrow(CHECKOUT, "import", ...importing, dir);
  else cpSync(join(CHECKOUT, "fixtures/ieee39"), dir, { recursive: true });
  const system = JSON.parse(readFileSync(join(dir, "system.json"), "utf8"));
  change(system, dir);
  writeFileSync(join(dir, "system.json"), JSON.stringify(system));
  return dir;
}

const limits = (gap, seconds) => ["--gap", gap, "--time-limit", seconds];
async function run(root, dir, date, ...flags) {
  const result = await morrow(root, "run", dir, "--date", date, ...flags);
  const rounds = result.planPath && JSON.parse(readFileSync(result.planPath, "utf8")).rounds;
  return { ...result, firstPlan: rounds?.find(({ upperBound }) => upperBound !== null).seconds };
}

const ALONE = ["Total", "Gap", "First plan, s", "Seconds", "Peak MB"];
const alone = (result) => [
  whole(result.upperBound),
  percent(result.gap),
  result.firstPlan?.toFixed(1) ?? "",
  whole(result.seconds),
  whole(result.peakMb),
];
const RIVAL = ["Its total", "Its gap", "Its seconds", "Ratio"];
const rival = (ours, theirs) => [
  whole(theirs.upperBound),
  percent(theirs.gap),
  whole(theirs.seconds),
  (theirs.seconds / ours.seconds).toFixed(2),
];

async function againstRelease(title, cases) {
  const row = table(`${title}, beside the first release`, ["Case", ...ALONE, ...RIVAL]);
  for (const [name, flags, change] of cases) {
    const ours = await run(CHECKOUT, await workspace(undefined, change), EXAMPLE_DATE, ...flags);
    const theirs = await run(released(), await workspace(undefined, change), EXAMPLE_DATE, ...flags);
    row(name, ...alone(ours), ...rival(ours, theirs));
  }
}

async function solveEach(title, files, gap, seconds) {
  const row = table(title, ["Case", "Lower bound", ...ALONE]);
  for (const file of files) {
    const result = await morrow(CHECKOUT, "solve", dataPath(...file), ...limits(gap, seconds));
    row(file[1], whole(result.lowerBound), ...alone(result));
  }
}

const rts = (change) => workspace(["rts-gmlc", dataPath("rts-gmlc")], change);

const varied = (seed) => (_, dir) => {
  for (const [key, body] of Object.entries(variedFiles(seed))) writeFileSync(join(dir, key), body);
};

/** Days for the ablation. Each takes the accelerations to do without. */
const off = (without) => (system) => Object.assign(system, { planning: { ...system.planning, without } });
const exampleDay = (flags, change) => async (without) => {
  const dir = await workspace(undefined, (system, at) => {
    change?.(system, at);
    off(without)(system);
  });
  return run(CHECKOUT, dir, EXAMPLE_DATE, ...flags);
};
const pglibDay = (name, timeLimitSeconds) => (without) =>
  measure(
    CHECKOUT,
    "test/bench/search-alone.ts",
    dataPath("pglib-uc", `${name}.json`),
    JSON.stringify({ gap: 0.001, timeLimitSeconds, without }),
  );

/** The accelerations that apply to one kind of day, each with such days. */
const SPECIAL = [
  ["sifting", "ca-2015-03-01 to 0.1%", pglibDay("ca-2015-03-01_reserves_5", 60)],
  ["swaps", "RTS 01-27 for 90 s", pglibDay("rts_gmlc-2020-01-27", 90)],
  ["windows", "RTS 03-05 to 0.1%", pglibDay("rts_gmlc-2020-03-05", 180)],
  ["stretches", "Scheme 1 to 0.5%", exampleDay(["--scheme", 1, ...limits(0.005, 120)])],
  ["stretches", "The same, seed 4", exampleDay(["--scheme", 1, ...limits(0.005, 120)], varied(4))],
  ["stretches", "The same, seed 5", exampleDay(["--scheme", 1, ...limits(0.005, 120)], varied(5))],
];

const OWN = {
  example: () =>
    againstRelease("The example", [
      ["Scheme 4 to 0.1%", ["--scheme", 4]],
      ["Scheme 3 to 0.1%", ["--scheme", 3]],
      ["Scheme 2 to 0.3%", ["--scheme", 2, ...limits(0.003, 180)]],
      ["Scheme 2 to 0.1%", ["--scheme", 2, ...limits(0.001, 180)]],
      ["Scheme 1 to 1%", ["--scheme", 1, ...limits(0.01, 180)]],
      ["Scheme 1 to 0.5%", ["--scheme", 1, ...limits(0.005, 120)]],
    ]),

  days: () =>
    againstRelease(
      "Seeded variations of its load and wind",
      [1, 2, 3, 4, 5].map((seed) => [`Seed ${seed}`, limits(0.001, 180), varied(seed)]),
    ),

  /** These runs are short, so one pair would say little. */
  async pairs() {
    const row = table("Median seconds of five runs to 0.1%, taking turns", [
      "Case",
      "As it is",
      "Without seeds",
      "Without branches",
      "The first release",
    ]);
    for (const [name, change] of [["Scheme 4"], ["Seed 4", varied(4)]]) {
      const ways = [[], ["seeds"], ["branches"]].map((without) => () => exampleDay([], change)(without));
      ways.push(async () => run(released(), await workspace(undefined, change), EXAMPLE_DATE));
      const seconds = ways.map(() => []);
      for (let turn = 0; turn < 5; turn++)
        for (const [k, way] of ways.entries()) seconds[k].push((await way()).seconds);
      row(name, ...seconds.map((each) => each.sort((a, b) => a - b)[2].toFixed(1)));
    }
  },

  async growth() {
    const row = table("A mesh with every trip listed, to 1% or for 120 s", ["Buses", ...ALONE]);
    for (const side of [25, 49, 70, 100]) {
      const dir = await workspace(undefined, (system) => {
        meshOf(side, system);
        withEveryTrip(system);
      });
      row(whole(side ** 2), ...alone(await run(CHECKOUT, dir, EXAMPLE_DATE, ...limits(0.01, 120))));
    }
  },

  async limits() {
    const row = table("At each size limit, to 1% or for 120 s", ["Limit", ...ALONE]);
    for (const [name, change] of Object.entries(LARGEST))
      row(name, ...alone(await run(CHECKOUT, await workspace(undefined, change), EXAMPLE_DATE, ...limits(0.01, 120))));
  },
};

const ON_DATA = {
  async rts() {
    const row = table("RTS-GMLC as imported, to 1% or for 180 s", ["Day", ...ALONE]);
    for (let month = 1; month <= 12; month++) {
      const date = `2020-${String(month).padStart(2, "0")}-15`;
      row(date, ...alone(await run(CHECKOUT, await rts(), date, ...limits(0.01, 180))));
    }
  },

  async outages() {
    const row = table("RTS-GMLC on 2020-07-15, to 1% or for 600 s", ["Trips planned for", ...ALONE]);
    for (const contingencies of [[], "all"]) {
      const dir = await rts((system) => Object.assign(system.network, { contingencies }));
      row(
        contingencies === "all" ? "All" : "None",
        ...alone(await run(CHECKOUT, dir, "2020-07-15", ...limits(0.01, 600))),
      );
    }
  },

  async accelerations() {
    const days = {
      "Scheme 2, 0.3%": exampleDay(["--scheme", 2, ...limits(0.003, 60)]),
      "±30%, 1%": exampleDay(["--wind-error", 0.3, ...limits(0.01, 60)]),
      "RTS-GMLC, 0.5%": async (without) => run(CHECKOUT, await rts(off(without)), "2020-12-15", ...limits(0.005, 60)),
    };
    const row = table("Seconds with one acceleration off, or the gap left after 60", ["Without", ...Object.keys(days)]);
    const inWind = ACCELERATIONS.filter((name) => SPECIAL.every(([special]) => special !== name));
    for (const without of [[], ...inWind.map((name) => [name])]) {
      const cells = [];
      for (const plan of Object.values(days)) {
        const { stoppedBy, seconds, gap } = await plan(without);
        cells.push(stoppedBy === "gap" ? whole(seconds) : percent(gap));
      }
      row(without[0] ?? "nothing", ...cells);
    }
  },

  async special() {
    const row = table("Each on a day of its kind, beside the same without it", ["Acceleration", ...ALONE, ...RIVAL]);
    for (const [name, day, plan] of SPECIAL) {
      const ours = await plan([]);
      row(`${name}: ${day}`, ...alone(ours), ...rival(ours, await plan([name])));
    }
  },

  async pglib() {
    const row = table("pglib-uc's RTS days to 0.1% or for 240 s, beside the plain model", ["Day", ...ALONE, ...RIVAL]);
    for (const { file, lower_bound, best_objective } of referenceRows("pglib-uc")) {
      const ours = await morrow(CHECKOUT, "solve", dataPath("pglib-uc", file), ...limits(0.001, 240));
      // The reference is rounded to whole numbers.
      if (ours.lowerBound > Number(best_objective) + 1 || ours.upperBound < Number(lower_bound) - 1)
        throw new Error(`${file}: bounds miss the reference`);
      // A ratio needs both to finish. Where Morrow does not, the gaps after the same time are compared.
      const seconds = ours.stoppedBy === "gap" ? 900 : ours.seconds;
      const plain = await measure(CHECKOUT, "test/bench/plain-model.ts", dataPath("pglib-uc", file), 0.001, seconds);
      row(file.slice(9, 19), ...alone(ours), ...rival(ours, plain));
    }
  },

  fleets: () =>
    solveEach(
      "pglib-uc's large cases, to 0.1% or for 180 s",
      ["ca-2014-09-01_reserves_3", "ca-2015-03-01_reserves_5", "ferc-2015-01-01_lw", "ferc-2015-07-01_hw"].map(
        (name) => ["pglib-uc", `${name}.json`],
      ),
      0.001,
      180,
    ),

  async networks() {
    const row = table("PGLib-OPF as imported, to 0.1% or for 120 s", ["Case", ...ALONE]);
    for (const name of ["case200_activ", "case240_pserc", "case793_goc"]) {
      const dir = await workspace(["matpower", "--date", EXAMPLE_DATE, dataPath("pglib-opf", `pglib_opf_${name}.m`)]);
      row(name, ...alone(await run(CHECKOUT, dir, EXAMPLE_DATE, ...limits(0.001, 120))));
    }
  },

  async ucjl() {
    const files = (...names) => names.map((name) => ["ucjl", `case${name}-2017-02-01.json.gz`]);
    await solveEach("UnitCommitment.jl's N-1 days, to 0.5% or for 300 s", files("1354pegase"), 0.005, 300);
    await solveEach("The same, to 1% or for 900 s", files("1888rte", "2848rte", "3375wp", "6468rte"), 0.01, 900);
  },
};

const GROUPS = { ...OWN, ...ON_DATA };
const asked = process.argv.slice(2);
const unknown = asked.filter((name) => !Object.hasOwn(GROUPS, name));
if (unknown.length > 0) {
  console.error(`No benchmark is called ${unknown.join(" or ")}. Choose from: ${Object.keys(GROUPS).join(", ")}.`);
  process.exit(2);
}
try {
  for (const name of asked.length > 0 ? asked : ["example"]) {
    if (name in ON_DATA && !hasData) console.log(`\n${name}: skipped; it ${NO_DATA}`);
    else await GROUPS[name]();
  }
} finally {
  rmSync(scratch, { recursive: true });
}
