import { expect, it, vi } from "vitest";
import { screenByStretch } from "../../../shared/planning/search/by-stretch.ts";
import { planDay } from "../../support/plan-day.ts";
import { twoValleys } from "./support.ts";

vi.mock("../../../shared/planning/search/by-stretch.ts", { spy: true });

it.each(["foresight", "causal"])(
  "the stretches' bound never passes the optimum, with %s recourse",
  async (recourse) => {
    let raised = 0;
    for (let seed = 0; seed < 8; seed++) {
      const plan = async (overrides) =>
        (await planDay(twoValleys(seed, { windy: true, overrides: { recourse, ...overrides } }))).plan;
      screenByStretch.mockClear();
      const ours = await plan({ gap: 0.001 });
      const { calls, results } = screenByStretch.mock;
      const screens = results.flatMap(({ value }, k) => (value ? { ...value, linear: calls[k][2].objective } : []));
      const optimum = await plan({ gap: 1e-5, without: ["staging"] });
      for (const { bound } of screens) expect(bound, `seed ${seed}`).toBeLessThanOrEqual(optimum.upperBound + 0.01);
      expect(ours.upperBound, `seed ${seed}`).toBeLessThan(1.00101 * optimum.upperBound);
      raised += screens.filter(({ bound, linear }) => bound > linear + 1).length;
    }
    console.log(raised);
    expect(raised).toBeGreaterThan(2);
  },
);
