import type { Choice } from "../../base/linear/curve.ts";
import type { Outcome, Session, Solution } from "../../base/linear/highs.ts";
import { solveLazily } from "../../base/linear/lazy.ts";
import type { Day } from "../../day/day.ts";
import { addStructuralIntegers } from "../accelerations/branching/structure.ts";
import { boundAround, commitmentColumns, holding, isWholeCommitment } from "../accelerations/commitment-search.ts";
import { roundChoices } from "../accelerations/rounding.ts";
import { readCommitment } from "../model/read-schedule.ts";
import { fineAimOf } from "./aim.ts";
import type { Master, RiskModel } from "./master-problem.ts";
import { solveInParts } from "./parts.ts";
import { screenByBranching } from "./screen.ts";
import { bestCommitment, cutoffOf, type Searched, type Step, targetOf, withMaster } from "./step.ts";
import { askedGap, enoughFor } from "./stopping.ts";
import { commitmentKey, isLargeFleet, screensOf } from "./strategy.ts";

/** A relaxation of the day, small enough to search with commitment free. */
export function boundingModel({ settings }: Day): RiskModel {
  return settings.recourse === "causal" ? "envelope" : "pooled";
}

/** A bound from two linear solves around the best plan, which for a small fleet is often enough. */
export function relaxCommitment(step: Step): Searched {
  return withMaster(step, { riskModel: boundingModel(step.day) }, (session, master) => {
    const { same, other } = boundAroundBest(step, session, master);
    const values = other.solution?.values;
    const whole = values && isWholeCommitment(master.stage, values);
    return {
      bound: Math.min(same.bound, other.bound),
      commitment: whole ? readCommitment(master.stage, values) : undefined,
    };
  });
}

/** A better bound, and perhaps a better commitment, from the relaxation with its commitment whole. */
export function screenCommitments(step: Step): Searched {
  const options = { riskModel: boundingModel(step.day) };
  if (isLargeFleet(step.day)) return screenByBranching(step, options);
  return withMaster(step, options, (session, master) => screenOnHighs(step, session, master));
}

function screenOnHighs(step: Step, session: Session, master: Master): Searched {
  const { day, state, aim } = step;
  const { deadline } = step.timer;
  const { model, stage, separate } = master;
  const structural = addStructuralIntegers(master);
  const upper = state.best?.upperBound as number;
  const commitment = bestCommitment(state);
  const { same, other } = boundAroundBest(step, session, master);
  const around = Math.min(same.bound, other.bound);
  if (around >= boundWithin(step, askedGap(day))) return { bound: around };
  const tried = screensOf(state, commitmentKey(commitment), aim) > 0;
  const held = (choices: Choice[]): Solution | undefined =>
    holding(model, commitmentColumns(stage, commitment), () =>
      roundChoices(model, { ...stage, choices }, () => solveLazily(session, separate, { deadline })),
    ).solution;
  const blended = tried || other.bound >= same.bound ? undefined : held([]);
  // No bound passes the cost of a solution, so if this one misses the aim then the choices must be whole too.
  const allWhole = !blended || blended.objective < targetOf(step);
  const start = allWhole ? held(stage.choices) : blended;

  // What the best plan costs beyond its own relaxation is gap that no proof about commitments can close.
  const excess = (upper - (start?.objective ?? upper)) / Math.abs(upper);
  const gap = Math.max(aim / 5, 0.99 * aim - 1.1 * excess);
  const only = [...new Set([...structural.map(({ variable }) => variable), ...(allWhole ? model.integers : [])])];
  const enough = enoughFor(day, state, aim, 1);
  const integer = { gap, only, proofOnly: true, enough, start: start && new Map(start.values.entries()) };
  let best: Solution | undefined;
  const solve = (): number => {
    const { bound, solution } = session.solve({ deadline, cutoff: cutoffOf(step), integer });
    if (solution && solution.objective < (best?.objective ?? Infinity)) best = solution;
    return bound;
  };
  const bound = Math.max(
    around,
    solveInParts(step, session, master, { name: "screen", target: targetOf(step), structural, solve }),
  );
  if (!best || enough?.(bound)) return { bound };
  separate(best.values);
  return { bound, commitment: readCommitment(stage, best.values) };
}

/** A bound that proves the plan in hand to be within `gap`. */
function boundWithin({ state }: Step, gap: number): number {
  const upper = state.best?.upperBound as number;
  return upper - 0.9 * gap * Math.abs(upper);
}

function boundAroundBest(step: Step, session: Session, master: Master): { same: Outcome; other: Outcome } {
  return boundAround(session, master, bestCommitment(step.state), {
    enough: boundWithin(step, askedGap(step.day)),
    ample: boundWithin(step, fineAimOf(step.state)),
    deadline: step.timer.deadline,
  });
}
