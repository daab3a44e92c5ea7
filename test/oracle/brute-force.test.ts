import { describe, expect, it } from "vitest";
import { band, reservePrice, withOverrides } from "../support/case-parts.ts";
import { unit } from "../support/days.ts";
import { caseOf, planned } from "../support/planned.ts";
import { CENT, expectAgreement, expectOptimum, SWITCHES, seeded } from "./agreement.ts";
import { bruteForce } from "./brute-force.ts";
import { CASES, slowRamps } from "./cases.ts";

describe("the brute force", () => {
  it("agrees with arithmetic", () => {
    // 80 MW of fuel at 10, and the 5 MW of up reserve that the ramp allows at 2, which leaves 5 MW to shed.
    const units = [unit("G", { rampUpMwPerHour: 5, rampDownMwPerHour: 5, ...reservePrice(2) })];
    const fields = { loadMw: [100], wind: { W: band([20], 10) }, units };
    // Shedding is the dearer edge, so down reserve cannot lower the worst case and none is bought.
    expect(bruteForce(caseOf(fields))).toBeCloseTo(80 * 10 + 5 * 2 + 5 * 1000);
  });
});

describe("the search equals brute force, with each acceleration on and off", () => {
  it.each(Object.keys(CASES))("when %s", async (name) => {
    const [fields, inPlay] = CASES[name];
    const optimum = bruteForce(caseOf(fields));
    for (const without of SWITCHES) {
      const { plan } = await planned(withOverrides(fields, { without }));
      expectOptimum(plan, { cost: optimum, strain: 0 });
      expect(inPlay(plan), "the case shows what it is named for").toBeTruthy();
    }
    const { plan: rough } = await planned(withOverrides(fields, { gap: 0.2 }));
    expect(rough.lowerBound, "lower bound on stopping early").toBeLessThanOrEqual(optimum + CENT);
    expect(rough.upperBound, "upper bound on stopping early").toBeGreaterThanOrEqual(optimum - CENT);
  });

  it.each(seeded(0, 8))("on random %s %i", expectAgreement);

  it("where presolve takes the narrow range of the least shortfall for an empty one", () =>
    expectAgreement("grid", 10));
});

describe("the bounds contain the brute force's optimum", () => {
  it("when fuel is quadratic, which the solver only approximates", async () => {
    const curved = slowRamps.units.map((each) => ({ ...each, fuel: { ...each.fuel, perMw2h: 0.05 } }));
    const fields = { ...slowRamps, units: curved, overrides: { gap: 1e-4 } };
    const optimum = bruteForce(caseOf(fields));
    const { plan } = await planned(fields);
    // The brute force's tangents are at most 0.05·(1.5 MW / 2)² low in each of six unit-hours.
    expect(plan.lowerBound).toBeLessThanOrEqual(optimum + 0.17);
    expect(plan.upperBound).toBeGreaterThanOrEqual(optimum);
    expect(plan.status).toBe("optimal");
  });
});

it.each([
  ["utility", 47],
  ["outlook", 10],
])("finds the optimum in the narrow range of the least shortfall: %s %i", expectAgreement);
