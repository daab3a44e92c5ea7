import type { Solver } from "../../base/linear/highs.ts";
import { firstStageCost } from "../../day/costs.ts";
import type { Day } from "../../day/day.ts";
import type { Schedule } from "../../day/schedule.ts";
import { climb } from "../accelerations/ascent.ts";
import { envelopesFor, lookaheadBound } from "../accelerations/policy-bounds.ts";
import { isUncertain, steady } from "../band.ts";
import { type WorstWind, worstWindByCorners } from "../recourse/corner-table.ts";
import { type Dispatched, withDispatcher } from "../recourse/dispatcher.ts";
import { worstWindByDual } from "../recourse/dual-subproblem.ts";
import { isSeparable, withoutEnvelopes } from "../recourse/fixed-stage.ts";
import { fineAimOf } from "./aim.ts";
import type { Timer } from "./clock.ts";
import { type SearchState, uses } from "./state.ts";
import { lookaheadApplies } from "./strategy.ts";

export interface Verdict {
  /** With envelopes, if any were tried for it. */
  schedule: Schedule;
  /** Proved: no wind in the band costs more. Infinity if some wind has no redispatch, or if time ran out first. */
  riskBound: number;
  /** The dearest path found. */
  worst: Pick<Dispatched, "wind" | "cost">;
  /** The dearest path within the schedule's envelopes, which the next envelopes should allow for. */
  withinEnvelope?: WorstWind;
}

/** With a bound in hand, the exact subproblem gets this many nodes for each move made so far. */
const DUAL_NODES = 200;

/** The share of the gap that may lie between the dearest path found and the proved worst case. */
export function riskTolerance(day: Day, state: SearchState, schedule: Schedule): number {
  return Math.max(1e-6, (0.1 * fineAimOf(state) * Math.abs(firstStageCost(day, schedule))) / 10 ** state.refinements);
}

/**
 * Finds a schedule's worst wind and proves its cost: by the cheap bounds where they meet, and by the MILP where not. Little
 * is spent on a schedule whose total cannot be under `toBeat`.
 */
export function judge(
  solver: Solver,
  day: Day,
  state: SearchState,
  given: Schedule,
  toBeat: number,
  timer: Timer,
): Verdict {
  const tolerance = riskTolerance(day, state, given);
  const causal = day.settings.recourse === "causal";
  const played = causal ? given : withoutEnvelopes(day, given);
  const { move } = state.moves[state.moves.length - 1];
  const byCorners = (plan: Schedule): WorstWind =>
    withDispatcher(solver, day, plan, state.lines, (dispatcher) => worstWindByCorners(solver, day, dispatcher));

  return withDispatcher(solver, day, played, state.lines, (dispatcher) => {
    let schedule = given;
    let worst = dispatcher.dispatch(steady(day, "forecastMw"));
    if (!isUncertain(day)) return { schedule, riskBound: worst.cost, worst };
    let riskBound = Infinity;
    const consider = ({ bound, wind }: WorstWind): void => {
      riskBound = Math.min(riskBound, bound);
      const found = wind && dispatcher.dispatch(wind);
      if (found && found.cost >= worst.cost) worst = found;
    };
    const open = (): boolean => riskBound - worst.cost > tolerance;
    const couldWin = (): boolean => firstStageCost(day, given) + worst.cost < toBeat;

    const withinEnvelope = isSeparable(day, given) ? byCorners(given) : undefined;
    if (withinEnvelope) consider(withinEnvelope);
    if (open() && uses(day, "ascent"))
      consider({ bound: Infinity, wind: climb(day, dispatcher, state.scenarios, riskBound - tolerance / 10).wind });
    // The first plan is wanted at once, and any bound will do for it.
    const hurried = move === "guess" && riskBound < Infinity;
    if (open() && couldWin() && !hurried && lookaheadApplies(day))
      consider({ bound: lookaheadBound(solver, day, played, dispatcher.lines, timer.deadline) });
    if (!withinEnvelope && couldWin() && move !== "lookahead" && uses(day, "policies")) {
      schedule = envelopesFor(solver, day, played, dispatcher.lines, [...state.scenarios, worst.wind]);
      consider(byCorners(schedule));
    }
    // Plans made by a policy stand on the policy's bound; the exact master needs the exact worst case to converge.
    if (open() && (move === "exact" || move === "fixed" || riskBound === Infinity)) {
      const inHand = state.best !== undefined || riskBound < Infinity;
      const limits = inHand
        ? { deadline: timer.deadline, mostNodes: DUAL_NODES * state.moves.length }
        : { deadline: timer.stepDeadline };
      consider(worstWindByDual(solver, day, played, dispatcher, { from: worst, tolerance, ...limits }));
    }
    // One of the solver's two answers is wrong, so no plan of this run may be published.
    if (worst.cost > riskBound * (1 + 1e-5) + 0.5)
      throw new Error(`A wind path costs ${worst.cost}, which is more than the proved worst case of ${riskBound}`);
    return { schedule, riskBound: Math.max(riskBound, worst.cost), worst, withinEnvelope };
  });
}
