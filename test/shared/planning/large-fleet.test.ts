import { describe, expect, it, onTestFinished, vi } from "vitest";
import { loadSolver } from "../../../shared/base/linear/highs.ts";
import { guessCommitments } from "../../../shared/planning/accelerations/first-guess.ts";
import { sift } from "../../../shared/planning/accelerations/sifting.ts";
import { solveMaster } from "../../../shared/planning/search/master.ts";
import { buildMaster } from "../../../shared/planning/search/master-problem.ts";
import { startSearch } from "../../../shared/planning/search/state.ts";
import { solveSubproblem } from "../../../shared/planning/search/subproblem.ts";
import { selfSchedule } from "../../../shared/resources/thermal/model/self-schedule.ts";
import { asLargeFleet, dice } from "../../oracle/random-cases.ts";
import { linear, ramps, startCost, triangle } from "../../support/case-parts.ts";
import { unit } from "../../support/days.ts";
import { planDay } from "../../support/plan-day.ts";
import { caseOf, planned } from "../../support/planned.ts";

const solver = await loadSolver();

/** Thirty units, the cheap ones behind a line that the auction cannot see. */
function fleet(seed, overrides = {}, idle = 0) {
  const { between, oneIn } = dice(seed);
  const units = Array.from({ length: 30 }, (_, k) =>
    unit(`G${k}`, {
      bus: k < 12 ? "a" : "bc"[k % 2],
      minMw: between(20, 40),
      ...ramps(between(30, 80)),
      startLimitMw: 60,
      stopLimitMw: 60,
      minUpHours: between(1, 3),
      minDownHours: between(1, 3),
      fuel: linear(10 + 2 * k, between(50, 400)),
      ...startCost(between(0, 900)),
      initial: { on: oneIn(2), hours: 9 },
    }),
  );
  const loadMw = Array.from({ length: 8 }, (_, t) => 700 + 60 * t + between(0, 150));
  return caseOf({
    ...asLargeFleet({ units }, idle),
    loadMw,
    network: triangle({ ratingMw: 350 }),
    reserve: { upShareOfLoad: 0.05 },
    overrides,
  });
}

describe("sifting", () => {
  it.each([1, 2, 3, 4])("bounds the whole relaxation from below at every stage, and ends at it: seed %i", (seed) => {
    const { day } = fleet(seed, { without: ["cuts"] });
    const known = day.units.map(() => day.periods.map(() => false));
    const relaxed = (work) => {
      const master = buildMaster(day, [], startSearch(day), { riskModel: "scenarios" });
      return solver.with(master.model, (session) => work(session, master));
    };
    const whole = relaxed((session, { separate }) => {
      for (;;) {
        const { solution } = session.solve();
        if (separate(solution.values) === 0) return solution.objective;
      }
    });
    const sifted = (share, start) =>
      relaxed((_, master) => sift(solver, day, master, { known: start, freed: [], share, deadline: Infinity }));
    for (const start of [known, guessCommitments(day, true)[0]]) {
      expect(sifted(Infinity, start).bound).toBeLessThanOrEqual(whole + 1e-4);
      expect(sifted(1e-9, start).bound).toBeCloseTo(whole, 2);
    }
    expect(sifted(Infinity, known).solution.objective).toBeGreaterThanOrEqual(whole - 1e-4);
  });

  it("goes on in the next round from where a step's end cut it short", () => {
    const { day } = fleet(1, { gap: 0.01 }, 80);
    const clock = { elapsedSeconds: 0, stepSeconds: 100 };
    const round = (own, state) => solveSubproblem(solver, day, [], solveMaster(own, day, [], state, clock), clock);
    const first = round(solver, startSearch(day));

    // The step's time runs out as the first held units are priced, which is the second model that it solves.
    let [now, models] = [0, 0];
    const spy = vi.spyOn(performance, "now").mockImplementation(() => now);
    onTestFinished(() => spy.mockRestore());
    const hurried = {
      ...solver,
      with(model, work) {
        const result = solver.with(model, work);
        if (++models === 1) now = 90_000;
        return result;
      },
    };
    const cut = round(hurried, first);
    expect(cut.moves.at(-1)).toMatchObject({ move: "sketch", cut: true });
    expect([cut.freed.length > 0, cut.lines.length > 0]).toEqual([true, true]);
    const resumed = round(solver, cut);
    expect(resumed.moves.at(-1)).toMatchObject({ move: "sketch", cut: false });
    expect(resumed.freed.slice(0, cut.freed.length)).toEqual(cut.freed);
    expect(new Set(resumed.freed.map(String)).size).toBe(resumed.freed.length);
    expect(resumed.best.upperBound).toBeLessThan(first.best.upperBound);
  });
});

it("a unit's self-schedule is the cheapest that keeps its minimum times", () => {
  for (let seed = 0; seed < 40; seed++) {
    const { between, oneIn } = dice(seed);
    const [minUpHours, minDownHours, wasOn] = [between(1, 4), between(1, 4), oneIn(2)];
    const own = { minUpHours, minDownHours, stopCost: 7, ...startCost(20), initial: { on: wasOn, hours: 9 } };
    const { day } = caseOf({ units: [unit("G", own)], loadMw: Array(8).fill(1) });
    const netCost = Float64Array.from(day.periods, () => between(-40, 40));
    const costOf = (on) =>
      on.reduce((cost, now, t) => {
        const switches = now !== (on[t - 1] ?? wasOn);
        if (switches && on.slice(t, t + (now ? minUpHours : minDownHours)).includes(!now)) return Infinity;
        return cost + (now ? netCost[t] : 0) + (switches ? (now ? 20 : 7) : 0);
      }, 0);
    const all = Array.from({ length: 256 }, (_, bits) => day.periods.map((_, t) => ((bits >> t) & 1) === 1));
    expect(costOf(selfSchedule(day, day.units[0])(netCost)), `seed ${seed}`).toBe(Math.min(...all.map(costOf)));
  }
});

describe("periods that only ramps tie together", () => {
  const units = (changes) => [
    unit("big", { minMw: 60, fuel: linear(10, 500), startLimitMw: 100, stopLimitMw: 100, ...changes }),
    unit("small", { fuel: linear(30) }),
  ];

  it("are proved one at a time", async () => {
    const { plan } = await planned({ units: units(), loadMw: [40, 90, 40, 90, 130] });
    expect(plan.lowerBound).toBeCloseTo(2 * 1200 + 2 * 1400 + (1500 + 900), 2);
    expect(plan.rounds.length).toBeLessThanOrEqual(2);
  });

  it("still keep their ramps", async () => {
    const { plan } = await planned({ units: units(ramps(10)), loadMw: [60, 100] });
    expect(plan).toMatchObject({ stoppedBy: "gap", upperBound: expect.closeTo(1100 + 1200 + 900, 2) });
  });
});

it("gives the same plan and bounds however slowly the clock runs", async () => {
  const runAt = async (msPerLook) => {
    let now = 0;
    const spy = vi.spyOn(performance, "now").mockImplementation(() => (now += msPerLook));
    const { plan } = await planDay(fleet(2, { gap: 0.01 })).finally(() => spy.mockRestore());
    return { ...plan, rounds: plan.rounds.map(({ seconds: _, ...round }) => round) };
  };
  const quick = await runAt(0.001);
  expect(quick.stoppedBy).toBe("gap");
  expect(await runAt(20)).toEqual(quick);
});

it("does not watch every outage of a line whose overload it has admitted", async () => {
  const twins = Array.from({ length: 12 }, (_, k) => ({ id: `T${k}`, from: "b", to: "c", reactancePu: 0.1 }));
  const network = {
    buses: [{ id: "a" }, { id: "b" }, { id: "c", loadShare: 1 }],
    branches: [{ id: "only", from: "a", to: "b", reactancePu: 0.1, ratingMw: 100, emergencyRatingMw: 60 }, ...twins],
    contingencies: "all",
  };
  const { plan, state } = await planDay(caseOf({ units: [unit("G")], loadMw: [80], network }));
  expect(plan.shortfalls).toMatchObject([{ kind: "outageOverload", place: "only", mw: expect.closeTo(20, 4) }]);
  expect(state.lines.length).toBeLessThan(4);
});
