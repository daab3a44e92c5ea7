import { NoPlanError } from "../../base/errors.ts";
import type { Solver } from "../../base/linear/highs.ts";
import type { Day } from "../../day/day.ts";
import type { Bid } from "../../resources/flexible-load/market/bid.ts";
import { countRungs, nextLadders } from "../../resources/flexible-load/market/ladder.ts";
import { pricesSettled } from "../../resources/flexible-load/market/pricing.ts";
import { distinctPaths } from "../band.ts";
import { meritOrderBound } from "../merit-order.ts";
import { fallsShort } from "../model/shortfalls.ts";
import { type Clock, Timer } from "./clock.ts";
import { judge, riskTolerance } from "./judge.ts";
import { keepingThePlan } from "./master.ts";
import { type Candidate, MAX_ROUNDS, progressOf, type SearchState, strainTolerance, upperBoundOf } from "./state.ts";
import { needsRefinement, reasonToStop } from "./stopping.ts";

/** A round's second half: finds the candidate's worst wind, keeps the best plan, and decides whether to go on. */
export function solveSubproblem(
  solver: Solver,
  day: Day,
  bids: Bid[],
  previous: SearchState,
  clock: Clock,
): SearchState {
  const timer = new Timer(day, clock, previous.best !== undefined);
  const { candidate, ...rest } = previous;
  const state = (candidate && keepingThePlan(rest, () => takeCandidate(solver, day, rest, candidate, timer))) ?? rest;
  if (state.best?.strain === 0)
    state.lowerBound = Math.max(state.lowerBound as number, state.boundAsStated ?? -Infinity);
  refuseCrossedBounds(state);
  state.rounds = [...state.rounds, { round: state.round, ...progressOf(state), seconds: timer.elapsedSeconds }];

  const rungsNext = countRungs(nextLadders(day, bids, state.best?.schedule));
  if (needsRefinement(state, rungsNext)) state.refinements++;

  const reason = reasonToStop(day, state, timer) ?? (state.round >= MAX_ROUNDS ? "round-limit" : undefined);
  if (!reason) return state;
  if (!state.best)
    throw new NoPlanError(`No plan was found and proved in ${state.round} rounds. Rerun with a narrower band.`);
  // Settling prices takes no solve, so it goes on past the time limit.
  return pricesSettled(bids, state.best.schedule) || state.round >= MAX_ROUNDS
    ? { ...state, stoppedBy: reason }
    : state;
}

function takeCandidate(solver: Solver, day: Day, state: SearchState, candidate: Candidate, timer: Timer): SearchState {
  const { best } = state;
  const relieves = !best || candidate.strain < best.strain - strainTolerance(best.strain);
  const toBeat = relieves ? Infinity : best.upperBound;
  const { schedule, riskBound, worst, withinEnvelope } = judge(solver, day, state, candidate.schedule, toBeat, timer);
  const upperBound = upperBoundOf(day, schedule, riskBound);
  if (Number.isNaN(upperBound)) throw new Error("A plan's cost is not a number");
  const strain = Math.min(candidate.strain, best?.strain ?? Infinity);

  const foreseen = candidate.expectedRisk + riskTolerance(day, state, schedule);
  const news = [
    ...(worst.cost > foreseen ? [worst.wind] : []),
    ...(withinEnvelope?.wind && withinEnvelope.bound > foreseen ? [withinEnvelope.wind] : []),
  ];
  const scenarios = distinctPaths([...state.scenarios, ...news]);
  const surprised = scenarios.length > state.scenarios.length;
  return {
    ...state,
    scenarios,
    // A bound that was proved without shortfalls says nothing of a plan that has less strain by taking one.
    lowerBound:
      upperBound < toBeat && best && !fallsShort(day, best.schedule) && fallsShort(day, schedule)
        ? meritOrderBound(day)
        : state.lowerBound,
    best: upperBound < toBeat ? { ...candidate, schedule, strain, riskBound, worstWind: worst.wind, upperBound } : best,
    moves: state.moves.map((made, k) => (k === state.moves.length - 1 ? { ...made, surprised } : made)),
  };
}

/** A lower bound above a real plan's cost means that one of the two is wrong, and then neither may be published. */
function refuseCrossedBounds({ lowerBound, best }: SearchState): void {
  if (best && lowerBound !== null && lowerBound - best.upperBound > 1e-6 * Math.abs(lowerBound) + 0.1) {
    throw new Error(`The lower bound ${lowerBound} exceeds the cost ${best.upperBound} of a plan in hand`);
  }
}
