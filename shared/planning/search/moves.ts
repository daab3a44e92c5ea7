import { evaluate, times } from "../../base/linear/expression.ts";
import type { Outcome, Session } from "../../base/linear/highs.ts";
import { commitmentColumns } from "../accelerations/commitment-search.ts";
import { guessCommitments } from "../accelerations/first-guess.ts";
import { budgetOf, isUncertain, steady } from "../band.ts";
import { lacksCapacity } from "../merit-order.ts";
import { ANYTHING } from "../model/shortfalls.ts";
import { fineAimOf } from "./aim.ts";
import { screenCommitments } from "./bounding.ts";
import { sketchByPeriod } from "./by-period.ts";
import { solveExactly } from "./exact.ts";
import { milpLimits, readCandidate, solveAsMilp, solveByRounding } from "./make-plan.ts";
import { exactModel, type Master, type MasterOptions } from "./master-problem.ts";
import { solveInParts } from "./parts.ts";
import { relax } from "./relax.ts";
import { sketchCommitment } from "./sketch.ts";
import { allowanceFor, type Candidate, type Move, uses } from "./state.ts";
import { bestCommitment, type MoveResult, type Searched, type Step, withMaster } from "./step.ts";
import { commitmentKey, isStopgap, sifts } from "./strategy.ts";

/** The first search for the least strain gets this many nodes, and each later one ten times more. */
const RELIEF_NODES = 50;
/** HiGHS gets this many to do what rounding could not. */
const ROUNDING_NODES = 50;

export const MOVES: Record<Move, (step: Step) => MoveResult> = {
  /** A first plan, before any time goes on a bound. It falls short wherever its commitment must. */
  guess(step) {
    const { day } = step;
    const options = { riskModel: isUncertain(day) ? "envelope" : exactModel(day), round: true } as const;
    const guesses = guessCommitments(day, sifts(day));
    for (const commitment of lacksCapacity(day) && !day.pricedShortfalls ? [] : guesses) {
      const asStated = planWith(step, commitment, { ...options, coarse: isStopgap(day, commitment) });
      if (asStated.candidate) return asStated;
    }
    return planWith(step, guesses[guesses.length - 1], { ...options, coarse: true, allowance: ANYTHING });
  },

  /** The least strain of any plan, and a plan that has it. */
  relieve(step) {
    const { day, state, timer } = step;
    // Where all farms can be low all day, a plan that can meet that can meet any wind.
    const alone =
      isUncertain(day) &&
      budgetOf(day) === undefined &&
      !day.outlook?.leastTotalMw &&
      !(day.outlook && day.settings.recourse === "causal");
    const options: MasterOptions = alone
      ? { riskModel: "scenarios", scenarios: [steady(day, "lowMw")] }
      : { riskModel: exactModel(day) };
    let found: Candidate | undefined;
    const bound = withMaster(step, { ...options, coarse: true, allowance: ANYTHING }, (session, master) => {
      const limits = {
        gap: step.aim / 20,
        deadline: timer.deadline,
        finalDeadline: timer.stepDeadline,
        start: state.best && commitmentColumns(master.stage, bestCommitment(state)),
        mostNodes: state.best && RELIEF_NODES * 10 ** state.moves.filter(({ move }) => move === "relieve").length,
      };
      const solve = (): number => {
        const { bound, solution } = solveAsMilp(session, master, limits);
        if (solution && solution.objective < (found?.strain ?? Infinity)) found = readCandidate(day, master, solution);
        return bound;
      };
      const target = (state.best?.strain ?? Infinity) * (1 - step.aim / 20);
      return master.model.minimising(master.stage.shortfalls.strain, () =>
        solveInParts(step, session, master, { name: "strain", target, solve }),
      );
    });
    if (bound === Infinity) return { bound };
    state.leastStrain = Math.max(state.leastStrain, bound);
    if (!found) return {};
    const allowance = allowanceFor(found.strain, found.schedule.shortfalls.length > 0);
    const rounded = alone ? planWith(step, found.commitment, { allowance }) : {};
    return rounded.candidate
      ? rounded
      : planWith(step, found.commitment, { allowance, riskModel: exactModel(day), round: false });
  },

  sketch(given) {
    // With no band a sketch is often the whole search, and it can stop at any plan that will do.
    const step = isUncertain(given.day) ? given : { ...given, aim: fineAimOf(given.state) };
    const planned = ({ bound, commitment }: Searched): MoveResult & { bound: number } => ({
      bound,
      candidate: commitment && planWith(step, commitment).candidate,
    });
    const apart = planned(sketchByPeriod(step) ?? { bound: -Infinity });
    const { candidate, ...whole } = apart.candidate ? apart : planned(sketchCommitment(step));
    const bound = Math.max(apart.bound, whole.bound);
    if (step.state.leastStrain > 0) return { bound, candidate };
    step.state.boundAsStated = Number.isFinite(bound) ? bound : undefined;
    return { candidate };
  },

  /** The same commitment again, now that more winds are known. */
  replan: (step) => planWith(step, step.state.commitment as boolean[][]),

  relax: (step) => ({ bound: relax(step, bestCommitment(step.state)) }),

  screen(step) {
    const { bound, commitment } = screenCommitments(step);
    const isNew = commitment && step.state.moves.every((made) => made.commitment !== commitmentKey(commitment));
    return { bound, candidate: isNew ? planWith(step, commitment).candidate : undefined };
  },

  lookahead: (step) => planWith(step, step.state.commitment as boolean[][], { riskModel: "lookahead" }),

  /** The exact master with its commitment fixed: finds winds and prices cheaply, but proves nothing. */
  fixed: (step) =>
    planWith(step, step.state.commitment as boolean[][], { riskModel: exactModel(step.day), round: false }),

  exact: solveExactly,
};

interface PlanOptions extends Partial<Pick<MasterOptions, "riskModel" | "allowance" | "coarse">> {
  round?: boolean;
}

/** The plan with this commitment that has least strain, and then costs least. */
function planWith(step: Step, commitment: boolean[][], options: PlanOptions = {}): MoveResult {
  const { day, state, timer } = step;
  const { riskModel = uses(day, "policies") && isUncertain(day) ? "envelope" : exactModel(day) } = options;
  const { round = uses(day, "rounding"), allowance, coarse } = options;
  const solve = (session: Session, master: Master): Outcome => {
    if (!round) return solveAsMilp(session, master, milpLimits(step));
    const free = master.model.keepBounds(master.model.integers);
    const rounded = solveByRounding(session, master, timer.stepDeadline, coarse ? 0 : undefined);
    if (rounded.status !== "infeasible" || !state.best) return rounded;
    // A commitment that took a search to find is not given up for one wrong rounding.
    free();
    return solveAsMilp(session, master, { ...milpLimits(step), mostNodes: ROUNDING_NODES });
  };

  return withMaster(step, { riskModel, commitment, allowance, coarse }, (session, master) => {
    const { model, stage } = master;
    const { strain } = stage.shortfalls;
    // Unless the allowance is already the least that any plan needs, strain is first priced far above any cost.
    if (model.range(strain)[1] > allowanceFor(state.leastStrain, true).strain * (1 + step.aim / 10)) {
      model.addCost(times(day.penalties.sheddingPerMwh, strain));
      const { solution } = solve(session, master);
      if (!solution) return {};
      model.addCost(times(-day.penalties.sheddingPerMwh, strain));
      model.setBounds(strain, 0, allowanceFor(evaluate(strain, solution.values), true).strain);
    }
    const { solution } = solve(session, master);
    return { candidate: solution && readCandidate(day, master, solution) };
  });
}
