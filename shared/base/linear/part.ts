import type { Solution } from "./highs.ts";
import { Model } from "./model.ts";

/**
 * Some of a model's columns with the rows that name no others, paying a linear optimum's duals for their share in the rest.
 * The other columns are held at 0, so that terms keep their meaning. The cost is measured from that optimum. So for parts that
 * share no column, the optimum plus each part's least cost is a Lagrangian bound on the whole model, with any columns whole.
 */
export function partOf(model: Model, { values, rowDuals }: Solution, isOwn: (column: number) => boolean): Model {
  const part = new Model();
  part.isPinched = model.isPinched;
  for (const [column, cost] of model.cost.entries()) {
    if (isOwn(column)) part.cost[part.variable(model.columnLower[column], model.columnUpper[column]).column] = cost;
    else part.variable(0, 0);
  }
  for (const [row, dual] of rowDuals.entries()) {
    const [from, to] = [model.rowStarts[row], model.rowStarts[row + 1]];
    const [columns, coefficients] = [model.entryColumns.slice(from, to), model.entryValues.slice(from, to)];
    if (columns.every(isOwn))
      part.row(model.rowLower[row], { constant: 0, columns, coefficients }, model.rowUpper[row]);
    else for (const [k, column] of columns.entries()) if (isOwn(column)) part.cost[column] -= dual * coefficients[k];
  }
  for (const variable of model.integers) if (isOwn(variable.column)) part.integers.push(variable);
  part.offset = -values.reduce((cost, value, column) => cost + value * part.cost[column], 0);
  return part;
}
