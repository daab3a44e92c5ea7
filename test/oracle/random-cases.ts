import { uniformInt } from "pure-rand/distribution/uniformInt";
import { mersenne } from "pure-rand/generator/mersenne";
import { band, linear, triangle } from "../support/case-parts.ts";
import { unit } from "../support/days.ts";
import { cuttable, shiftable } from "./cases.ts";

export function dice(seed) {
  const generator = mersenne(seed);
  const between = (least, most) => uniformInt(generator, least, most);
  return { between, oneIn: (count) => between(1, count) === 1 };
}

/** Two or three periods, with every first-stage rule switched on at random. Some have no plan without a shortfall. */
export function randomGrid(seed) {
  const { between, oneIn } = dice(seed);
  const farms = oneIn(3) ? ["east", "west"] : ["east"];
  const flexible = oneIn(3);
  const series = (least, most) =>
    Array.from({ length: farms.length === 2 || flexible ? 2 : 3 }, () => between(least, most));

  const randomUnit = (id, bus) => {
    const [minMw, maxMw, on] = [between(0, 40), between(70, 110), !oneIn(3)];
    return unit(id, {
      bus,
      minMw,
      maxMw,
      fuel: linear(between(10, 40), between(0, 200)),
      rampUpMwPerHour: between(10, 60),
      rampDownMwPerHour: between(10, 60),
      startLimitMw: between(minMw + 20, maxMw),
      stopLimitMw: between(minMw, maxMw),
      minUpHours: between(0, 3),
      minDownHours: between(0, 3),
      startCosts: [0, 2].map((afterHoursOff) => ({ afterHoursOff, cost: 100 * afterHoursOff + between(0, 200) })),
      stopCost: between(0, 100),
      reserveUpPerMwh: between(0, 12),
      reserveDownPerMwh: between(0, 12),
      deepPeak: minMw > 20 && oneIn(2) ? { minMw: minMw - 15, extraCoalPerMwh: between(1, 6) } : undefined,
      initial: { on, hours: between(1, 4), outputMw: on && oneIn(2) ? between(minMw, 60) : undefined },
    });
  };
  const kinds = [
    cuttable("A", "curtailable", between(10, 30), "c"),
    cuttable("B", "reserve", between(2, 12), "c"),
    shiftable("01:00", "c"),
  ];
  return {
    network: triangle({ ratingMw: between(50, 90), shiftDegrees: between(-1, 1) }),
    loadMw: series(85, 115),
    wind: Object.fromEntries(farms.map((id) => [id, band(series(10, 25), between(3, 18))])),
    windFarms: farms.map((id, index) => ({ id, bus: "ab"[index], capacityMw: 100 })),
    units: [randomUnit("G1", "a"), randomUnit("G2", oneIn(2) ? "b" : "c")],
    aggregators: flexible ? [kinds[between(0, 2)]] : [],
    reserve: { upShareOfLoad: between(0, 8) / 100, downShareOfLoad: between(0, 4) / 100 },
    penalties: { sheddingPerMwh: oneIn(3) ? 60 : 1000, curtailmentPerMwh: between(0, 120) },
    overrides: {
      recourse: oneIn(4) ? "causal" : "foresight",
      budgetPeriods: oneIn(3) ? between(0, 2) : undefined,
      plannedCurtailment: oneIn(4),
    },
  };
}

/**
 * Six periods of one unit between a cheaper and a dearer one, with no wind. That is long enough for the tightened rows,
 * which tie minimum times to start limits, stop limits and ramps, to cut off a valid schedule if they are wrong.
 */
export function randomFleet(seed) {
  const { between, oneIn } = dice(seed);
  const periodMinutes = oneIn(3) ? 30 : 60;
  const time = (t) => new Date(Date.UTC(2026, 0, 15, 0, t * periodMinutes)).toISOString();
  const [minMw, on, outage] = [between(10, 40), oneIn(2), between(0, 5)];
  const filler = { mustRun: true, reserveUpPerMwh: 40, reserveDownPerMwh: 10 };
  return {
    periodMinutes,
    rampRule: oneIn(2) ? "paper" : "pglib-uc",
    loadMw: Array.from({ length: 6 }, () => (oneIn(2) ? between(45, 70) : between(90, 170))),
    reserve: { upShareOfLoad: between(0, 20) / 100, downShareOfLoad: between(0, 10) / 100 },
    units: [
      unit("G", {
        minMw,
        fuel: linear(between(15, 40), between(0, 900)),
        rampUpMwPerHour: between(10, 100),
        rampDownMwPerHour: between(10, 100),
        startLimitMw: oneIn(3) ? minMw : between(minMw, 110),
        stopLimitMw: oneIn(3) ? minMw : between(minMw, 110),
        minUpHours: between(0, 8) / 2,
        minDownHours: between(0, 5) / 2,
        startCosts: [1, 2, 4].map((afterHoursOff) => ({ afterHoursOff, cost: 60 * afterHoursOff + between(0, 60) })),
        stopCost: between(0, 50),
        mustRun: oneIn(6),
        outages: oneIn(3) ? [{ from: time(outage), to: time(outage + between(1, 2)) }] : [],
        initial: { on, hours: between(1, 8) / 2, outputMw: on && !oneIn(3) ? between(minMw, 80) : undefined },
      }),
      unit("cheap", { ...filler, maxMw: 60 }),
      unit("dear", { ...filler, maxMw: 300, fuel: linear(60) }),
    ],
  };
}

/** Four buses in two loops, with unequal reactances, a parallel circuit and a phase shifter. */
function mesh({ between, oneIn }, [least, most]) {
  const branch = (id, from, to, more) => ({
    id,
    from,
    to,
    reactancePu: between(2, 40) / 100,
    ratingMw: oneIn(3) ? 0 : between(least, most),
    ...more,
  });
  return {
    buses: [
      { id: "a" },
      { id: "b", loadShare: between(0, 1) },
      { id: "c", loadShare: 3 },
      { id: "d", loadShare: between(0, 1) },
    ],
    branches: [
      branch("a-b", "a", "b"),
      branch("a-c", "a", "c"),
      branch("a-c#2", "a", "c", { tap: 1.05 }),
      branch("b-c", "b", "c", { shiftDegrees: between(-1, 1) }),
      branch("c-d", "c", "d"),
      branch("d-b", "d", "b"),
    ],
  };
}

const hour = (t) => new Date(Date.UTC(2026, 0, 15, 0, 60 * t)).toISOString();

/** `randomGrid` on a mesh whose lines are often too weak for the day, with a farm that has no wind among the others. */
export function randomMesh(seed) {
  const die = dice(5000 + seed);
  const grid = randomGrid(seed);
  // The brute force writes out the network for each corner and each outage, so the rest is kept small.
  const two = (series) => series.slice(0, 2);
  const [[id, farm]] = Object.entries(grid.wind);
  const plain = grid.aggregators.length === 0 && grid.overrides.budgetPeriods === undefined;
  return {
    ...grid,
    network: { ...mesh(die, [12, 60]), contingencies: plain && die.oneIn(2) ? "all" : [] },
    loadMw: two(grid.loadMw).map((mw) => (die.oneIn(5) ? mw * [0.4, 1.9][die.between(0, 1)] : mw)),
    wind: { [id]: band(two(farm.forecastMw), die.between(3, 18)), calm: band([0, 0], 0) },
    windFarms: [grid.windFarms[0], { id: "calm", bus: "d", capacityMw: 100 }],
  };
}

/** Two periods of a small utility, with each thing that a utility may have switched on at random. */
export function randomUtility(seed) {
  const die = dice(9000 + seed);
  const { between, oneIn } = die;
  const periodMinutes = oneIn(4) ? 15 : 60;
  const perHour = 60 / periodMinutes;
  const series = {};
  const changing = (least, most) => {
    if (!oneIn(3)) return between(least, most);
    const name = `column ${Object.keys(series).length}`;
    series[name] = [between(least, most), between(least, most)];
    return { series: name };
  };
  const bus = () => "abcd"[between(0, 3)];
  const outages = () => (oneIn(6) ? [{ from: hour(between(0, 1)), to: hour(between(2, 3)) }] : []);
  const sometimes = (count, make) => (oneIn(count) ? [make()] : []);
  const randomUnit = (id) =>
    unit(id, {
      bus: bus(),
      minMw: oneIn(6) ? -15 : changing(5, 35),
      maxMw: changing(60, 110),
      fuel: oneIn(2)
        ? {
            kind: "heatRate",
            fuel: "gas",
            points: [
              { mw: -15, gjPerHour: between(0, 30) },
              { mw: 110, gjPerHour: between(500, 900) },
            ],
          }
        : linear(changing(10, 50), between(0, 200)),
      rampUpMwPerHour: changing(20 * perHour, 70 * perHour),
      rampDownMwPerHour: changing(20 * perHour, 70 * perHour),
      minDownHours: between(0, 2) / perHour,
      startCosts: [{ afterHoursOff: 0, cost: changing(0, 300) }],
      reserveUpPerMwh: changing(0, 12),
      reserveDownPerMwh: between(0, 12),
      fastStart: oneIn(2),
      energyLimitMwh: oneIn(4) ? between(80, 150) / perHour : undefined,
      initial: oneIn(3)
        ? { on: false, hours: between(0, 3) }
        : { on: true, hours: 5, outputMw: oneIn(2) ? between(35, 60) : undefined },
    });
  const largestUnit = oneIn(5);
  const { buses, branches } = mesh(die, [35, 90]);
  if (oneIn(5)) branches[0].reactancePu = 0;
  branches[1] = {
    ...branches[1],
    ratingMw: changing(35, 90),
    emergencyRatingMw: changing(60, 110),
    outages: outages(),
  };
  // Bus d becomes an island for a period.
  if (!largestUnit && oneIn(4))
    for (const k of [4, 5]) branches[k].outages = [{ from: hour(periodMinutes / 60), to: hour(3) }];
  return {
    formatVersion: 2,
    periodMinutes,
    series,
    fuels: { gas: { pricePerGj: changing(2, 7) } },
    loadMw: [between(60, 125), between(60, 125)],
    wind: { W: band([between(15, 40), between(15, 40)], between(3, 18)) },
    windFarms: [{ id: "W", bus: bus(), capacityMw: 100 }],
    units: [randomUnit("G1"), randomUnit("G2")],
    storage: sometimes(2, () => ({
      id: "S",
      bus: bus(),
      capacityMwh: changing(30, 50),
      minMwh: between(0, 5),
      initialMwh: between(8, 30),
      endMwh: oneIn(2) ? between(5, 25) : undefined,
      chargeMw: changing(5, 30),
      dischargeMw: changing(5, 30),
      chargeEfficiency: between(7, 10) / 10,
      dischargeEfficiency: between(7, 10) / 10,
      lossPerHour: between(0, 3) / 100,
      cyclePerMwh: between(0, 4),
      outages: outages(),
    })),
    ties: sometimes(2, () => ({
      id: "T",
      bus: bus(),
      importMw: changing(0, 40),
      exportMw: changing(0, 30),
      pricePerMwh: changing(-20, 70),
      outages: outages(),
    })),
    network: {
      buses,
      branches,
      links: sometimes(3, () => ({ id: "L", from: "a", to: "d", ratingMw: changing(5, 30), outages: outages() })),
      interfaces: sometimes(3, () => ({
        id: "I",
        branches: { "a-c": 1, "b-c": 0.5 },
        minMw: -10,
        maxMw: changing(25, 60),
      })),
      contingencies: oneIn(4) ? "all" : [],
    },
    reserve: {
      upMw: changing(0, 15),
      downMw: between(0, 5),
      largestUnit,
      zones: sometimes(3, () => ({ buses: ["a", "c"], upMw: between(1, 10) })),
    },
    penalties: { sheddingPerMwh: oneIn(3) ? 90 : 1000, curtailmentPerMwh: between(0, 120) },
    overrides: {
      recourse: oneIn(2) ? "causal" : "foresight",
      budgetPeriods: oneIn(5) ? 1 : undefined,
      plannedCurtailment: !oneIn(3),
    },
  };
}

/** The same problem, with enough units on outage for the search to take it for a large fleet: 20, or 100 to be sifted. */
export function asLargeFleet(fields, length) {
  const outages = [{ from: hour(0), to: hour(24) }];
  const idle = Array.from({ length }, (_, k) => unit(`idle ${k}`, { outages, initial: { on: false, hours: 9 } }));
  return { ...fields, units: [...fields.units, ...idle] };
}

/** `randomUtility` planned for the mean cost, with solar, and at times with a look-ahead, a history or a second farm. */
export function randomOutlook(seed) {
  const { between, oneIn } = dice(12_000 + seed);
  const utility = randomUtility(1000 + seed);
  const twoFarms = utility.storage.length === 0 && oneIn(2);
  const wind = { ...utility.wind, ...(twoFarms && { V: band([between(10, 25), between(10, 25)], between(3, 10)) }) };
  const [bias, spread] = [between(-3, 3), between(10, 30)];
  const totalMw = (share) =>
    [0, 1].map((t) => Object.values(wind).reduce((mw, farm) => mw + farm.forecastMw[t], bias + spread * (share - 0.5)));
  return {
    ...utility,
    wind,
    windFarms: [...utility.windFarms, ...(twoFarms ? [{ id: "V", bus: "c", capacityMw: 100 }] : [])],
    network: { ...utility.network, contingencies: [] },
    renewables: [{ id: "solar", bus: "b", capacityMw: 30 }],
    renewablesMw: { solar: [between(0, 30), between(0, 30)] },
    history: twoFarms || oneIn(2) ? { coverage: 0.9, totalMw, pathsMw: [] } : undefined,
    lookAheadPeriods: between(0, 1),
    overrides: {
      ...utility.overrides,
      objective: "expected",
      budgetPeriods: twoFarms ? undefined : utility.overrides.budgetPeriods,
    },
  };
}

/** A mesh whose load, at two buses, is uncertain, as is a solar plant that may be must-take. */
export function randomWeather(seed) {
  const { between, oneIn } = dice(15_000 + seed);
  const grid = randomMesh(2000 + seed);
  const [[id, farm]] = Object.entries(grid.wind);
  const buses = grid.network.buses.map((bus) => (bus.id === "b" ? { ...bus, loadShare: 0.4 } : bus));
  const windy = oneIn(2);
  return {
    ...grid,
    network: { ...grid.network, buses, contingencies: [] },
    aggregators: [],
    // The brute force prices a path on one straight line, so it cannot follow a unit into its deep range.
    units: grid.units.map((each) => ({ ...each, deepPeak: undefined })),
    wind: { [id]: band(farm.forecastMw, 0) },
    windFarms: [grid.windFarms[0]],
    ...(!windy && { wind: {}, windFarms: [] }),
    renewables: [{ id: "solar", bus: "d", capacityMw: 40, mustTake: oneIn(2), forecastError: between(2, 6) / 10 }],
    renewablesMw: { solar: [0, between(10, 35)] },
    uncertainLoads: [{ id: "load", forecastError: between(2, 25) / 100 }],
    overrides: { ...grid.overrides, budgetPeriods: undefined, objective: oneIn(2) ? "expected" : "worst-case" },
  };
}
