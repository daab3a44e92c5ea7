import { type Solution, type Solver, SolverError } from "./highs.ts";
import { Model } from "./model.ts";

/** Columns, and rows that name no others. Each is a range that leaves out its end. */
export interface Block {
  columns: [from: number, to: number];
  rows: [from: number, to: number];
}

/** Blocks are solved several at a time, since starting a solve costs more than a small one does. */
const COLUMNS_AT_ONCE = 3000;

/** Runs `add`, and says what it added to the model. */
export function blockOf<T>(model: Model, add: () => T): T & { block: Block } {
  const [column, row] = [model.cost.length, model.rowLower.length];
  const added = add();
  return { ...added, block: { columns: [column, model.cost.length], rows: [row, model.rowLower.length] } };
}

/** The rows of a block that name none but its columns. */
export function ownRows({ rowStarts, entryColumns }: Model, { columns, rows }: Block): number[] {
  const own: number[] = [];
  for (let row = rows[0]; row < rows[1]; row++) {
    let k = rowStarts[row];
    while (k < rowStarts[row + 1] && entryColumns[k] >= columns[0] && entryColumns[k] < columns[1]) k++;
    if (k === rowStarts[row + 1]) own.push(row);
  }
  return own;
}

/** What a block would rather do. */
export interface Response {
  saving: number;
  valueAt(column: number): number;
}

/**
 * What each block would do, within the model's bounds, if it paid the solution's duals for its part in all other rows. That
 * is the Lagrangian relaxation of those rows. So if the solution was optimal under tighter bounds on these blocks alone, its
 * cost less their savings is a lower bound without them.
 */
export function responsesOf(solver: Solver, model: Model, solution: Solution, blocks: Block[]): Response[] {
  const responses: Response[] = [];
  while (responses.length < blocks.length) {
    const apart = new Model();
    const shifts: number[] = [];
    for (let k = responses.length; k < blocks.length && apart.cost.length < COLUMNS_AT_ONCE; k++)
      shifts.push(copyBlock(model, solution, blocks[k], apart));
    const best = solver.with(apart, (session) => session.solve().solution);
    if (!best) throw new SolverError("HiGHS found no solution for a resource alone, though it has one in the whole");
    for (const shift of shifts) {
      const [from, to] = blocks[responses.length].columns;
      let saving = 0;
      for (let column = from; column < to; column++)
        saving += apart.cost[column + shift] * (solution.values[column] - best.values[column + shift]);
      responses.push({ saving: Math.max(0, saving), valueAt: (column) => best.values[column + shift] });
    }
  }
  return responses;
}

/** Returns how far its columns move. A reduced cost has paid for every row, so the block's own are given back. */
function copyBlock(model: Model, { columnDuals, rowDuals }: Solution, block: Block, into: Model): number {
  const { columns } = block;
  const shift = into.cost.length - columns[0];
  for (let column = columns[0]; column < columns[1]; column++)
    into.cost[into.variable(model.columnLower[column], model.columnUpper[column]).column] = columnDuals[column];
  for (const row of ownRows(model, block)) {
    const [from, to] = [model.rowStarts[row], model.rowStarts[row + 1]];
    const own = model.entryColumns.slice(from, to).map((column) => column + shift);
    const coefficients = model.entryValues.slice(from, to);
    for (let k = 0; k < own.length; k++) into.cost[own[k]] += rowDuals[row] * coefficients[k];
    into.row(model.rowLower[row], { constant: 0, columns: own, coefficients }, model.rowUpper[row]);
  }
  return shift;
}
