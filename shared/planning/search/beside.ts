import { z } from "zod";
import { formatVersionSchema } from "../../base/fields.ts";
import { type Solver, SolverError } from "../../base/linear/highs.ts";
import type { Day } from "../../day/day.ts";
import type { Bid } from "../../resources/flexible-load/market/bid.ts";
import { aimOf } from "./aim.ts";
import { type Clock, Timer } from "./clock.ts";
import { relax } from "./relax.ts";
import { joinLines, type SearchState, searchStateSchema } from "./state.ts";
import { commitmentToRelax } from "./strategy.ts";

/** What a round's second branch proved of plans with no strain, and the limits that it met. */
export const besideSchema = z.object({
  formatVersion: formatVersionSchema,
  bound: z.number().optional(),
  lines: searchStateSchema.shape.lines,
});
export type Beside = z.infer<typeof besideSchema>;

/**
 * Seeks a bound while the master seeks a plan. Both start from the same state, neither hears from the other, and the round
 * waits for both, so it does not matter which ends first. If this proves nothing, the master makes the same move later.
 */
export function solveBeside(solver: Solver, day: Day, bids: Bid[], previous: SearchState, clock: Clock): Beside {
  const nothing: Beside = { formatVersion: 1, lines: [] };
  const commitment = commitmentToRelax(day, previous);
  if (!commitment) return nothing;
  const [state, timer] = [{ ...previous }, new Timer(day, clock, true)];
  try {
    const bound = relax({ solver, day, bids, state, timer, aim: aimOf(state) }, commitment);
    return Number.isFinite(bound) ? { formatVersion: 1, bound, lines: state.lines } : nothing;
  } catch (error) {
    if (error instanceof SolverError) return nothing;
    throw error;
  }
}

/** The master's state, with what was proved beside it. */
export function joinBeside(state: SearchState, beside?: Beside): SearchState {
  if (beside?.bound === undefined) return state;
  const boundAsStated = Math.max(beside.bound, state.boundAsStated ?? -Infinity);
  return { ...state, boundAsStated, lines: joinLines(state.lines, beside.lines), relaxedBeside: true };
}
