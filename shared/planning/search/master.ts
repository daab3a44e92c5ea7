import { NoPlanError, quoteSome } from "../../base/errors.ts";
import { type Solver, SolverError } from "../../base/linear/highs.ts";
import { Model } from "../../base/linear/model.ts";
import { resuming } from "../../base/linear/resume.ts";
import type { Day } from "../../day/day.ts";
import type { Bid } from "../../resources/flexible-load/market/bid.ts";
import { countRungs } from "../../resources/flexible-load/market/ladder.ts";
import { reprice } from "../../resources/flexible-load/market/pricing.ts";
import { resourcesOf } from "../../resources/kinds.ts";
import { meritOrderBound } from "../merit-order.ts";
import { addResources } from "../model/first-stage.ts";
import { ANYTHING } from "../model/shortfalls.ts";
import { aimOf } from "./aim.ts";
import { type Clock, Timer } from "./clock.ts";
import { MOVES } from "./moves.ts";
import { type SearchState, upperBoundOf } from "./state.ts";
import { reasonToStop } from "./stopping.ts";
import { commitmentKey, nextMove } from "./strategy.ts";

/** A round's first half: takes in the new bids, then raises the lower bound, proposes a plan, or both. */
export function solveMaster(solver: Solver, day: Day, bids: Bid[], previous: SearchState, clock: Clock): SearchState {
  const timer = new Timer(day, clock, previous.best !== undefined);
  const lowerBound = previous.lowerBound ?? meritOrderBound(day);
  const state = { ...previous, round: previous.round + 1, lowerBound, freed: [...previous.freed] };
  if (state.best) {
    const schedule = reprice(day, bids, state.best.schedule);
    state.best = { ...state.best, schedule, upperBound: upperBoundOf(day, schedule, state.best.riskBound) };
    // The round may be here only to settle the prices.
    if (reasonToStop(day, state, timer)) return state;
  }

  const [move, aim] = [nextMove(day, state), aimOf(state)];
  state.unfinished = undefined;
  const resumed = resuming(solver, previous.unfinished, (unfinished) => Object.assign(state, { unfinished }));
  const result = keepingThePlan(state, () => MOVES[move]({ solver: resumed, day, bids, state, timer, aim }));
  const { bound = -Infinity, candidate } = result ?? {};
  const cut = timer.isOver;
  if (bound === Infinity && !state.best) throw new NoPlanError(whyImpossible(solver, day, bids));

  const commitment = candidate?.commitment ?? state.commitment;
  const rungs = countRungs(bids);
  return {
    ...state,
    candidate,
    commitment,
    // With a plan in hand, "infeasible" is the solver's rounding and proves nothing.
    lowerBound: bound === Infinity ? state.lowerBound : Math.max(state.lowerBound, bound),
    moves: [...state.moves, { move, aim, commitment: commitmentKey(commitment), rungs, cut, surprised: false }],
  };
}

/** The plan in hand and its bounds owe nothing to a solve that fails, so the failure is only noted in the state. */
export function keepingThePlan<T>(state: SearchState, work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof SolverError) || !state.best) throw error;
    state.solverFailure = error.message;
    return undefined;
  }
}

/** Shortfalls excuse every rule of the system, so what is left is a resource that cannot keep its own. */
function whyImpossible(solver: Solver, day: Day, bids: Bid[]): string {
  const stuck = resourcesOf(day).filter((resource) => {
    const model = new Model();
    addResources(model, day, bids, { accuracy: 1, everyTick: false, allowance: ANYTHING, lines: [] }, [resource]);
    return solver.with(model, (session) => session.solve({ integer: { gap: 1 } }).status === "infeasible");
  });
  return stuck.length > 0
    ? `No plan exists: the limits of ${quoteSome(stuck.map(({ item }) => item.id))} contradict one another. Check that a unit which has to run can ramp between its limits, and has the energy to.`
    : "No plan exists, even with shortfalls allowed. Check that every resource which has to draw or carry power can get it.";
}
