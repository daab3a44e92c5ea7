import { describe, expect, it } from "vitest";
import { minus, times } from "../../../shared/base/linear/expression.ts";
import { loadSolver } from "../../../shared/base/linear/highs.ts";
import { solveLazily } from "../../../shared/base/linear/lazy.ts";
import { Model } from "../../../shared/base/linear/model.ts";
import { MeritPeriod, Priced } from "../../../shared/planning/accelerations/annealing/merit-period.ts";
import { addResources } from "../../../shared/planning/model/first-stage.ts";
import { AS_STATED } from "../../../shared/planning/model/shortfalls.ts";
import { anneal } from "../../../shared/planning/search/annealing.ts";
import { withMaster } from "../../../shared/planning/search/step.ts";
import { anneals } from "../../../shared/planning/search/strategy.ts";
import { OFF } from "../../../shared/resources/device.ts";
import { timetable } from "../../../shared/resources/thermal/model/timetable.ts";
import { linear } from "../../support/case-parts.ts";
import { unit } from "../../support/days.ts";
import { planDay } from "../../support/plan-day.ts";
import { caseOf } from "../../support/planned.ts";
import { afterFirstGuess, dice, lumpyCase } from "./support.ts";

const solver = await loadSolver();

describe("a timetable", () => {
  const PERIODS = 5;

  it.each([1, 2, 3, 4, 5, 6])("judges every commitment of a unit as the MILP does: seed %i", (seed) => {
    const between = dice(seed);
    const own = unit("G", {
      minMw: 20,
      rampUpMwPerHour: between(15, 90),
      rampDownMwPerHour: between(15, 90),
      startLimitMw: between(20, 60),
      stopLimitMw: between(20, 60),
      minUpHours: between(1, 3),
      minDownHours: between(1, 3),
      fuel: linear(0),
      stopCost: 7,
      startCosts: [
        { afterHoursOff: 0, cost: 100 },
        { afterHoursOff: 3, cost: 250 },
      ],
      initial: seed % 2 ? { on: true, hours: between(1, 3), outputMw: between(20, 100) } : { on: false, hours: 2 },
    });
    const { day } = caseOf({ loadMw: Array(PERIODS).fill(50), units: [own] });
    const costs = new Set();

    for (let bits = 0; bits < 2 ** PERIODS; bits++) {
      const on = Uint8Array.from({ length: PERIODS }, (_, t) => (bits >> t) & 1);
      const model = new Model();
      const options = { accuracy: 1, everyTick: false, allowance: AS_STATED, lines: [] };
      const [{ switching, injection }] = addResources(model, day, [], options).parts[0].devices;
      for (const [t, status] of on.entries()) model.equal(model.variable(status, status), switching.on[t]);
      const least = () => solver.with(model, (session) => session.solve({ integer: { gap: 0 } })).bound;
      const roomMw = new Float64Array(PERIODS);
      const cost = timetable(day, day.units[0]).judge(on, roomMw);
      expect(cost).toBeCloseTo(least(), 6);
      costs.add(cost);
      if (cost === Infinity) continue;
      const mostMw = (t) => -model.minimising(times(-1, minus(injection[t], 20)), least);
      expect([...roomMw]).toEqual(Array.from(on, (status, t) => (status ? expect.closeTo(mostMw(t), 6) : OFF)));
    }
    expect(costs.size).toBeGreaterThan(2);
  });
});

describe("a period by merit order", () => {
  const points = (...pairs) => pairs.map(([mw, cost]) => ({ mw, cost }));
  // A costs 10 and then 30 a MW, and B 20.
  const curves = [points([10, 100], [50, 500], [100, 2000]), points([20, 600], [60, 1400])];
  const priced = (roomMw, changes) => {
    const duty = { leastMw: 100, mostMw: 100, reserveMw: 0, yieldMw: 0, price: 0, ...changes };
    const [period, into] = [new MeritPeriod(curves, duty, 1000), new Priced()];
    period.roomMw.set(roomMw);
    period.price({ steepness: 2, stepMw: 1 }, into);
    return into;
  };

  it("takes the cheapest steps that each unit has room for", () => {
    expect(priced([90, 40])).toMatchObject({ cost: 500 + 1200, energy: 20 });
    expect(priced([90, 10])).toMatchObject({ cost: 1100 + 800, energy: 30 });
    expect(priced([90, OFF])).toMatchObject({ cost: 2000 });
  });

  it("charges for missing reserve, and for minimums that are too high", () => {
    expect(priced([90, 40], { reserveMw: 64 }).cost).toBe(1700 + 1000 * 4 + 2 * 5 ** 2);
    expect(priced([90, 40], { leastMw: 0, mostMw: 21 }).cost).toBe(700 + 2 * 10 ** 2);
  });

  it("counts a unit behind a full line for less", () => {
    // Half of A's power gets through, so its second step costs 60 a MW: A gives 50, and B the other 55.
    const congested = { weights: Float64Array.of(0.5, 1), mw: 80 };
    expect(priced([90, 40], { congested }).cost).toBe(500 + 1300);
  });
});

describe("annealing", () => {
  const nimble = (seed) => lumpyCase(seed, { count: 7, idle: 20, rampMw: 100, overrides: { gap: 1e-4 } });
  const annealed = (day) => {
    const { step, options, start } = afterFirstGuess(solver, day);
    const found = withMaster(step, options, (session, master) => {
      const relaxed = solveLazily(session, master.separate).solution;
      return anneal(step, { options, master, relaxed, settleFor: -Infinity }, start);
    });
    return { start, found };
  };

  it("leads from the first guess to within 0.1% of the bound that the whole search proves", async () => {
    const inputs = nimble(1);
    const { start, found } = annealed(inputs.day);
    const { lowerBound } = (await planDay(inputs)).plan;
    expect(start.cost).toBeGreaterThan(1.01 * lowerBound);
    expect(found.cost).toBeGreaterThan(lowerBound - 0.01);
    expect(found.cost).toBeLessThan(1.001 * lowerBound);
  });

  it("is left to days whose ramps seldom bind", () => {
    expect(anneals(nimble(1).day)).toBe(true);
    expect(anneals(lumpyCase(1, { count: 7, idle: 20 }).day)).toBe(false);
  });
});
