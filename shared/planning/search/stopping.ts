import type { Enough } from "../../base/linear/highs.ts";
import type { Day } from "../../day/day.ts";
import { isUncertain } from "../band.ts";
import { aimOf, LEAST_GAP } from "./aim.ts";
import type { Timer } from "./clock.ts";
import { MAX_ROUNDS, progressOf, type SearchState, strainSettled } from "./state.ts";

/** Rounds kept back so that the prices of the last plan can be settled to the tick. */
const PRICING_ROUNDS = 3;
const MOST_REFINEMENTS = 2;
/** The search has stalled when this many rounds of the exact master close less than a twentieth of the gap. */
const PATIENCE = 8;

export function askedGap({ settings }: Day): number {
  return Math.max(settings.gap, LEAST_GAP);
}

export function gapMet(day: Day, state: SearchState): boolean {
  return (progressOf(state).gap ?? Infinity) <= askedGap(day);
}

/**
 * Stops a solve that has met the gap asked for on the way to its aim. With no band its solutions are plans, each better than
 * the last, so they count. In wind only the plan in hand does.
 */
export function enoughFor(day: Day, state: SearchState, aim: number, share: number): Enough | undefined {
  const [asked, upper] = [askedGap(day), state.best?.upperBound];
  if (asked <= aim || upper === undefined || !strainSettled(state, asked)) return undefined;
  return (bound, cost = Infinity) =>
    upper - bound < asked * Math.abs(upper) || (!isUncertain(day) && cost - bound < share * asked * Math.abs(cost));
}

/** Why no more plans should be sought, if there is a reason. */
export function reasonToStop(day: Day, state: SearchState, timer: Timer): SearchState["stoppedBy"] {
  if (gapMet(day, state) && strainSettled(state, askedGap(day))) return "gap";
  if (state.best && timer.isRunOver) return "time-limit";
  if (state.moves.length >= MAX_ROUNDS - PRICING_ROUNDS) return "round-limit";
  return state.best && stalled(state) ? "stall" : undefined;
}

/** The exact master has nothing new to work with, so only finer approximations can narrow the gap. */
export function needsRefinement(state: SearchState, rungsNext: number): boolean {
  const { move, aim, cut, surprised, rungs } = state.moves[state.moves.length - 1];
  return move === "exact" && aim === aimOf(state) && !cut && !surprised && rungs === rungsNext;
}

function stalled({ refinements, moves, rounds, solverFailure }: SearchState): boolean {
  if (solverFailure !== undefined || refinements > MOST_REFINEMENTS) return true;
  const exact = moves.flatMap(({ move }, k) =>
    move === "exact" && k < rounds.length ? [rounds[k].gap ?? Infinity] : [],
  );
  return exact.length > PATIENCE && exact[exact.length - 1] > 0.95 * exact[exact.length - 1 - PATIENCE];
}
