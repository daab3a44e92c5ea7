import { progressOf, type SearchState } from "./state.ts";

/** Schedules are rounded to a millionth of a MW, so no smaller gap can be told from none. */
export const LEAST_GAP = 1e-6;
export const FIRST_AIM = 0.01;
/** Curves and worst cases are always made fine enough for this gap, so that a plan need not be made again to reach it. */
export const FINE_AIM = 0.001;
const AIMS = [FIRST_AIM, 0.005, FINE_AIM, 1e-4];

/**
 * The gap that the search is working towards. It follows from the gap that stands, never from the one asked for, which only
 * stops the search. So a run is the beginning of every run that asks for less, and cannot have the better plan.
 */
export function aimOf(state: SearchState): number {
  const gap = progressOf(state).gap ?? Infinity;
  return AIMS.find((aim) => aim < gap) ?? LEAST_GAP;
}

export function fineAimOf(state: SearchState): number {
  return Math.min(aimOf(state), FINE_AIM);
}
