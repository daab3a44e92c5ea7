import { bandsOf, type Day } from "../../day/day.ts";
import { resourcesOf } from "../../resources/kinds.ts";
import { guessCommitments } from "../accelerations/first-guess.ts";
import { budgetOf, isUncertain, onlyLowMatters } from "../band.ts";
import { aimOf, FIRST_AIM } from "./aim.ts";
import { type Move, type SearchState, strainSettled, uses } from "./state.ts";
import { gapMet } from "./stopping.ts";

const MOST_REPLANS = 6;
const MOST_SCREENS = 10;
const LARGE_FLEET = 20;
/** Up to here the whole relaxation is quicker than a few held ones. */
const SIFTED_FLEET = 100;

/** A short name for a commitment: when each unit switches. */
export function commitmentKey(commitment: boolean[][] = []): string {
  return commitment.map((on) => on.flatMap((now, t) => (now !== (on[t - 1] ?? false) ? [t] : [])).join()).join(";");
}

/** How many screens have left this commitment standing, and this aim unmet. */
export function screensOf({ moves }: SearchState, commitment: string, aim: number): number {
  return moves.filter((made) => made.move === "screen" && made.commitment === commitment && made.aim === aim).length;
}

/** Whether commitments are better screened by Morrow's own branching than by HiGHS's. */
export function isLargeFleet(day: Day): boolean {
  return fleetSize(day) > LARGE_FLEET;
}

function fleetSize(day: Day): number {
  return resourcesOf(day).filter(({ kind }) => kind.model.guess).length;
}

/** Whether prices can tell which units matter, so that most need no place in a solve. */
export function sifts(day: Day): boolean {
  return uses(day, "sifting") && fleetSize(day) > SIFTED_FLEET && bandsOf(day).length === 0;
}

/** Whether a few units decide the cost, and a solve with the rest held is quick. */
function isMiddling(day: Day): boolean {
  return isLargeFleet(day) && fleetSize(day) <= SIFTED_FLEET && !isUncertain(day);
}

export function swaps(day: Day): boolean {
  return uses(day, "swaps") && isMiddling(day);
}

export function sweeps(day: Day): boolean {
  return uses(day, "windows") && isMiddling(day);
}

/** Whether every unit is on all day or off all day. */
export function isSteady(commitment: boolean[][]): boolean {
  return commitment.every((on) => !(on.includes(true) && on.includes(false)));
}

/** For a small fleet in the wind, a guess that has nothing switch is often the best commitment. Any other is only a stopgap. */
export function isStopgap(day: Day, guess: boolean[][]): boolean {
  return !isUncertain(day) || isLargeFleet(day) || !isSteady(guess);
}

export function lookaheadApplies(day: Day): boolean {
  return (
    uses(day, "policies") &&
    day.settings.recourse === "foresight" &&
    bandsOf(day).length === 1 &&
    !onlyLowMatters(day) &&
    budgetOf(day) === undefined
  );
}

/**
 * What the next master should do. Free commitment is what costs time, so the cheap moves come first: get a plan, improve
 * it with its commitment fixed, and reopen the commitment on a relaxation to prove the bound. The last resort, and the
 * whole of the method without staging, is the paper's own master, which converges on any day given time.
 */
export function nextMove(day: Day, state: SearchState): Move {
  const key = commitmentKey(state.commitment);
  const aim = aimOf(state);
  const last = state.moves[state.moves.length - 1];
  const count = (move: Move, commitment?: string): number =>
    state.moves.filter((made) => made.move === move && (commitment === undefined || made.commitment === commitment))
      .length;

  if (!state.best) return !last || (last.move === "guess" && (last.cut || last.surprised)) ? "guess" : "relieve";
  // A move that its step's end cut short goes on, unless it found a new commitment first.
  const goesOn = last.move === "sketch" || state.unfinished || state.frontier;
  if (last.cut && goesOn && last.commitment === state.moves.at(-2)?.commitment) return last.move;
  const staged = uses(day, "staging");
  const sketched = count("sketch") > 0;
  if (!strainSettled(state, aim)) {
    // The guess may fall short where a better commitment does not. A proof that ran out of time waits until the cost is near.
    if (staged && !sketched && count("relieve") === 0) return "sketch";
    const lastTry = state.moves.findLast(({ move }) => move === "relieve");
    if (!lastTry || (last === lastTry && last.surprised) || aim < FIRST_AIM) return "relieve";
  }
  if (!staged) return "exact";
  const stopgap = last.move === "guess" ? isStopgap(day, state.best.commitment) : last.move === "relieve";
  if (stopgap && count("sketch") < 2) return "sketch";

  if (!isUncertain(day) || count("exact") > 0) return "exact";
  if (last.surprised && last.move !== "fixed" && count("replan", key) < MOST_REPLANS) return "replan";
  // Foresight can save no more than the risk, and a little of the cost of holding reserve for it.
  const worthLooking = state.best.riskBound > 0.5 * aim * Math.abs(state.best.upperBound) || count("screen") > 0;
  if (lookaheadApplies(day) && worthLooking && count("lookahead", key) === 0) return "lookahead";
  if (awaitsRelaxing(day, state)) return "relax";
  if (count("screen") === 0) return "screen";

  // Screening again pays if the last one led anywhere, or once more to make the choices of piece whole too.
  const at = state.moves.findLastIndex(({ move }) => move === "screen");
  const movedOn = state.moves[at].commitment !== state.moves[at - 1].commitment;
  const learnt = movedOn || state.moves.slice(at).some(({ surprised, cut }) => surprised || cut);
  if (count("screen") < MOST_SCREENS && (learnt || screensOf(state, key, aim) < 2)) return "screen";
  return count("fixed", key) === 0 || (last.surprised && count("fixed", key) < MOST_REPLANS) ? "fixed" : "exact";
}

function awaitsRelaxing(day: Day, { moves, relaxedBeside }: SearchState): boolean {
  return !isLargeFleet(day) && !relaxedBeside && moves.every(({ move }) => move !== "relax");
}

/**
 * The commitment to `relax` in a second branch of the next round, if its master will only plan one that is known already.
 * Every other bound needs the plan before it: to start from, or as the cost to beat.
 */
export function commitmentToRelax(day: Day, state: SearchState): boolean[][] | undefined {
  if (!uses(day, "staging") || !uses(day, "branches") || !isUncertain(day) || !awaitsRelaxing(day, state))
    return undefined;
  if (state.round === 0) return guessCommitments(day, false).find((guess, k) => k === 0 && isSteady(guess));
  const onlyPlans = state.best?.strain === 0 && ["replan", "lookahead"].includes(nextMove(day, state));
  return onlyPlans && !gapMet(day, state) ? state.commitment : undefined;
}
