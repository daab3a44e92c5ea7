/** The example, grown to each of the planner's size limits. Each changes system.json and its workspace's forecasts. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { SIZE_LIMITS } from "../../shared/planning/size.ts";
import { EXAMPLE_DATE } from "../support/days.ts";

const PERIODS = 96;

function rewrite(dir, kind, headings, valuesOf) {
  const file = join(dir, `forecasts/${EXAMPLE_DATE}/${kind}.csv`);
  const rows = readFileSync(file, "utf8").trim().split("\n").slice(1);
  const lines = rows.map((row) => row.split(",")).map(([time, mw]) => [time, ...valuesOf(Number(mw))]);
  writeFileSync(file, [["time", ...headings], ...lines].join("\n"));
}

/** Copies of the fleet, each a little dearer than the last, with load, wind and ratings to match. */
function fleetOf(count, system, dir) {
  const own = system.units;
  const times = count / own.length;
  system.units = Array.from({ length: count }, (_, k) => {
    const unit = own[k % own.length];
    return { ...unit, id: `U${k}`, fuel: { ...unit.fuel, perMwh: unit.fuel.perMwh * (1 + k / (10 * count)) } };
  });
  system.aggregators = [];
  system.windFarms[0].capacityMw *= times;
  for (const branch of system.network.branches) branch.ratingMw *= times;
  rewrite(dir, "load", ["load"], (mw) => [mw * times]);
  rewrite(dir, "wind", ["W1"], (mw) => [mw * times]);
}

/** A square mesh with the load spread evenly, and the fleet far apart on its diagonal. */
export function meshOf(side, system) {
  const buses = Array.from({ length: side * side }, (_, k) => ({ id: `b${k}`, loadShare: 1 }));
  const branches = buses.flatMap(({ id }, k) =>
    [(k + 1) % side === 0 ? -1 : k + 1, k % 3 === 0 ? k + side : -1].flatMap((to) =>
      buses[to] ? { id: `${k}-${to}`, from: id, to: `b${to}`, reactancePu: 0.01, ratingMw: 600 } : [],
    ),
  );
  for (const [k, each] of [...system.units, ...system.windFarms].entries())
    each.bus = `b${Math.floor(((9 * k + 6) * side) / 100) * (side + 1)}`;
  Object.assign(system, { network: { buses, branches }, aggregators: [], periodMinutes: 60 });
}

export function withEveryTrip({ network }) {
  for (const branch of network.branches) branch.emergencyRatingMw = 1.5 * branch.ratingMw;
  network.contingencies = "all";
}

export const LARGEST = {
  "Units × periods, without"(system, dir) {
    fleetOf(Math.floor(SIZE_LIMITS.certainUnitPeriods / PERIODS), system, dir);
    system.windFarms = [];
    rewrite(dir, "load", ["load"], (mw) => [0.85 * mw]);
  },

  Buses: (system) => meshOf(Math.sqrt(SIZE_LIMITS.buses), system),

  Farms(system, dir) {
    const [{ capacityMw }] = system.windFarms;
    const { buses } = system.network;
    system.windFarms = Array.from({ length: SIZE_LIMITS.farms }, (_, k) => ({
      id: `W${k + 1}`,
      bus: buses[k % buses.length].id,
      capacityMw: capacityMw / SIZE_LIMITS.farms,
    }));
    const ids = system.windFarms.map(({ id }) => id);
    rewrite(dir, "wind", ids, (mw) => ids.map(() => mw / ids.length));
  },

  "Units × periods, with a band": (system, dir) =>
    fleetOf(Math.floor(SIZE_LIMITS.robustUnitPeriods / PERIODS), system, dir),
};
