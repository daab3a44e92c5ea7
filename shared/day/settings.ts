import { z } from "zod";
import { positive } from "../base/fields.ts";

/** Ways of finding the same answer sooner. docs/performance.md describes each. */
export const ACCELERATIONS = [
  "seeds",
  "staging",
  "policies",
  "cuts",
  "rounding",
  "ascent",
  "sifting",
  "swaps",
  "windows",
  "stretches",
  "branches",
] as const;
export type Acceleration = (typeof ACCELERATIONS)[number];

const fields = {
  scheme: z.literal([1, 2, 3, 4]),
  gap: z.number().min(0).max(0.5).describe("Stop when (upper − lower bound) / upper bound is this small"),
  timeLimitSeconds: positive,
  recourse: z.enum(["foresight", "causal"]),
  plannedCurtailment: z.boolean().describe("Whether the plan may schedule less wind than is forecast"),
  objective: z
    .enum(["worst-case", "expected"])
    .describe("Least cost at the forecast plus the worst wind's, or least mean cost plus the worst shedding"),
  lookAheadHours: z.number().min(0).max(24).describe("Plan this far into the next day, and publish only the day"),
  without: z.array(z.enum(ACCELERATIONS)).describe("Accelerations to turn off, for benchmarks and tests"),
};

/** How a day is planned. */
export const settingsSchema = z.strictObject({
  scheme: fields.scheme.default(4),
  gap: fields.gap.default(0.001),
  timeLimitSeconds: fields.timeLimitSeconds.default(600),
  recourse: fields.recourse.default("foresight"),
  plannedCurtailment: fields.plannedCurtailment.default(false),
  objective: fields.objective.default("worst-case"),
  lookAheadHours: fields.lookAheadHours.default(0),
  without: fields.without.default([]),
});
export type Settings = z.infer<typeof settingsSchema>;

/** `planning` in system.json, with format 2's defaults. */
export const planningSchema = settingsSchema.extend({
  plannedCurtailment: fields.plannedCurtailment.default(true),
  objective: fields.objective
    .optional()
    .describe("Default: expected with a history of forecast errors, else worst-case"),
  lookAheadHours: fields.lookAheadHours.default(12),
});

/** The same fields with no defaults, so that a run changes only what it names. */
export const settingsOverridesSchema = z.strictObject(fields).partial();
