import { describe, expect, it } from "vitest";
import { loadSolver } from "../../../shared/base/linear/highs.ts";
import { redispatchPaths } from "../../../shared/planning/recourse/replay.ts";
import { band, linear, OFF, ramps, startCost } from "../../support/case-parts.ts";
import { unit } from "../../support/days.ts";
import { outage, priced } from "../../support/features.ts";
import { planned } from "../../support/planned.ts";
import { readValue } from "../../support/workspace.ts";
import { fixture } from "../../support/workspaces.ts";

const listed = ({ shortfalls }) => shortfalls.map(({ kind, place, mw }) => [kind, place, Number(mw.toFixed(3))]);

it("does not unload a line with wind from a farm that has none", async () => {
  const system = await readValue(await fixture("cases/phantom-wind"), "system.json");
  system.windFarms[0].capacityMw = 200;
  const wind = { W: { forecastMw: [50], lowMw: [40], highMw: [170] }, calm: { forecastMw: [0] } };
  const { plan } = await planned({ ...system, loadMw: [145], wind });
  // The line lets G give 100 MW, so 40 MW of wind leave 5 MW to shed.
  expect(plan).toMatchObject({ status: "optimal", upperBound: expect.closeTo(95 * 10 + 5 * 1000, 1) });
});

it("calls no type B load off a bus whose load is wholly unserved", async () => {
  // Nothing may be sent to b, but a call there would act as a generator, and send power out.
  const fields = {
    loadMw: [100],
    wind: { W: band([20], 20) },
    units: [priced("G", 10, { maxMw: 30 })],
    network: {
      buses: [
        { id: "a", loadShare: 1 },
        { id: "b", loadShare: 1 },
      ],
      branches: [{ id: "a-b", from: "a", to: "b", reactancePu: 0.1 }],
      interfaces: [{ id: "into b", branches: { "a-b": 2 }, maxMw: 0 }],
    },
    aggregators: [
      { id: "B", kind: "reserve", bus: "b", baselineShareOfLoad: 0.2, fixedOffer: { pricePerMwh: 1, share: 1 } },
    ],
    overrides: { scheme: 3 },
  };
  const { day, plan } = await planned(fields);
  expect(listed(plan)).toEqual([["unservedLoad", "b", 50]]);
  expect(plan.costs.worstCaseRisk).toBeCloseTo(20 * 1000, 0);

  const held = { ...plan, aggregators: [{ ...plan.aggregators[0], quantityMw: [20] }] };
  for (const mode of ["foresight", "causal"])
    expect(redispatchPaths(await loadSolver(), day, held, [[[0]]], mode)[0].cost).toBeCloseTo(20 * 1000, 0);
});

it("starts a fast-start unit in a replay when the wind fails", async () => {
  const units = [priced("G", 10, { maxMw: 60 }), priced("peaker", 50, { minMw: 10, fastStart: true, ...OFF })];
  const { day, plan } = await planned({ formatVersion: 2, loadMw: [100], wind: { W: band([40], 20) }, units });
  expect(plan.units[1].on).toEqual([false]);
  const [{ unitOutputMw, cost }] = redispatchPaths(await loadSolver(), day, plan, [[[20]]], "causal");
  expect([unitOutputMw[1][0], cost]).toEqual([expect.closeTo(20, 3), expect.closeTo(0, 1)]);
});

describe("a unit whose outage begins at 01:00", () => {
  const notesFrom = async (outputMw) => {
    const limits = { minMw: 20, ...ramps(30), initial: { on: true, hours: 9, outputMw }, ...outage(1, 2) };
    const { plan } = await planned({ loadMw: [90, 90], units: [priced("G", 10, limits), priced("spare", 50)] });
    return plan.notes.join("\n");
  };

  it("has its stop limit waived, with a warning, if it cannot ramp down in time", async () => {
    expect(await notesFrom(100)).toMatch(/^Warning: the stop limit of unit "G" is waived.*90\.0 MW to 0 at .*T01:00/m);
  });

  it("keeps to it if it can", async () => {
    expect(await notesFrom(50)).not.toMatch(/waived/);
  });
});

describe("no load is left unserved for the sake of reserve", () => {
  it("when a MW of it would count in the system and in two zones", async () => {
    const zones = ["region", "town"].map((id) => ({ id, buses: ["a"], upMw: 10 }));
    const { plan } = await planned({ loadMw: [100], units: [priced("G", 10)], reserve: { upMw: 10, zones } });
    expect(listed(plan)).toEqual(["system", "region", "town"].map((place) => ["reserveUp", place, 10]));
  });

  it("when the unit that could serve it has nothing to cover its loss", async () => {
    const { plan } = await planned({
      loadMw: [13],
      ties: [{ id: "T", bus: "a", importMw: 12, exportMw: 0, pricePerMwh: 5 }],
      units: [priced("diesel", 200, { minMw: 4, ...OFF })],
      reserve: { largestUnit: true },
    });
    expect(listed(plan)).toEqual([["reserveUp", "system", 4]]);
  });
});

it("starts a second unit where yesterday's rounded output leaves the first a hair short", async () => {
  const units = [
    unit("cheap", { fuel: linear(10), ...ramps(10), initial: { on: true, hours: 9, outputMw: 49.9999995 } }),
    unit("near", { minMw: 5, fuel: linear(20), ...startCost(100), ...OFF }),
    unit("far", { minMw: 5, fuel: linear(19), ...startCost(900), ...OFF }),
  ];
  const { plan } = await planned({ units, loadMw: [60, 60], overrides: { without: ["staging", "cuts"] } });
  expect([plan.stoppedBy, plan.upperBound]).toEqual(["gap", expect.closeTo(115 * 10 + 5 * 20 + 100, 2)]);
});
