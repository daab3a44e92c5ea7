import type { Session, Solver } from "../../base/linear/highs.ts";
import type { Day } from "../../day/day.ts";
import type { Bid } from "../../resources/flexible-load/market/bid.ts";
import type { Timer } from "./clock.ts";
import { buildMaster, type Master, type MasterOptions } from "./master-problem.ts";
import { type Candidate, joinLines, type SearchState } from "./state.ts";

/** What a move works with. */
export interface Step {
  solver: Solver;
  day: Day;
  bids: Bid[];
  /** The step's own copy. A move adds the line limits that it meets, and what it proves of strain. */
  state: SearchState;
  timer: Timer;
  /** The gap to work towards. */
  aim: number;
}

export interface MoveResult {
  /** A lower bound on the cost of every plan within the search's allowance. */
  bound?: number;
  candidate?: Candidate;
}

/** What a search with commitment free came to. */
export interface Searched {
  bound: number;
  commitment?: boolean[][];
}

export function withMaster<T>(step: Step, options: MasterOptions, work: (session: Session, master: Master) => T): T {
  const master = buildMaster(step.day, step.bids, step.state, options);
  const result = step.solver.with(master.model, (session) => work(session, master));
  step.state.lines = joinLines(step.state.lines, master.stage.lines.active);
  return result;
}

export function bestCommitment({ best }: SearchState): boolean[][] {
  return best?.commitment ?? [];
}

/** The bound that meets the aim, with the plan in hand. */
export function targetOf({ state, aim }: Step): number {
  const upper = state.best?.upperBound as number;
  return upper - 0.99 * aim * Math.abs(upper);
}

/** Where the least shortfall is held, presolve may wrongly find nothing, and under a cutoff that would pass for a proof. */
export function cutoffOf(step: Step): number {
  return step.state.best?.strain === 0 ? targetOf(step) : Infinity;
}
