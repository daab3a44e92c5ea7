import type { Term } from "../../base/linear/expression.ts";
import type { Model } from "../../base/linear/model.ts";
import { type Horizon, periodsIn } from "../../resources/horizon.ts";
import type { FirstStage } from "../model/first-stage.ts";

const WHOLE = 1e-6;
/** A stretch reaches this far beyond what is in doubt, since prices stand in poorly for the hours next to it. */
const MARGIN_HOURS = 1;

/**
 * The stretches of a day in which a relaxation and a whole solution differ on these columns, each as a test of a column.
 * Mostly they are the two valleys, with a peak between in which every unit is on.
 */
export function stretchesOf(
  day: Horizon,
  master: { model: Model; stage: FirstStage },
  columns: number[],
  relaxed: Float64Array,
  whole: Float64Array,
): ((column: number) => boolean)[] {
  const periodOf = periodsOfColumns(master);
  const margin = periodsIn(day, MARGIN_HOURS);
  const inDoubt = day.periods.map(() => false);
  for (const column of columns.filter((each) => Math.abs(relaxed[each] - whole[each]) > WHOLE))
    inDoubt.fill(true, Math.max(0, periodOf[column] - margin), periodOf[column] + margin + 1);
  return inDoubt.flatMap((doubted, from) => {
    if (!doubted || inDoubt[from - 1]) return [];
    const to = [...inDoubt, false].indexOf(false, from);
    return (column: number) => periodOf[column] >= from && periodOf[column] < to;
  });
}

/** A device's columns have their own period, and any other takes its neighbours' mean. A poor label weakens a bound, and no more. */
function periodsOfColumns({ model, stage }: { model: Model; stage: FirstStage }): number[] {
  const periods = model.cost.map(() => Number.NaN);
  const label = (term: Term, t: number): void => {
    for (const column of typeof term === "number" ? [] : term.columns)
      if (Number.isNaN(periods[column])) periods[column] = t;
  };
  for (const { on, start, stop } of stage.switches) for (const series of [on, start, stop]) series.forEach(label);
  for (const { injection, up, down } of stage.devices)
    for (const series of [injection, up, down]) series.forEach(label);

  const mean = (list: number[]): number => list.reduce((a, b) => a + b) / list.length;
  let rows = model.rowLower.map((_, row) => model.entryColumns.slice(model.rowStarts[row], model.rowStarts[row + 1]));
  for (;;) {
    rows = rows.filter((columns) => columns.some((column) => Number.isNaN(periods[column])));
    const votes: number[][] = periods.map(() => []);
    for (const columns of rows) {
      const known = columns.map((column) => periods[column]).filter((t) => !Number.isNaN(t));
      for (const column of known.length > 0 ? columns : [])
        if (Number.isNaN(periods[column])) votes[column].push(mean(known));
    }
    if (votes.every(({ length }) => length === 0)) return periods.map((t) => Math.round(t) || 0);
    for (const [column, cast] of votes.entries()) if (cast.length > 0) periods[column] = mean(cast);
  }
}
