import { evaluate, total } from "../../base/linear/expression.ts";
import { type Session, type Solution, type Solver, SolverError } from "../../base/linear/highs.ts";
import { solveLazily } from "../../base/linear/lazy.ts";
import { bandsOf, type Day } from "../../day/day.ts";
import type { Redispatch, WindPath } from "../../day/redispatch.ts";
import type { Schedule } from "../../day/schedule.ts";
import type { LineKey } from "../../network/grid.ts";
import { addRedispatchPath } from "../model/redispatch.ts";
import { type FixedRecourse, fixedStage, recourseOf } from "./fixed-stage.ts";
import type { Emergency } from "./last-resort.ts";
import { isReal, joinPeriods, readPeriod } from "./read-redispatch.ts";

export interface Dispatched {
  wind: WindPath;
  /** Infinity where no redispatch exists. */
  cost: number;
  periodCosts: number[];
  /** What one more MW of wind would add to the cost, by farm and period. */
  slopes: number[][];
  details(): Redispatch;
}

/** The cheapest redispatch of one schedule, for any number of wind paths. Each solve starts from the last. */
export interface Dispatcher {
  dispatch(wind: WindPath): Dispatched;
  /** The line limits that have mattered so far. */
  lines: LineKey[];
}

export function withDispatcher<T>(
  solver: Solver,
  day: Day,
  schedule: Schedule,
  active: LineKey[],
  work: (dispatcher: Dispatcher) => T,
): T {
  if (bandsOf(day).length === 0) return work({ lines: active, dispatch: () => standstill(day, schedule) });
  const recourse = recourseOf(day, fixedStage(day, schedule), active);
  const { model, stage } = recourse;
  const parameters = bandsOf(day).map(({ forecastMw }) => forecastMw.map((mw) => model.variable(mw, mw)));
  const path = addRedispatchPath(recourse, parameters);
  model.addCost(total(path.map(({ cost }) => cost)));

  const dispatch = (session: Session, wind: WindPath): Dispatched => {
    parameters.forEach((farm, j) => {
      for (const [t, parameter] of farm.entries()) model.setBounds(parameter, wind[j][t], wind[j][t]);
    });
    const { values, columnDuals, emergency } = solveRedispatch(session, recourse);
    const periodCosts = path.map(({ cost }) => evaluate(cost, values));
    const periods = (): ReturnType<typeof readPeriod>[] => path.map((terms, t) => readPeriod(stage, terms, t, values));
    return {
      wind,
      cost: isReal(emergency) ? Infinity : Math.max(0, total(periodCosts) as number),
      periodCosts,
      slopes: parameters.map((farm) => farm.map(({ column }) => columnDuals[column])),
      details: () => joinPeriods(day, stage, wind, periods(), emergency),
    };
  };
  return solver.with(model, (session) =>
    work({ lines: recourse.lines.active, dispatch: (wind) => dispatch(session, wind) }),
  );
}

/** With no weather to follow, the plan is its own redispatch. */
function standstill(day: Day, schedule: Schedule): Dispatched {
  const details = (): Redispatch => {
    const stage = fixedStage(day, schedule);
    const [moves, byBus] = [stage.devices, day.network.buses].map((list) => list.map(() => 0));
    const terms = { moves, curtailed: [], shed: byBus, recovered: byBus, cost: 0 };
    const periods = day.periods.map((_, t) => readPeriod(stage, terms, t, new Float64Array()));
    return joinPeriods(day, stage, [], periods);
  };
  return { wind: [], cost: 0, periodCosts: day.periods.map(() => 0), slopes: [], details };
}

/** The cheapest redispatch, or if there is none, the least emergency. */
export function solveRedispatch(
  session: Session,
  { day, lines, lastResort }: FixedRecourse,
): Solution & { emergency?: Emergency } {
  const solve = (): Solution | undefined => solveLazily(session, (values) => lines.addViolated(values)).solution;
  const strict = solve();
  if (strict) return strict;
  lastResort.setOpen(true);
  const solution = solve();
  lastResort.setOpen(false);
  if (!solution) throw new SolverError("HiGHS found no redispatch even as a last resort, though there always is one");
  return { ...solution, emergency: lastResort.read(day.periods.length, solution.values) };
}
