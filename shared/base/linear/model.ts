import { minus, type Term, type Variable } from "./expression.ts";

/** A rule among constants counts as broken only beyond this. */
const TOLERANCE = 1e-6;
const NEGLIGIBLE_COEFFICIENT = 1e-9;

/** A mixed-integer linear programme to minimise, held as sparse rows. It may keep growing between solves. */
export class Model {
  readonly columnLower: number[] = [];
  readonly columnUpper: number[] = [];
  readonly cost: number[] = [];
  readonly integers: Variable[] = [];
  offset = 0;

  readonly rowLower: number[] = [];
  readonly rowUpper: number[] = [];
  readonly rowStarts: number[] = [0];
  readonly entryColumns: number[] = [];
  readonly entryValues: number[] = [];

  /** A rule failed among constants alone, so no solve is needed to know that the model is infeasible. */
  contradicted = false;
  /** Some quantity is held to the least that it can be. A MILP's usual tolerance then cuts off real solutions, and proves a false bound. */
  isPinched = false;

  /** By column: where it is in the row being written, or −1. */
  private readonly writtenAt: number[] = [];

  variable(lower = 0, upper = Infinity): Variable {
    const column = this.cost.length;
    this.columnLower.push(lower);
    this.columnUpper.push(upper);
    this.cost.push(0);
    this.writtenAt.push(-1);
    return { constant: 0, columns: [column], coefficients: [1], column };
  }

  integer(lower: number, upper: number): Variable {
    const variable = this.variable(lower, upper);
    this.integers.push(variable);
    return variable;
  }

  binary(): Variable {
    return this.integer(0, 1);
  }

  /** A value between two terms: a plain number when they leave no choice. */
  within(lower: Term, upper: Term): Term {
    if (typeof lower === "number" && typeof upper === "number" && upper <= lower) return lower;
    const variable = this.variable(-Infinity, Infinity);
    this.between(lower, variable, upper);
    return variable;
  }

  /** One column that stands for a long expression, to keep the rows that use it sparse. */
  alias(term: Term): Term {
    if (typeof term === "number" || term.columns.length === 1) return term;
    const variable = this.variable(...this.range(term));
    this.equal(variable, term);
    return variable;
  }

  /** The least and the most that the columns' bounds allow a term to be. */
  range(term: Term): [number, number] {
    if (typeof term === "number") return [term, term];
    let least = term.constant;
    let most = term.constant;
    term.columns.forEach((column, k) => {
      const coefficient = term.coefficients[k];
      least += coefficient * (coefficient > 0 ? this.columnLower : this.columnUpper)[column];
      most += coefficient * (coefficient > 0 ? this.columnUpper : this.columnLower)[column];
    });
    return [least, most];
  }

  setBounds({ column }: Pick<Variable, "column">, lower: number, upper: number): void {
    this.columnLower[column] = lower;
    this.columnUpper[column] = upper;
  }

  /** Returns a function that gives these variables back the bounds that they have now. */
  keepBounds(variables: Variable[]): () => void {
    const kept = variables.map((variable) => ({ variable, bounds: this.range(variable) }));
    return () => {
      for (const { variable, bounds } of kept) this.setBounds(variable, ...bounds);
    };
  }

  addCost(term: Term): void {
    if (typeof term === "number") {
      this.offset += term;
      return;
    }
    this.offset += term.constant;
    term.columns.forEach((column, k) => {
      this.cost[column] += term.coefficients[k];
    });
  }

  /** Runs `work` with another cost in place of the model's own. */
  minimising<T>(cost: Term, work: () => T): T {
    const [own, offset] = [[...this.cost], this.offset];
    this.cost.fill(0);
    this.offset = 0;
    this.addCost(cost);
    const result = work();
    for (const column of this.cost.keys()) this.cost[column] = own[column] ?? 0;
    this.offset = offset;
    return result;
  }

  atMost(term: Term, limit: Term): void {
    if (limit !== Infinity) this.constrain(-Infinity, minus(term, limit), 0);
  }

  atLeast(term: Term, limit: Term): void {
    if (limit !== -Infinity) this.constrain(0, minus(term, limit), Infinity);
  }

  equal(left: Term, right: Term): void {
    this.constrain(0, minus(left, right), 0);
  }

  between(lower: Term, term: Term, upper: Term): void {
    if (typeof lower === "number" && typeof upper === "number") {
      this.constrain(lower, term, upper);
      return;
    }
    this.atLeast(term, lower);
    this.atMost(term, upper);
  }

  /** Adds a row even where a bound would do, and returns its index, for a caller that wants its dual. */
  row(lower: number, term: Term, upper: number): number {
    const constant = this.write(term);
    return this.closeRow(lower - constant, upper - constant);
  }

  private constrain(lower: number, term: Term, upper: number): void {
    const constant = this.write(term);
    const entries = this.entryColumns.length - this.rowStarts[this.rowLower.length];
    if (entries === 0) {
      this.contradicted ||= constant < lower - TOLERANCE || constant > upper + TOLERANCE;
    } else if (entries === 1) {
      const [column, coefficient] = [this.entryColumns.pop(), this.entryValues.pop()] as number[];
      const ends = [(lower - constant) / coefficient, (upper - constant) / coefficient];
      const least = Math.max(this.columnLower[column], Math.min(...ends));
      const most = Math.min(this.columnUpper[column], Math.max(...ends));
      this.contradicted ||= least > most + TOLERANCE;
      this.setBounds({ column }, Math.min(least, most), most);
    } else {
      this.closeRow(lower - constant, upper - constant);
    }
  }

  /** Writes a term's entries after the last row's, each column once, and returns its constant. */
  private write(term: Term): number {
    if (typeof term === "number") return term;
    const { entryColumns, entryValues, writtenAt } = this;
    const first = entryColumns.length;
    for (let k = 0; k < term.columns.length; k++) {
      const column = term.columns[k];
      if (writtenAt[column] < 0) {
        writtenAt[column] = entryColumns.push(column) - 1;
        entryValues.push(0);
      }
      entryValues[writtenAt[column]] += term.coefficients[k];
    }
    let end = first;
    for (let k = first; k < entryColumns.length; k++) {
      writtenAt[entryColumns[k]] = -1;
      if (Math.abs(entryValues[k]) <= NEGLIGIBLE_COEFFICIENT) continue;
      entryColumns[end] = entryColumns[k];
      entryValues[end++] = entryValues[k];
    }
    if (end < entryColumns.length) [entryColumns.length, entryValues.length] = [end, end];
    return term.constant;
  }

  private closeRow(lower: number, upper: number): number {
    this.rowStarts.push(this.entryColumns.length);
    this.rowUpper.push(upper);
    return this.rowLower.push(lower) - 1;
  }
}
