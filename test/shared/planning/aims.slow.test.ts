import { describe, expect, it } from "vitest";
import { planDay } from "../../support/plan-day.ts";
import { lumpyCase } from "./support.ts";

const GAPS = [0.05, 0.02, 0.01, 0.007, 0.003, 0.001];
const KINDS = {
  "a fleet with no band": { count: 7, seeds: [1, 2] },
  "a small fleet in wind": { count: 6, windy: true, seeds: [3, 7, 10, 11] },
  "a large fleet in wind": { count: 6, idle: 20, windy: true, seeds: [3] },
};

describe("a tighter gap", () => {
  it.each(Object.keys(KINDS))("takes the same path further, and never ends with a dearer plan: %s", async (kind) => {
    let improvements = 0;
    for (const seed of KINDS[kind].seeds) {
      const runs = [];
      for (const gap of GAPS) runs.push(await planDay(lumpyCase(seed, { ...KINDS[kind], overrides: { gap } })));
      const costs = ({ plan }) => plan.rounds.map(({ lowerBound, upperBound }) => [lowerBound, upperBound]);
      for (const [k, looser] of runs.slice(0, -1).entries()) {
        const [tighter, name] = [runs[k + 1], `seed ${seed}, gap ${GAPS[k]}`];
        const shared = looser.plan.rounds.length - 1;
        expect(looser.plan.gap, name).toBeLessThanOrEqual(GAPS[k]);
        expect(costs(tighter).slice(0, shared), name).toEqual(costs(looser).slice(0, shared));
        expect(tighter.plan.upperBound, name).toBeLessThanOrEqual(looser.plan.upperBound + 1e-6);
        improvements += Number(tighter.plan.upperBound < looser.plan.upperBound - 1);
      }
    }
    expect(improvements).toBeGreaterThan(0);
  });
});
