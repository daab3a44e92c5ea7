import type { Choice } from "../../base/linear/curve.ts";
import type { Session, Solution } from "../../base/linear/highs.ts";
import { solveLazily } from "../../base/linear/lazy.ts";
import { addStructuralIntegers } from "../accelerations/branching/structure.ts";
import { commitmentColumns, holding } from "../accelerations/commitment-search.ts";
import { roundChoices } from "../accelerations/rounding.ts";
import { readCommitment } from "../model/read-schedule.ts";
import { screenByStretch } from "./by-stretch.ts";
import { boundingModel, type Master } from "./master-problem.ts";
import { solveInParts } from "./parts.ts";
import { screenByBranching } from "./screen.ts";
import { uses } from "./state.ts";
import { bestCommitment, cutoffOf, type Searched, type Step, targetOf, withMaster } from "./step.ts";
import { enoughFor } from "./stopping.ts";
import { commitmentKey, isLargeFleet, screensOf } from "./strategy.ts";

/** A better bound, and perhaps a better commitment, from the relaxation with its commitment whole. */
export function screenCommitments(step: Step): Searched {
  const options = { riskModel: boundingModel(step.day) };
  if (isLargeFleet(step.day)) return screenByBranching(step, options);
  return withMaster(step, { ...options, aim: step.aim }, (session, master) => screenOnHighs(step, session, master));
}

function screenOnHighs(step: Step, session: Session, master: Master): Searched {
  const { day, state, aim } = step;
  const { deadline } = step.timer;
  const { model, stage, separate } = master;
  const structural = addStructuralIntegers(master);
  const upper = state.best?.upperBound as number;
  const commitment = bestCommitment(state);
  const enough = enoughFor(day, state, aim, 1);
  const found = (bound: number, values?: Float64Array): Searched => {
    if (!values || enough?.(bound)) return { bound };
    separate(values);
    return { bound, commitment: readCommitment(stage, values) };
  };

  const { bound: least, solution: relaxed } = solveLazily(session, separate, { deadline, presolve: true });
  if (!relaxed || least >= targetOf(step) || enough?.(least)) return { bound: least };
  const tried = screensOf(state, commitmentKey(commitment), aim) > 0;
  const held = (choices: Choice[]): Solution | undefined =>
    holding(model, commitmentColumns(stage, commitment), () =>
      roundChoices(model, { ...stage, choices }, () => solveLazily(session, separate, { deadline })),
    ).solution;
  const blended = tried ? undefined : held([]);
  // No bound passes the cost of a solution, so if this one misses the aim then the choices must be whole too.
  const allWhole = !blended || blended.objective < targetOf(step);
  const start = allWhole ? held(stage.choices) : blended;
  const apart = start && !tried && uses(day, "stretches") && screenByStretch(step, master, relaxed, start, allWhole);
  if (apart) return found(apart.bound, apart.values);

  // What the best plan costs beyond its own relaxation is gap that no proof about commitments can close.
  const excess = (upper - (start?.objective ?? upper)) / Math.abs(upper);
  const gap = Math.max(aim / 5, 0.99 * aim - 1.1 * excess);
  const only = [...new Set([...structural.map(({ variable }) => variable), ...(allWhole ? model.integers : [])])];
  const integer = { gap, only, proofOnly: true, enough, start: start && new Map(start.values.entries()) };
  let best: Solution | undefined;
  const solve = (): number => {
    const { bound, solution } = session.solve({ deadline, cutoff: cutoffOf(step), integer });
    if (solution && solution.objective < (best?.objective ?? Infinity)) best = solution;
    return bound;
  };
  const bound = solveInParts(step, session, master, { name: "screen", target: targetOf(step), structural, solve });
  return found(Math.max(least, bound), best?.values);
}
