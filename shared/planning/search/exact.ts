import { commitmentColumns } from "../accelerations/commitment-search.ts";
import { isUncertain } from "../band.ts";
import { FINE_AIM } from "./aim.ts";
import { masterShare, milpLimits, readCandidate, solveAsMilp } from "./make-plan.ts";
import { exactModel } from "./master-problem.ts";
import { solveInParts } from "./parts.ts";
import { type Candidate, uses } from "./state.ts";
import { bestCommitment, cutoffOf, type MoveResult, type Step, targetOf, withMaster } from "./step.ts";
import { enoughFor } from "./stopping.ts";
import { sweeps } from "./strategy.ts";

/** The paper's master. */
export function solveExactly(step: Step): MoveResult {
  const { day, state, aim } = step;
  const enough = enoughFor(day, state, aim, masterShare(day));
  // A sketch that came near its bound has been swept and is seldom bettered, so the time goes on proving it.
  const isSwept = sweeps(day) && state.moves.at(-1)?.move === "sketch" && aim <= FINE_AIM;
  const proofOnly = isSwept && cutoffOf(step) < Infinity;
  let best: { cost: number; candidate: Candidate } | undefined;

  const bound = withMaster(step, { riskModel: exactModel(day) }, (session, master) => {
    const start = uses(day, "staging") ? commitmentColumns(master.stage, bestCommitment(state)) : undefined;
    const solve = (isPart: boolean): number => {
      const cutoff = isPart || proofOnly ? cutoffOf(step) : undefined;
      const { bound, solution } = solveAsMilp(session, master, {
        ...milpLimits(step),
        start,
        enough,
        cutoff,
        proofOnly,
      });
      if (solution && solution.objective < (best?.cost ?? Infinity))
        best = { cost: solution.objective, candidate: readCandidate(day, master, solution) };
      return bound;
    };
    return solveInParts(step, session, master, { name: "exact", target: targetOf(step), solve });
  });
  return { bound, candidate: isUncertain(day) && enough?.(bound) ? undefined : best?.candidate };
}
