import { expect, it, onTestFinished, vi } from "vitest";
import { minus, sum, times } from "../../shared/base/linear/expression.ts";
import { loadSolver } from "../../shared/base/linear/highs.ts";
import { Model } from "../../shared/base/linear/model.ts";
import { branchAndBound } from "../../shared/planning/accelerations/branching/branch-and-bound.ts";
import { dive } from "../../shared/planning/accelerations/branching/dive.ts";
import { frontierOf, frontierSchema, treeOf } from "../../shared/planning/accelerations/branching/frontier.ts";
import { PseudoCosts } from "../../shared/planning/accelerations/branching/pseudo-costs.ts";
import { addStructuralIntegers } from "../../shared/planning/accelerations/branching/structure.ts";
import { buildMaster } from "../../shared/planning/search/master-problem.ts";
import { startSearch } from "../../shared/planning/search/state.ts";
import { caseOf } from "../support/planned.ts";
import { bruteForceInFull } from "./brute-force.ts";
import { randomFleet } from "./random-cases.ts";

const solver = await loadSolver();
const goal = {
  ceiling: Infinity,
  gap: 0,
  settleFor: -Infinity,
  deadline: Infinity,
  effort: solver.effort,
  mostEffort: Infinity,
  finder: { near: () => Infinity },
};

// With no wind and straight costs, the master is the whole problem, so nothing that follows can make up for a lost branch.
it("Morrow's own branching, with no help in finding plans, proves the brute force's optimum", () => {
  let branched = 0;
  for (let seed = 0; seed < 30; seed++) {
    const inputs = caseOf({ ...randomFleet(seed), overrides: { without: ["cuts"] } });
    const { cost, strain } = bruteForceInFull(inputs);
    if (strain > 0) continue;
    const master = buildMaster(inputs.day, [], startSearch(inputs.day), { riskModel: "scenarios" });
    solver.with(master.model, (session) => {
      const integers = addStructuralIntegers(master);
      branched += Number(session.solve().bound < cost - 1);
      const { bound, solution } = branchAndBound(session, master.model, master.separate, integers, goal);
      expect(bound, `seed ${seed}`).toBeCloseTo(cost, 2);
      expect(solution?.objective, `seed ${seed}`).toBeCloseTo(cost, 2);
    });
  }
  expect(branched).toBeGreaterThan(4);
});

it("a tree that is cut short every few solves, and taken up in a new model, proves the same", () => {
  let now = 0;
  const spy = vi.spyOn(performance, "now").mockImplementation(() => now);
  onTestFinished(() => spy.mockRestore());
  let cuts = 0;
  for (let seed = 0; seed < 30; seed++) {
    const inputs = caseOf({ ...randomFleet(seed), overrides: { without: ["cuts"] } });
    const { cost, strain } = bruteForceInFull(inputs);
    if (strain > 0) continue;
    let [frontier, ceiling, last] = [undefined, Infinity, { status: "stopped" }];
    for (let round = 0; last.status === "stopped" && round < 200; round++) {
      const master = buildMaster(inputs.day, [], startSearch(inputs.day), { riskModel: "scenarios" });
      const all = addStructuralIntegers(master);
      last = solver.with(master.model, (session) => {
        const ticking = { solve: (options) => ++now && session.solve(options) };
        const own = { ...goal, ceiling, deadline: now + 2 + (seed % 3) };
        return branchAndBound(ticking, master.model, master.separate, all, own, frontier && treeOf(frontier, all));
      });
      expect(last.bound, `seed ${seed}`).toBeLessThan(cost + 0.01);
      ceiling = last.solution?.objective ?? ceiling;
      frontier = frontierSchema.parse(JSON.parse(JSON.stringify(frontierOf(last.tree, all, ""))));
      cuts += Number(last.status === "stopped");
    }
    expect([last.bound, ceiling], `seed ${seed}`).toEqual([expect.closeTo(cost, 2), expect.closeTo(cost, 2)]);
  }
  expect(cuts).toBeGreaterThan(10);
});

it("a dive lets go of a count that no whole solution can meet", () => {
  // Twins that must agree would like to be 0.4 on, and cannot both be on. Rounding their count up to one is a dead end.
  const model = new Model();
  const [first, second, count, off] = [1, 1, 2, 1].map((most) => model.variable(0, most));
  model.equal(first, second);
  model.equal(count, sum(first, second));
  model.atMost(sum(first, second), 1.8);
  model.between(times(-1, off), minus(first, 0.4), off);
  model.addCost(off);
  const all = [first, second, count].map((variable, k) => ({
    variable,
    weight: 10 ** k,
    group: `${k}`,
    isCount: k === 2,
  }));
  const found = solver.with(model, (session) => {
    const solve = (branches) => {
      for (const { variable, isCount } of all) model.setBounds(variable, 0, isCount ? 2 : 1);
      for (const { variable, lower, upper } of branches)
        model.setBounds(variable, Math.max(0, lower), Math.min(model.range(variable)[1], upper));
      return session.solve();
    };
    return dive(solve, new PseudoCosts(all), [], solve([]).solution, 1);
  });
  expect([...found.values]).toEqual([0, 0, 0, 0.4].map((value) => expect.closeTo(value, 9)));
});
