/** By unknown: its coefficient in one equation. */
export type Equation = Map<number, number>;

/** Solves for many right-hand sides at once, given by equation and then column, and overwrites them. By unknown, then column. */
export type Solve = (right: Float64Array[]) => Float64Array[];

/** A pivot is at least this share of the largest term of its equation. */
const PIVOT_SHARE = 0.25;
/** A difference below this share of what was subtracted is rounding error, and stands for 0. */
const CANCELLED = 1e-13;

/** Gaussian elimination, which uses the equations up. It takes the shortest next, which keeps the rest short. */
export function eliminate(equations: Equation[]): Solve {
  const holding = equations.map(() => new Set<Equation>());
  const positions = new Map(equations.map((equation, at) => [equation, at]));
  const ofLength: Set<Equation>[] = [];
  const file = (equation: Equation): void => {
    while (ofLength.length <= equation.size) ofLength.push(new Set());
    ofLength[equation.size].add(equation);
  };
  for (const equation of equations) {
    for (const unknown of equation.keys()) holding[unknown].add(equation);
    file(equation);
  }

  const steps: Step[] = [];
  while (steps.length < equations.length) {
    const [shortest] = ofLength.find(({ size }) => size > 0) as Set<Equation>;
    const at = positions.get(shortest) as number;
    ofLength[shortest.size].delete(shortest);
    for (const unknown of shortest.keys()) holding[unknown].delete(shortest);
    const pivot = pivotOf(shortest, at, holding);
    const divisor = shortest.get(pivot) as number;
    const rest = [...shortest].filter(([unknown]) => unknown !== pivot);
    const added = [...holding[pivot]].map((other): [number, number] => {
      const times = -(other.get(pivot) as number) / divisor;
      ofLength[other.size].delete(other);
      other.delete(pivot);
      for (const [unknown, value] of rest) {
        if (!other.has(unknown)) holding[unknown].add(other);
        addTerm(other, unknown, times * value);
      }
      file(other);
      return [positions.get(other) as number, times];
    });
    steps.push({ at, pivot, divisor, rest, added });
  }
  return (right) => repeat(steps, right);
}

/** Equation `at` gave the unknown `pivot`, in terms of the `rest`, and was `added` to others so many times. */
interface Step {
  at: number;
  pivot: number;
  divisor: number;
  rest: [unknown: number, value: number][];
  added: [equation: number, times: number][];
}

function repeat(steps: Step[], right: Float64Array[]): Float64Array[] {
  for (const { at, added } of steps) {
    if (isZero(right[at])) continue;
    for (const [other, times] of added) addMultiple(right[other], times, right[at]);
  }
  const solution = new Array<Float64Array>(steps.length);
  for (const { at, pivot, divisor, rest } of steps.toReversed()) {
    const row = right[at];
    for (const [unknown, value] of rest) addMultiple(row, -value, solution[unknown]);
    for (let c = 0; c < row.length; c++) row[c] /= divisor;
    solution[pivot] = row;
  }
  return solution;
}

/** Of the unknowns with a large enough term: a bus's own angle, or else the one that the fewest other equations hold. */
function pivotOf(terms: Equation, own: number, holding: Set<Equation>[]): number {
  let largest = 0;
  for (const value of terms.values()) largest = Math.max(largest, Math.abs(value));
  if (!(largest > 0)) refuseSingular();
  if (Math.abs(terms.get(own) ?? 0) >= PIVOT_SHARE * largest) return own;
  let pivot = -1;
  for (const [unknown, value] of terms) {
    if (Math.abs(value) < PIVOT_SHARE * largest) continue;
    if (pivot < 0 || holding[unknown].size < holding[pivot].size) pivot = unknown;
  }
  return pivot;
}

export function addTerm(terms: Equation, unknown: number, value: number): void {
  const sum = (terms.get(unknown) ?? 0) + value;
  terms.set(unknown, Math.abs(sum) < CANCELLED * Math.abs(value) ? 0 : sum);
}

function isZero(values: Float64Array): boolean {
  for (let c = 0; c < values.length; c++) if (values[c] !== 0) return false;
  return true;
}

function addMultiple(target: Float64Array, times: number, source: Float64Array): void {
  for (let c = 0; c < target.length; c++) target[c] += times * source[c];
}

export function refuseSingular(): never {
  throw new RangeError("the network has no single DC power flow: reactances cancel, or a phase shift meets none");
}
