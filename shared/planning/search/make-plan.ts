import { evaluate } from "../../base/linear/expression.ts";
import type { Outcome, Session, Solution } from "../../base/linear/highs.ts";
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
import { type Candidate, targetGap } from "./state.ts";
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
}

/** Half the gap is the master's, unless it has no wind, prices or curved costs to share the gap with. */
export function milpLimits({ day, state, timer }: Step): IntegerOptions {
  const alone = !isUncertain(day) && resourcesOf(day).every(({ kind, item }) => kind.model.isExact?.(item) ?? true);
  const gap = (targetGap(day) * (alone ? 0.999 : 0.5)) / 10 ** state.refinements;
  return { gap, deadline: timer.deadline, finalDeadline: timer.stepDeadline };
}

/** The master as a MILP, and then once more with its integers fixed, to clean the solution and price it. */
export function solveAsMilp(
  session: Session,
  master: Master,
  { gap, deadline, finalDeadline, start, mostNodes, settleFor }: IntegerOptions,
): Outcome {
  const { model, stage, separate } = master;
  // A line limit found only after the MILP costs a whole second solve, and the cuts are found here too.
  const relaxed = solveLazily(session, separate, { deadline });
  if (!relaxed.solution) return relaxed;
  let { bound } = relaxed;

  for (let [from, strict] = [start, false]; ; ) {
    const whole = session.solve({ deadline, integer: { gap, start: from, mostNodes, settleFor, strict } });
    bound = Math.max(bound, whole.bound);
    if (!whole.solution) return { status: whole.status, bound };
    const { values, objective } = whole.solution;
    from = new Map(model.integers.map(({ column }) => [column, Math.round(values[column])]));

    // What is proved of strain is no rule of the plan's, and must not show in its prices.
    model.setBounds(stage.shortfalls.strain, 0, model.range(stage.shortfalls.strain)[1]);
    const known = model.rowLower.length;
    const fixed = holding(model, from, () =>
      solveLazily(session, separate, { deadline: finalDeadline, presolve: true }),
    );
    // A state that was rounded can leave a millionth of a MW missing, which only the MILP's own tolerance forgives.
    if (fixed.status === "infeasible" && model.rowLower.length === known && !strict) {
      strict = true;
      continue;
    }
    const cost = fixed.solution?.objective ?? Infinity;
    const spoilt = model.rowLower.length > known && cost - bound > gap * Math.abs(objective);
    if (!spoilt || whole.status === "stopped") return { status: whole.status, bound, solution: fixed.solution };
  }
}
