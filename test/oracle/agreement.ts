import { expect } from "vitest";
import { ACCELERATIONS } from "../../shared/day/settings.ts";
import { withOverrides } from "../support/case-parts.ts";
import { caseOf, planned } from "../support/planned.ts";
import { bruteForceInFull } from "./brute-force.ts";
import {
  asLargeFleet,
  randomFleet,
  randomGrid,
  randomMesh,
  randomOutlook,
  randomUtility,
  randomWeather,
} from "./random-cases.ts";

export const SWITCHES = [[], ...ACCELERATIONS.map((name) => [name]), [...ACCELERATIONS]];
export const CENT = 0.01;

export function expectOptimum(plan, { cost, strain }) {
  const setting = `without [${plan.settings.without}]`;
  // The search stops at a gap of a millionth, and shortfalls make totals large.
  const slack = CENT + (strain > 0 ? 2e-6 * Math.abs(cost) : 0);
  expect(plan.lowerBound, `lower bound ${setting}`).toBeLessThanOrEqual(cost + slack);
  expect(Math.abs(plan.upperBound - cost), `${plan.upperBound} against ${cost} ${setting}`).toBeLessThan(slack);
  expect(plan.stoppedBy, setting).toBe("gap");
  expect(
    plan.status === "degraded" || plan.lookAhead?.shortfalls.length > 0 || plan.spillsAgainstSettings === true,
    setting,
  ).toBe(strain > 0);
}

const DRAWS = {
  grid: randomGrid,
  fleet: randomFleet,
  mesh: randomMesh,
  utility: randomUtility,
  outlook: randomOutlook,
  weather: randomWeather,
};

/** Seeds from `first` up to `end`, of each kind of random case. */
export const seeded = (first, end) =>
  Object.keys(DRAWS).flatMap((kind) => Array.from({ length: end - first }, (_, k) => [kind, first + k]));

/** As it stands, with one acceleration off, and as a large fleet. */
export async function expectAgreement(kind, seed) {
  const fields = DRAWS[kind](seed);
  const optimum = bruteForceInFull(caseOf(fields));
  if (optimum.cost === Infinity) return expect(planned(fields)).rejects.toThrow("No plan exists");
  const without = SWITCHES[1 + (seed % (SWITCHES.length - 1))];
  const idle = fields.wind ? 20 : [100, 20][seed % 2];
  for (const variant of [fields, withOverrides(fields, { without }), asLargeFleet(fields, idle)])
    expectOptimum((await planned(variant)).plan, optimum);
}
