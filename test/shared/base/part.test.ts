import { expect, it } from "vitest";
import { sum, times, total } from "../../../shared/base/linear/expression.ts";
import { loadSolver } from "../../../shared/base/linear/highs.ts";
import { Model } from "../../../shared/base/linear/model.ts";
import { partOf } from "../../../shared/base/linear/part.ts";
import { dice } from "../../oracle/random-cases.ts";

const solver = await loadSolver();
const solve = (model, options) => solver.with(model, (session) => session.solve(options));
const dot = (a, b) => a.reduce((sum, each, k) => sum + each * b[k], 0);

/** Two knapsacks of four items each, and some rows over all eight. The optimum is by trying every choice. */
function knapsacks(seed, ties) {
  const { between } = dice(seed);
  const draw = (isIn) => Array.from({ length: 8 }, (_, k) => (isIn(k) ? between(1, 9) : 0));
  const costs = draw(() => true);
  const rows = [(k) => k < 4, (k) => k >= 4, ...Array(ties).fill(() => true)].map(draw);
  const needed = (row) => row.reduce((a, b) => a + b) / 2;

  const model = new Model();
  const items = costs.map(() => model.binary());
  const weighed = (weights) => total(items.map((item, k) => times(weights[k], item)));
  model.addCost(sum(7, weighed(costs)));
  // Both senses of a row, and so both signs of a dual.
  for (const [r, row] of rows.entries()) {
    if (r % 2) model.atLeast(weighed(row), needed(row));
    else model.atMost(times(-1, weighed(row)), -needed(row));
  }
  const choices = Array.from({ length: 256 }, (_, bits) => costs.map((_, k) => (bits >> k) & 1));
  const allowed = choices.filter((choice) => rows.every((row) => dot(row, choice) >= needed(row)));
  return { model, optimum: 7 + Math.min(...allowed.map((choice) => dot(costs, choice))) };
}

function bounds(model) {
  const { solution } = solve(model);
  const parts = [(column) => column < 4, (column) => column >= 4].map((isOwn) => partOf(model, solution, isOwn));
  for (const part of parts) expect(solve(part).bound).toBeCloseTo(0, 6);
  const gained = parts.map((part) => solve(part, { integer: { gap: 0 } }).bound);
  return { linear: solution.objective, apart: solution.objective + gained[0] + gained[1] };
}

it("adds up to the optimum where no row ties the parts", () => {
  for (let seed = 0; seed < 15; seed++) {
    const { model, optimum } = knapsacks(seed, 0);
    expect(bounds(model).apart).toBeCloseTo(optimum, 5);
  }
});

it("never passes the optimum where rows tie them, and mostly passes the linear bound", () => {
  let raised = 0;
  for (let seed = 0; seed < 40; seed++) {
    const { model, optimum } = knapsacks(seed, 3);
    const { linear, apart } = bounds(model);
    expect(apart).toBeLessThanOrEqual(optimum + 1e-6);
    raised += Number(apart > linear + 0.01);
  }
  expect(raised).toBeGreaterThan(20);
});
