import { z } from "zod";
import { formatVersionSchema } from "../../base/fields.ts";
import { unfinishedSchema } from "../../base/linear/resume.ts";
import { firstStageCost } from "../../day/costs.ts";
import type { Day } from "../../day/day.ts";
import { planSchema, type Round, roundSchema } from "../../day/plan.ts";
import { windPathSchema } from "../../day/redispatch.ts";
import { type Schedule, scheduleSchema } from "../../day/schedule.ts";
import type { Acceleration } from "../../day/settings.ts";
import type { LineKey } from "../../network/grid.ts";
import { frontierSchema } from "../accelerations/branching/frontier.ts";
import { seedPaths } from "../accelerations/seeds.ts";
import { isUncertain, steady } from "../band.ts";
import { pricesSchema } from "../model/read-prices.ts";
import { type Allowance, AS_STATED } from "../model/shortfalls.ts";

export const MAX_ROUNDS = 40;

/** What a round's master does. strategy.ts says when. */
export const moveSchema = z.enum([
  "guess",
  "relieve",
  "sketch",
  "replan",
  "relax",
  "screen",
  "lookahead",
  "fixed",
  "exact",
]);
export type Move = z.infer<typeof moveSchema>;

const lineKeysSchema = z.array(z.tuple([z.int(), z.int(), z.literal([1, -1]), z.int().optional()]));

const commitmentSchema = z.array(z.array(z.boolean()));

const candidateSchema = z.object({
  /** Has envelopes if it was planned or proved with them, even where the day's recourse has foresight. */
  schedule: scheduleSchema,
  commitment: commitmentSchema,
  prices: pricesSchema,
  /** How far it departs from the day as stated. */
  strain: z.number(),
  /** What the master took its worst case to cost. */
  expectedRisk: z.number(),
});
export type Candidate = z.infer<typeof candidateSchema>;

/** Everything that one step of the search hands to the next. */
export const searchStateSchema = z.object({
  formatVersion: formatVersionSchema,
  /** Rounds begun. */
  round: z.int().nonnegative(),
  /** Proved: no plan has less strain. */
  leastStrain: z.number(),
  /** How many times the approximations have been made ten times finer. */
  refinements: z.int(),
  scenarios: z.array(windPathSchema),
  lines: lineKeysSchema,
  /** The units and periods that sifting has found to matter. */
  freed: z.array(z.tuple([z.int(), z.int()])).default([]),
  /** What the last move was in the middle of when its step ended: a linear solve, and a tree. */
  unfinished: unfinishedSchema.optional(),
  frontier: frontierSchema.optional(),
  /** Holds for every plan with no more strain than the best. The best's strain never rises, so it goes on holding. */
  lowerBound: z.number().nullable(),
  /** Holds for plans with no strain, so it counts once the best has none. */
  boundAsStated: z.number().optional(),
  /** `relax` has been made in a round's second branch. */
  relaxedBeside: z.boolean().optional(),
  /** The commitment being worked on, by unit and period. */
  commitment: commitmentSchema.optional(),
  /** A plan from the master that the subproblem has yet to judge. */
  candidate: candidateSchema.optional(),
  best: candidateSchema.extend({ riskBound: z.number(), worstWind: windPathSchema, upperBound: z.number() }).optional(),
  moves: z.array(
    z.object({
      move: moveSchema,
      /** Identifies the commitment that the move planned with or found. */
      commitment: z.string(),
      /** The gap that it worked towards. */
      aim: z.number().optional(),
      /** How many rungs had been published in all. */
      rungs: z.int(),
      /** The move ran out of time. */
      cut: z.boolean(),
      /** The subproblem found a wind that the master had not allowed for. */
      surprised: z.boolean(),
    }),
  ),
  /** Why the solver gave up, with a plan already in hand. It ends the search as a stall. */
  solverFailure: z.string().optional(),
  rounds: z.array(roundSchema),
  stoppedBy: planSchema.shape.stoppedBy.optional(),
});
export type SearchState = z.infer<typeof searchStateSchema>;

export function uses({ settings }: Day, acceleration: Acceleration): boolean {
  return !settings.without.includes(acceleration);
}

export function startSearch(day: Day): SearchState {
  return {
    formatVersion: 1,
    round: 0,
    leastStrain: 0,
    refinements: 0,
    scenarios: isUncertain(day) && uses(day, "seeds") ? seedPaths(day) : [steady(day, "forecastMw")],
    lines: [],
    freed: [],
    lowerBound: null,
    moves: [],
    rounds: [],
  };
}

export function joinLines(...lists: LineKey[][]): LineKey[] {
  return [...new Map(lists.flat().map((key) => [key.join(), key])).values()];
}

export function bestSchedule(state: SearchState): Schedule | undefined {
  return state.best?.schedule;
}

export function upperBoundOf(day: Day, schedule: Schedule, riskBound: number): number {
  return firstStageCost(day, schedule) + riskBound;
}

export function progressOf({
  lowerBound: proved,
  best,
}: SearchState): Pick<Round, "lowerBound" | "upperBound" | "gap"> {
  const upperBound = best?.upperBound ?? null;
  if (proved === null || upperBound === null) return { lowerBound: proved, upperBound, gap: null };
  // The bounds can cross by the solver's tolerance; subproblem.ts refuses anything more.
  const lowerBound = Math.min(proved, upperBound);
  return { lowerBound, upperBound, gap: (upperBound - lowerBound) / Math.max(1, Math.abs(upperBound)) };
}

/** Strains closer than this are the same. */
export function strainTolerance(strain: number): number {
  return strain > 0 ? 1e-3 + 1e-7 * strain : 0;
}

/** Room for a plan with this strain, and for the solver's rounding of it. */
export function allowanceFor(strain: number, shortfalls: boolean): Allowance {
  return strain > 0 ? { shortfalls, strain: strain + strainTolerance(strain) / 100 } : AS_STATED;
}

export function allowanceOf({ best }: SearchState): Allowance {
  return best ? allowanceFor(best.strain, best.schedule.shortfalls.length > 0) : AS_STATED;
}

/** Whether the best plan is proved to have as little strain as any, to a tenth of `gap`. */
export function strainSettled({ best, leastStrain }: SearchState, gap: number): boolean {
  return best !== undefined && best.strain * (1 - gap / 10) <= leastStrain + strainTolerance(best.strain);
}
