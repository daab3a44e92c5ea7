import { evaluate } from "../../base/linear/expression.ts";
import type { Enough, Incumbent, Outcome, Session, Solution } from "../../base/linear/highs.ts";
import { solveLazily } from "../../base/linear/lazy.ts";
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

/** The master as a MILP, and then once more with its integers fixed, to clean the solution and price it. */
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
  const costOf = ({ solution }: Outcome): number => solution?.objective ?? Infinity;

  for (let [from, strict] = [start, false]; ; ) {
    const whole = session.solve({ deadline, cutoff, integer: { ...integer, start: from, strict } });
    bound = Math.max(bound, whole.bound);
    if (!whole.solution) return { status: whole.status, bound };
    from = wholeOf(whole.solution);

    // What is proved of strain is no rule of the plan's, and must not show in its prices.
    model.setBounds(stage.shortfalls.strain, 0, model.range(stage.shortfalls.strain)[1]);
    const known = model.rowLower.length;
    const fixed = settle(whole.solution);
    // A state that was rounded can leave a millionth of a MW missing, which only the MILP's own tolerance forgives.
    if (fixed.status === "infeasible" && model.rowLower.length === known && !strict) {
      strict = true;
      continue;
    }
    const spoilt =
      model.rowLower.length > known && costOf(fixed) - bound > integer.gap * Math.abs(whole.solution.objective);
    if (!spoilt) return { status: whole.status, bound, solution: fixed.solution };
    const stoppedTooSoon = integer.enough?.(bound, whole.solution.objective) && !integer.enough(bound, costOf(fixed));
    if (whole.status !== "stopped" || stoppedTooSoon) continue;

    // The limits that the last solution broke may leave an earlier one the cheaper, and a shorter run would have had that.
    const rivals = whole.earlier?.filter(({ objective }) => objective < costOf(fixed)) ?? [];
    let best: { found: Incumbent; cost: number } = { found: whole.solution, cost: costOf(fixed) };
    for (const found of rivals) {
      const cost = found.objective < best.cost ? costOf(settle(found)) : Infinity;
      if (cost < best.cost) best = { found, cost };
    }
    return { status: "stopped", bound, solution: (rivals.length > 0 ? settle(best.found) : fixed).solution };
  }
}
