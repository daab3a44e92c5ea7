import { evaluate } from "../../base/linear/expression.ts";
import type { Enough, Incumbent, Outcome, Session, Solution } from "../../base/linear/highs.ts";
import { solveLazily } from "../../base/linear/lazy.ts";
import type { Model } from "../../base/linear/model.ts";
import type { Day } from "../../day/day.ts";
import { resourcesOf } from "../../resources/kinds.ts";
import { holding } from "../accelerations/commitment-search.ts";
import { roundChoices } from "../accelerations/rounding.ts";
import { isUncertain } from "../band.ts";
import { readPrices } from "../model/read-prices.ts";
import { readCommitment, readSchedule } from "../model/read-schedule.ts";
import { joinPeriods, readPeriod } from "../recourse/read-redispatch.ts";
import type { Master } from "./master-problem.ts";
import type { Candidate } from "./state.ts";
import type { Step } from "./step.ts";

/** Less is the solver's rounding. */
const NO_STRAIN = 1e-5;

/** A solution of a master whose integers are all fixed, so that its duals are prices. */
export function readCandidate(
  day: Day,
  { stage, risk, envelopes, paths }: Master,
  { values, rowDuals }: Solution,
): Candidate {
  const schedule = {
    ...readSchedule(day, stage, values, envelopes),
    paths: paths.map((path, k) => {
      const periods = path.map((terms, t) => readPeriod(stage, terms, t, values));
      return joinPeriods(day, stage, day.outlook?.paths[k].windMw ?? [], periods);
    }),
  };
  const strain = evaluate(stage.shortfalls.strain, values);
  return {
    schedule,
    commitment: readCommitment(stage, values),
    strain: strain > NO_STRAIN ? strain : 0,
    prices: readPrices(day, stage, rowDuals),
    expectedRisk: evaluate(risk, values),
  };
}

/** A good solution of a master whose commitment is fixed, by rounding its relaxation. */
export function solveByRounding(session: Session, master: Master, deadline: number, trials?: number): Outcome {
  return roundChoices(master.model, master.stage, () => solveLazily(session, master.separate, { deadline }), trials);
}

export interface IntegerOptions {
  gap: number;
  deadline: number;
  /** For the linear solve that ends it, which must not be lost to the search's deadline. */
  finalDeadline: number;
  start?: Map<number, number>;
  mostNodes?: number;
  proofOnly?: boolean;
  settleFor?: number;
  enough?: Enough;
  cutoff?: number;
}

/** Half the gap is the master's, unless it has no wind, prices or curved costs to share the gap with. */
export function masterShare(day: Day): number {
  const alone = !isUncertain(day) && resourcesOf(day).every(({ kind, item }) => kind.model.isExact?.(item) ?? true);
  return alone ? 0.999 : 0.5;
}

export function milpLimits({ day, state, timer, aim }: Step): IntegerOptions {
  const gap = (aim * masterShare(day)) / 10 ** state.refinements;
  return { gap, deadline: timer.deadline, finalDeadline: timer.stepDeadline };
}

/**
 * The master as a MILP, and then once more with its integers fixed, to clean the solution and price it. A solution that breaks
 * a limit never ends it early, and none met on the way is cheaper than the one returned, so a longer solve does no worse.
 */
export function solveAsMilp(
  session: Session,
  master: Master,
  { deadline, finalDeadline, cutoff, start, ...integer }: IntegerOptions,
): Outcome {
  const { model, stage, separate } = master;
  // A line limit found only after the MILP costs a whole second solve, and the cuts are found here too.
  const relaxed = solveLazily(session, separate, { deadline });
  if (!relaxed.solution) return relaxed;
  let { bound } = relaxed;
  const wholeOf = ({ values }: Incumbent): Map<number, number> =>
    new Map(model.integers.map(({ column }) => [column, Math.round(values[column])]));
  const settle = (found: Incumbent): Outcome =>
    holding(model, wholeOf(found), () => solveLazily(session, separate, { deadline: finalDeadline, presolve: true }));
  const counts = (values: Float64Array): boolean => stage.lines.admits(values);
  const met: Incumbent[] = [];

  for (let [from, strict] = [start, false]; ; ) {
    const whole = session.solve({ deadline, cutoff, integer: { ...integer, counts, start: from, strict } });
    const { status } = whole;
    bound = Math.max(bound, whole.bound);
    if (!whole.solution) return { status, bound, solution: cheapest(model, settle, met) };
    from = wholeOf(whole.solution);
    met.push(...(whole.earlier ?? []));

    // What is proved of strain is no rule of the plan's, and must not show in its prices.
    model.setBounds(stage.shortfalls.strain, 0, model.range(stage.shortfalls.strain)[1]);
    const known = model.rowLower.length;
    const { solution, status: settled } = settle(whole.solution);
    const grew = model.rowLower.length > known;
    // A state that was rounded can leave a millionth of a MW missing, which only the MILP's own tolerance forgives.
    if (settled === "infeasible" && !grew && !strict) {
      strict = true;
      continue;
    }
    const spoilt = grew && costOf(solution) - bound > integer.gap * Math.abs(whole.solution.objective);
    if (!spoilt || status === "stopped") return { status, bound, solution: cheapest(model, settle, met, solution) };
    if (solution) met.push(solution);
  }
}

function costOf(found?: Incumbent): number {
  return found?.objective ?? Infinity;
}

/** The limits that the last solution broke may leave one met earlier the cheaper. */
function cheapest(
  model: Model,
  settle: (found: Incumbent) => Outcome,
  met: Incumbent[],
  last?: Solution,
): Solution | undefined {
  let [best, rows] = [last, model.rowLower.length];
  for (const found of met.toSorted((a, b) => a.objective - b.objective)) {
    if (found.objective >= costOf(best)) break;
    const { solution } = settle(found);
    if (costOf(solution) < costOf(best)) [best, rows] = [solution, model.rowLower.length];
  }
  // Rows added since would have no duals.
  return best && model.rowLower.length > rows ? settle(best).solution : best;
}
