import { uniformInt } from "pure-rand/distribution/uniformInt";
import { mersenne } from "pure-rand/generator/mersenne";
import { asLargeFleet } from "../../oracle/random-cases.ts";
import { band, linear, ramps, reservePrice, startCost, triangle } from "../../support/case-parts.ts";
import { smallCase, unit } from "../../support/days.ts";
import { caseOf } from "../../support/planned.ts";

export function dice(seed) {
  const generator = mersenne(seed);
  return (least, most) => uniformInt(generator, least, most);
}

/** Slow units behind a tight line, under a band too wide for them. */
export function windyCase(seed, { periods, farms, overrides = {} }) {
  const between = dice(seed);
  const series = (least, most) => Array.from({ length: periods }, () => between(least, most));
  const ids = ["east", "west"].slice(0, farms);
  const slow = (id, bus) =>
    unit(id, {
      ...{ bus, minMw: between(0, 15), maxMw: 110, mustRun: true, fuel: linear(between(10, 40)) },
      ...ramps(between(10, 22)),
      ...reservePrice(between(1, 40)),
    });
  return smallCase({
    network: triangle({ ratingMw: between(55, 75) }),
    loadMw: series(100, 112),
    wind: Object.fromEntries(ids.map((id) => [id, band(series(22, 28), between(8, 22))])),
    windFarms: ids.map((id, k) => ({ id, bus: "ab"[k], capacityMw: 100 })),
    units: [slow("G1", "a"), slow("G2", "bc"[between(0, 1)])],
    penalties: { sheddingPerMwh: [90, 1000][between(0, 1)], curtailmentPerMwh: between(20, 120) },
    overrides,
  });
}

/** Every path through the band's corners, or with a budget, through its corners and its forecast. */
export function cornerPaths(day) {
  const budget = day.budgetPeriods ?? Infinity;
  const sides = budget === Infinity ? ["lowMw", "highMw"] : ["lowMw", "forecastMw", "highMw"];
  const product = (lists) =>
    lists.reduce((all, list) => all.flatMap((head) => list.map((item) => [...head, item])), [[]]);
  return product(
    day.windFarms.map((farm) =>
      product(day.periods.map((_, t) => sides.map((side) => farm[side][t]))).filter(
        (path) => path.filter((mw, t) => mw !== farm.forecastMw[t]).length <= budget,
      ),
    ),
  );
}

/** Lumpy units that are dear to start, so that the relaxation is weak and the commitment takes some search. */
export function lumpyCase(seed, { count, idle = 0, windy, overrides }) {
  const between = dice(seed);
  const units = Array.from({ length: count }, (_, k) =>
    unit(`G${k}`, {
      bus: "abc"[k % 3],
      minMw: between(35, 55),
      maxMw: between(70, 120),
      ...ramps(between(25, 60)),
      ...reservePrice(between(1, 6)),
      startLimitMw: 60,
      stopLimitMw: 60,
      minUpHours: between(1, 3),
      minDownHours: between(1, 3),
      fuel: linear(between(18, 24), between(300, 700)),
      ...startCost(between(200, 900)),
      initial: { on: k < 3, hours: 9 },
    }),
  );
  const wind = {
    W: band(
      Array.from({ length: 5 }, () => between(30, 50)),
      25,
    ),
  };
  return caseOf({
    ...asLargeFleet({ units }, idle),
    loadMw: Array.from({ length: 5 }, (_, t) => 230 + 35 * t + between(0, 60)),
    network: triangle({ ratingMw: 130 }),
    reserve: { upShareOfLoad: 0.1 },
    ...(windy && { wind, windFarms: [{ id: "W", bus: "a", capacityMw: 100 }] }),
    overrides,
  });
}

/** A day whose peak needs every unit, between two valleys that cannot hold them all. */
export function twoValleys(seed, { windy, overrides }) {
  const between = dice(seed);
  const units = Array.from({ length: 5 }, (_, k) =>
    unit(`G${k}`, {
      minMw: between(50, 60),
      maxMw: 100,
      ...ramps(between(18, 30)),
      ...reservePrice(between(1, 6)),
      startLimitMw: 60,
      stopLimitMw: 60,
      minUpHours: 2,
      minDownHours: 2,
      fuel: linear(between(18, 30), between(200, 500)),
      ...startCost(between(200, 900)),
      initial: { on: k < 4, hours: 9 },
    }),
  );
  const morning = [260, 250, 290, 340, 390, 430, 430, 430, 430];
  const loadMw = [...morning, ...morning.toReversed()].map((mw) => mw + between(0, 20));
  const wind = {
    W: band(
      loadMw.map(() => 25),
      20,
    ),
  };
  return caseOf({
    units,
    loadMw,
    ...(windy && { wind, windFarms: [{ id: "W", bus: "a", capacityMw: 100 }] }),
    overrides,
  });
}
