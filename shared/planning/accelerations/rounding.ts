import type { Choice } from "../../base/linear/curve.ts";
import { evaluate, type Variable } from "../../base/linear/expression.ts";
import type { Outcome } from "../../base/linear/highs.ts";
import type { Model } from "../../base/linear/model.ts";
import type { Alternatives } from "../../resources/kind.ts";
import type { FirstStage } from "../model/first-stage.ts";

const WHOLE = 1 - 1e-6;
const MOST_ALTERNATIVE_TRIALS = 3;
const MOST_PIECE_TRIALS = 24;

type Solve = () => Outcome;

/**
 * Makes the alternatives and the choices whole in a master whose commitment is fixed, with a few warm linear solves,
 * and leaves them fixed. The outcome's bound is no bound on the master.
 */
export function roundChoices(
  model: Model,
  stage: Pick<FirstStage, "choices" | "alternatives">,
  solve: Solve,
  trials = MOST_PIECE_TRIALS,
): Outcome {
  let outcome = solve();
  for (const each of stage.alternatives) if (outcome.solution) outcome = roundAlternatives(model, each, outcome, solve);
  return outcome.solution && stage.choices.length > 0
    ? roundPieces(model, stage.choices, outcome, solve, trials)
    : outcome;
}

/** By column: every choice at the option nearest to its blend. */
export function nearestChoices({ choices }: Pick<FirstStage, "choices">, values: Float64Array): Map<number, number> {
  return new Map(
    choices.flatMap(({ options, nearest }) => options.map(({ column }, k) => [column, Number(k === nearest(values))])),
  );
}

function pick(model: Model, options: Variable[], chosen: number): void {
  for (const [k, option] of options.entries()) model.setBounds(option, Number(k === chosen), Number(k === chosen));
}

function costOf({ solution }: Outcome): number {
  return solution?.objective ?? Infinity;
}

/** Tries the options that the relaxation blends most, and the one that changes nothing. */
function roundAlternatives(model: Model, { options, safe }: Alternatives, relaxed: Outcome, solve: Solve): Outcome {
  const blend = options
    .map((option, k) => ({ k, weight: evaluate(option, relaxed.solution?.values ?? []) }))
    .sort((a, b) => b.weight - a.weight);
  if (blend[0].weight >= WHOLE) {
    pick(model, options, blend[0].k);
    return solve();
  }
  const trials = blend.filter(
    ({ weight, k }, rank) => (rank < MOST_ALTERNATIVE_TRIALS && weight > 1 - WHOLE) || k === safe,
  );
  const costs = trials.map(({ k }) => {
    pick(model, options, k);
    return costOf(solve());
  });
  pick(model, options, trials[costs.indexOf(Math.min(...costs))].k);
  return solve();
}

/** Takes the option nearest to each blend. Then the doubtful ones each try their other option. */
function roundPieces(model: Model, choices: Choice[], relaxed: Outcome, solve: Solve, trials: number): Outcome {
  const doubts = new Map<Choice, { rival: number; weight: number }>();
  let outcome = relaxed;
  for (let open = true; open && outcome.solution; ) {
    const { values } = outcome.solution;
    open = false;
    for (const choice of choices) {
      const weights = choice.options.map((selector) => evaluate(selector, values));
      if (doubts.has(choice) || Math.max(...weights) >= WHOLE) continue;
      const holding = choice.nearest(values);
      weights[holding] = 0;
      doubts.set(choice, { rival: weights.indexOf(Math.max(...weights)), weight: Math.max(...weights) });
      pick(model, choice.options, holding);
      open = true;
    }
    if (open) outcome = solve();
  }
  if (!outcome.solution) return outcome;

  const { values } = outcome.solution;
  const picks = new Map(choices.map((choice) => [choice, choice.nearest(values)]));
  for (const [{ options }, option] of picks) pick(model, options, option);
  let best = solve();
  for (const [choice, { rival }] of [...doubts].sort(([, a], [, b]) => b.weight - a.weight).slice(0, trials)) {
    if (rival === picks.get(choice)) continue;
    pick(model, choice.options, rival);
    const trial = solve();
    if (costOf(trial) < costOf(best)) best = trial;
    else pick(model, choice.options, picks.get(choice) as number);
  }
  return best;
}
