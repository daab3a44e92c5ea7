import { expect, it, vi } from "vitest";
import { loadSolver } from "../../../shared/base/linear/highs.ts";
import { screenCommitments } from "../../../shared/planning/search/bounding.ts";
import { screenByStretch } from "../../../shared/planning/search/by-stretch.ts";
import { Timer } from "../../../shared/planning/search/clock.ts";
import { planDay } from "../../support/plan-day.ts";
import { twoValleys } from "./support.ts";

vi.mock("../../../shared/planning/search/by-stretch.ts", { spy: true });
const solver = await loadSolver();

it.each(["foresight", "causal"])("stretches raise the bound, never past the optimum: %s recourse", async (recourse) => {
  let raised = 0;
  for (let seed = 0; seed < 8; seed++) {
    const caseAt = (overrides) => twoValleys(seed, { windy: true, overrides: { recourse, gap: 0.002, ...overrides } });
    const { plan, state } = await planDay(caseAt({ without: ["stretches"] }));
    const { day } = caseAt({});
    const timer = new Timer(day, { elapsedSeconds: 0, stepSeconds: 800 }, false);
    screenByStretch.mockClear();
    const screen = (aim) => screenCommitments({ solver, day, bids: [], state: { ...state, moves: [] }, timer, aim });
    // An aim just beyond the linear bound, which is all that the loosest aim needs.
    screen(0.95 * (1 - screen(1).bound / plan.upperBound));
    const { calls, results } = screenByStretch.mock;
    const screens = results.flatMap(({ value }, k) => (value ? { ...value, linear: calls[k][2].objective } : []));
    for (const { bound } of screens) expect(bound, `seed ${seed}`).toBeLessThanOrEqual(plan.upperBound + 0.01);
    raised += screens.filter(({ bound, linear }) => bound > linear + 1).length;
  }
  expect(raised).toBeGreaterThan(2);
});
