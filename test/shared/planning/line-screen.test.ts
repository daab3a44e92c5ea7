import { expect, it } from "vitest";
import { sum, times, total } from "../../../shared/base/linear/expression.ts";
import { loadSolver } from "../../../shared/base/linear/highs.ts";
import { gridOf } from "../../../shared/network/grid.ts";
import { addRedispatchPath } from "../../../shared/planning/model/redispatch.ts";
import { fixedStage, recourseOf } from "../../../shared/planning/recourse/fixed-stage.ts";
import { reachableLines } from "../../../shared/planning/recourse/line-screen.ts";
import { planDay } from "../../support/plan-day.ts";
import { dice, windyCase } from "./support.ts";

const solver = await loadSolver();

/** The most that a redispatch of this cost, for any wind, can put on a limited flow. */
function mostFlowMw(day, stage, mostCost, key) {
  const recourse = recourseOf(day, stage, []);
  const { model, lines } = recourse;
  const wind = day.windFarms.map(({ lowMw, highMw }) => lowMw.map((mw, t) => model.variable(mw, highMw[t])));
  model.atMost(total(addRedispatchPath(recourse, wind).map(({ cost }) => cost)), mostCost);
  const { factors, offsetMw } = gridOf(day).sensitivity(key);
  const { planned, changes } = lines.periods[key[1]];
  const flow = total(planned.map((mw, bus) => times(factors[bus], sum(mw, changes[0][bus] ?? 0))));
  return offsetMw - model.minimising(times(-1, flow), () => solver.with(model, (session) => session.solve().bound));
}

it("leaves out only the limits that no redispatch of that cost can reach, after a trip too", async () => {
  const seen = { reachable: 0, leftOut: 0 };
  for (const seed of [0, 1, 2, 3]) {
    const inputs = windyCase(seed, { periods: 2, farms: 2, overrides: { gap: 0.3 } });
    const { plan } = await planDay(inputs);
    const between = dice(seed);
    const branches = inputs.day.network.branches.map((branch) => ({
      ...branch,
      ratingMw: between(20, 70),
      emergencyRatingMw: between(70, 110),
    }));
    const day = { ...inputs.day, network: { ...inputs.day.network, branches, contingencies: "all" } };
    const [stage, mostCost] = [fixedStage(day, plan), plan.costs.worstCaseRisk + 4000 * seed];
    const kept = reachableLines(day, stage, mostCost).map((key) => key.join());
    for (const [line, t, direction] of [0, 1, 2].flatMap((l) => [0, 1].flatMap((t) => [1, -1].map((d) => [l, t, d])))) {
      for (const outage of [[], ...[0, 1, 2].filter((other) => other !== line).map((other) => [other])]) {
        const key = [line, t, direction, ...outage];
        const isReachable = mostFlowMw(day, stage, mostCost, key) > gridOf(day).limitMw(key) + 1e-6;
        if (isReachable) expect(kept, `seed ${seed}`).toContain(key.join());
        seen.reachable += Number(isReachable);
        seen.leftOut += Number(!kept.includes(key.join()));
      }
    }
  }
  expect(Math.min(seen.reachable, seen.leftOut)).toBeGreaterThan(20);
});
