import { expect, it, onTestFinished } from "vitest";
import { loadSolver } from "../../../shared/base/linear/highs.ts";
import { resuming } from "../../../shared/base/linear/resume.ts";
import { solveMaster } from "../../../shared/planning/search/master.ts";
import { buildMaster } from "../../../shared/planning/search/master-problem.ts";
import { searchStateSchema, startSearch } from "../../../shared/planning/search/state.ts";
import { dice } from "../../oracle/random-cases.ts";
import { linear, ramps } from "../../support/case-parts.ts";
import { unit } from "../../support/days.ts";
import { caseOf } from "../../support/planned.ts";

const solver = await loadSolver();
const { between } = dice(1);
const units = Array.from({ length: 150 }, (_, k) =>
  unit(`G${k}`, { mustRun: true, ...ramps(between(3, 9)), fuel: { ...linear(between(10, 60)), perMw2h: 0.1 } }),
);
const { day } = caseOf({ units, loadMw: Array.from({ length: 24 }, (_, t) => 7000 + 2000 * Math.sin(t / 4)) });

/** A millisecond passes whenever the clock is read, by HiGHS too, so a deadline falls at the same pivot on any machine. */
function tickTheClock() {
  let now = 0;
  const real = performance.now;
  performance.now = () => ++now;
  onTestFinished(() => {
    performance.now = real;
  });
}

it("a solve that is cut short again and again ends at the optimum", () => {
  tickTheClock();
  const { model } = buildMaster(day, [], startSearch(day), { riskModel: "scenarios", coarse: true });
  const attempt = (earlier, ticks) => {
    const kept = [];
    const outcome = resuming(solver, earlier, (cut) => kept.push(cut)).with(model, (session) =>
      session.solve({ deadline: performance.now() + ticks }),
    );
    return { ...outcome, unfinished: kept[0] };
  };
  const whole = attempt(undefined, Infinity);
  const parts = [attempt(undefined, 2000)];
  while (parts.at(-1).unfinished && parts.length < 500) parts.push(attempt(parts.at(-1).unfinished, 2000));
  const last = parts.at(-1);
  expect(parts.length).toBeGreaterThan(2);
  expect(last.bound).toBeCloseTo(whole.bound, 2);
});

it("the search hands such a solve to its next round, through the store", () => {
  tickTheClock();
  const cut = solveMaster(solver, day, [], startSearch(day), { elapsedSeconds: 0, stepSeconds: 2 });
  expect(cut.candidate).toBeUndefined();
  const { unfinished } = searchStateSchema.parse(JSON.parse(JSON.stringify(cut)));
  const starts = [];
  const watched = {
    ...solver,
    with: (model, work) =>
      solver.with(model, (session) =>
        work({ solve: (options) => starts.push(options.basis) && session.solve(options) }),
      ),
  };
  const next = solveMaster(
    watched,
    day,
    [],
    { ...startSearch(day), unfinished },
    { elapsedSeconds: 0, stepSeconds: 1e9 },
  );
  expect(starts.filter(Boolean)).toEqual([unfinished.basis]);
  expect([next.unfinished, next.candidate?.strain]).toEqual([undefined, 0]);
});
