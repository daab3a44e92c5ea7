import { type Block, ownRows } from "./blocks.ts";
import type { Session, Solution, Solver } from "./highs.ts";
import { Model } from "./model.ts";

const TOLERANCE = 1e-9;

export interface Held {
  column: number;
  value: number;
}

/**
 * Linear solves of a model with some of its blocks' columns held. HiGHS sees only what that leaves open, which spares it
 * most of a large model's memory, and keeps its basis as rows are added. Rows that are left out have a dual of 0, so the
 * duals price the rows between blocks truly, but not a block's own.
 */
export function withHeld<T>(
  solver: Solver,
  model: Model,
  held: { block: Block; columns: Held[] }[],
  work: (session: Session) => T,
): T {
  const reduction = new Reduction(model);
  for (const { block, columns } of held) reduction.hold(block, columns);
  return solver.with(reduction.small, (session) =>
    work({
      solve(options) {
        reduction.catchUp();
        const { solution, ...outcome } = session.solve(options);
        return solution ? { ...outcome, solution: reduction.expand(solution) } : outcome;
      },
    }),
  );
}

class Reduction {
  readonly small = new Model();
  private readonly model: Model;
  /** The columns' bounds, as far as holding narrows them. */
  private readonly lower: number[];
  private readonly upper: number[];
  private readonly settledRows: Uint8Array;
  /** By column: its place in the small model, or −1 if it has only one value. */
  private readonly places: number[] = [];
  /** By row of the small model: its place in the whole. */
  private readonly rows: number[] = [];
  private rowsSeen = 0;

  constructor(model: Model) {
    this.model = model;
    this.lower = [...model.columnLower];
    this.upper = [...model.columnUpper];
    this.settledRows = new Uint8Array(model.rowLower.length);
  }

  hold(block: Block, columns: Held[]): void {
    for (const { column, value } of columns) this.narrow(column, value, value);
    for (let open = ownRows(this.model, block), before = Infinity; open.length < before; ) {
      before = open.length;
      open = open.filter((row) => {
        this.settledRows[row] = Number(this.settle(row));
        return !this.settledRows[row];
      });
    }
  }

  /** Follows the model's growth, and bounds that it has tightened. */
  catchUp(): void {
    const { model, small, places, lower, upper } = this;
    small.offset = model.offset;
    for (let column = 0; column < model.cost.length; column++) {
      this.narrow(column, model.columnLower[column], model.columnUpper[column]);
      places[column] ??= lower[column] === upper[column] ? -1 : small.variable().column;
      if (places[column] < 0) {
        small.offset += model.cost[column] * lower[column];
        continue;
      }
      small.setBounds({ column: places[column] }, lower[column], upper[column]);
      small.cost[places[column]] = model.cost[column];
    }
    for (; this.rowsSeen < model.rowLower.length; this.rowsSeen++) {
      if (!this.settledRows[this.rowsSeen]) this.copy(this.rowsSeen);
    }
    small.contradicted ||= model.contradicted;
  }

  expand({ objective, values, rowDuals }: Solution): Solution {
    const { model, places, lower } = this;
    const whole = {
      objective,
      values: Float64Array.from(places, (place, column) => (place < 0 ? lower[column] : values[place])),
      rowDuals: new Float64Array(model.rowLower.length),
      columnDuals: Float64Array.from(model.cost),
    };
    for (const [place, row] of this.rows.entries()) {
      whole.rowDuals[row] = rowDuals[place];
      for (let k = model.rowStarts[row]; rowDuals[place] !== 0 && k < model.rowStarts[row + 1]; k++)
        whole.columnDuals[model.entryColumns[k]] -= rowDuals[place] * model.entryValues[k];
    }
    return whole;
  }

  private narrow(column: number, least: number, most: number): void {
    const lower = Math.max(this.lower[column] ?? -Infinity, least);
    const upper = Math.min(this.upper[column] ?? Infinity, most);
    this.small.contradicted ||= lower > upper + 1000 * TOLERANCE;
    if (this.places[column] < 0) return;
    this.lower[column] = upper - lower < TOLERANCE ? upper : lower;
    this.upper[column] = upper;
  }

  /** Whether the columns' bounds now say all that a row does: it cannot be broken, has one open column, or leaves no choice. */
  private settle(row: number): boolean {
    const { rowStarts, rowLower, rowUpper, entryColumns, entryValues } = this.model;
    const open: number[] = [];
    let [fixed, least, most] = [0, 0, 0];
    for (let k = rowStarts[row]; k < rowStarts[row + 1]; k++) {
      const atLower = entryValues[k] * this.lower[entryColumns[k]];
      const atUpper = entryValues[k] * this.upper[entryColumns[k]];
      least += Math.min(atLower, atUpper);
      most += Math.max(atLower, atUpper);
      if (atLower === atUpper) fixed += atLower;
      else open.push(k);
    }
    if (least >= rowLower[row] - TOLERANCE && most <= rowUpper[row] + TOLERANCE) return true;
    if (open.length === 1) {
      const ends = [rowLower[row], rowUpper[row]].map((limit) => (limit - fixed) / entryValues[open[0]]);
      this.narrow(entryColumns[open[0]], Math.min(...ends), Math.max(...ends));
      return true;
    }
    const isLeast = Math.abs(least - rowUpper[row]) <= TOLERANCE;
    if (!isLeast && !(Math.abs(most - rowLower[row]) <= TOLERANCE)) return false;
    for (const k of open) {
      const value = (entryValues[k] > 0 === isLeast ? this.lower : this.upper)[entryColumns[k]];
      this.narrow(entryColumns[k], value, value);
    }
    return true;
  }

  private copy(row: number): void {
    const { model, places } = this;
    const term = { constant: 0, columns: [] as number[], coefficients: [] as number[] };
    for (let k = model.rowStarts[row]; k < model.rowStarts[row + 1]; k++) {
      const column = model.entryColumns[k];
      if (places[column] < 0) {
        term.constant += model.entryValues[k] * this.lower[column];
      } else {
        term.columns.push(places[column]);
        term.coefficients.push(model.entryValues[k]);
      }
    }
    this.rows[this.small.row(model.rowLower[row], term, model.rowUpper[row])] = row;
  }
}
