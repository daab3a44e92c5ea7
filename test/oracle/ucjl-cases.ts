import { expect } from "vitest";
import { randomStream } from "../../shared/assessment/risk/random.ts";
import { verifyPlan } from "../../shared/assessment/verification/verify-plan.ts";
import { readInstance } from "../../shared/inputs/formats/read-instance.ts";
import { planDay } from "../support/plan-day.ts";
import { ucjlOptimum } from "./ucjl.ts";

/** Plans an instance's file, and expects the verifier to pass the plan. */
export async function solveInstance(body, gap = 1e-7) {
  const { day, notes } = readInstance(Buffer.from(body), "case.json", { gap });
  const { plan } = await planDay({ day });
  expect(verifyPlan(day, [], plan)).toEqual([]);
  return { day, notes, plan };
}

export async function expectOptimum(file) {
  const optimum = ucjlOptimum(file);
  const { plan } = await solveInstance(JSON.stringify(file));
  for (const bound of [plan.lowerBound, plan.upperBound])
    expect(Math.abs(bound - optimum)).toBeLessThanOrEqual(0.01 + 1e-6 * Math.abs(optimum));
  return plan;
}

/** Four meshed buses over four steps, with penalties low enough to be chosen. Every unit could stay as it begins. */
export function randomInstance(seed) {
  const random = randomStream(seed);
  const between = (least, most) => least + Math.floor(random() * (most - least + 1));
  const maybe = (fields) => (random() < 0.5 ? fields : {});
  const series = (value) => [0, 1, 2, 3].map(value);
  const byStep = (least, most, scale = 1) =>
    random() < 0.5 ? between(least, most) / scale : series(() => between(least, most) / scale);
  const named = (prefix, count, entry) =>
    Object.fromEntries(Array.from({ length: count }, (_, k) => [`${prefix}${k}`, entry(k)]));
  const Bus = () => `b${between(0, 3)}`;
  const ends = [
    [0, 1],
    [1, 2],
    [2, 3],
    [3, 0],
    [0, 2],
    [0, 1],
  ];

  const thermal = (k) => {
    const [on, slope, base] = [k === 0 || random() < 0.4, between(10, 60), between(50, 400)];
    return {
      Bus: Bus(),
      "Production cost curve (MW)": [byStep(8, 14), 30, byStep(40, 70)],
      "Production cost curve ($)": [base, base + 16 * slope, base + 16 * slope + between(40, 60) * slope],
      "Startup delays (h)": [1, 2],
      "Startup costs ($)": [between(0, 100), between(100, 400)],
      "Minimum uptime (h)": between(1, 3),
      "Minimum downtime (h)": between(1, 2),
      ...maybe({ "Ramp up limit (MW)": between(7, 25), "Ramp down limit (MW)": between(7, 25) }),
      ...maybe({ "Startup limit (MW)": between(14, 45), "Shutdown limit (MW)": between(5, 30) }),
      "Initial status (h)": on ? between(1, 3) : -between(1, 3),
      "Initial power (MW)": on ? between(14, 15) : 0,
      ...(on && maybe(maybe({ "Commitment status": series(() => (random() < 0.3 ? true : null)) }))),
      "Reserve eligibility": random() < 0.8 ? ["spin"] : [],
    };
  };
  return {
    Parameters: {
      Version: "0.4",
      ...(random() < 0.3 ? { "Time horizon (h)": 2, "Time step (min)": 30 } : { "Time horizon (h)": 4 }),
      "Power balance penalty ($/MW)": byStep(60, 300),
    },
    Buses: named("b", 4, (k) => ({ "Load (MW)": k === 3 ? byStep(-2, 10) : byStep(16, 45) })),
    Generators: {
      ...named("g", 3, thermal),
      ...maybe({
        sun: { Type: "Profiled", Bus: Bus(), "Cost ($/MW)": byStep(-10, 50), "Maximum power (MW)": byStep(0, 40) },
      }),
    },
    "Storage units": named("s", between(0, 1), () => ({
      Bus: Bus(),
      "Maximum level (MWh)": byStep(20, 30),
      "Initial level (MWh)": 15,
      ...maybe({ "Last period minimum level (MWh)": 8, "Last period maximum level (MWh)": 18 }),
      "Maximum charge rate (MW)": byStep(8, 15),
      "Maximum discharge rate (MW)": byStep(8, 15),
      ...maybe({ "Minimum charge rate (MW)": byStep(0, 8), "Minimum discharge rate (MW)": byStep(0, 8) }),
      "Charge cost ($/MW)": byStep(0, 2),
      "Discharge cost ($/MW)": byStep(0, 2),
      "Charge efficiency": byStep(5, 10, 10),
      "Discharge efficiency": byStep(5, 10, 10),
      "Loss factor": byStep(0, 10, 100),
      "Allow simultaneous charging and discharging": series(() => random() < 0.5),
    })),
    "Price-sensitive loads": named("p", between(0, 1), () => ({
      Bus: Bus(),
      "Demand (MW)": byStep(0, 30),
      "Revenue ($/MW)": byStep(10, 90),
    })),
    "Transmission lines": named("l", ends.length, (k) => ({
      "Source bus": `b${ends[k][0]}`,
      "Target bus": `b${ends[k][1]}`,
      "Susceptance (S)": between(2, 20),
      ...maybe({ "Normal flow limit (MW)": byStep(5, 25) }),
      ...maybe({ "Emergency flow limit (MW)": byStep(10, 35) }),
      "Flow limit penalty ($/MW)": byStep(20, 600),
    })),
    Contingencies: named("c", between(0, ends.length), (k) => ({ "Affected lines": [`l${k}`] })),
    Reserves: { spin: { Type: "spinning", "Amount (MW)": byStep(0, 40), "Shortfall penalty ($/MW)": byStep(5, 90) } },
  };
}
