/** An edge of a weighted graph. An end of −1 is the ground, which is held at zero. */
export interface Edge {
  from: number;
  to: number;
  weight: number;
}

/** Overwrites a right-hand side with the solution. */
export type Solve = (values: Float64Array) => void;

/** A diagonal below this share of its row's largest entry is not a safe pivot. Only negative weights bring that about. */
const SAFE_PIVOT = 0.01;
/** A pivot below this share of the numbers that it was made from is rounding error. */
const NOISE = 1e-13;

interface Step {
  node: number;
  pivot: number;
  others: Int32Array;
  multipliers: Float64Array;
  /** The node whose row and column were first added to this one's, times `sign`. A sign of 0 means none. */
  partner: number;
  sign: number;
}

/** What is left to eliminate. */
interface Remainder {
  diagonal: Float64Array;
  offDiagonal: Map<number, number>[];
  /** By node: the size of the numbers that its diagonal was made from. */
  scale: Float64Array;
}

/**
 * Factorises a graph's grounded Laplacian as L·D·Lᵀ, always eliminating a node of least degree (Tinney and Walker's
 * second scheme), which keeps a power grid's factors about as sparse as the grid. Undefined if it is singular.
 */
export function laplacianSolver(size: number, edges: Edge[]): Solve | undefined {
  const left = laplacian(size, edges);
  const { diagonal, offDiagonal, scale } = left;
  // A node is queued again whenever its degree may have changed, and its stale entries are passed over.
  const byDegree: number[][] = [];
  let least = 0;
  const queue = (node: number): void => {
    const degree = offDiagonal[node].size;
    byDegree[degree] ??= [];
    byDegree[degree].push(node);
    least = Math.min(least, degree);
  };
  for (let node = 0; node < size; node++) queue(node);

  const done = new Uint8Array(size);
  const steps: Step[] = [];
  while (steps.length < size) {
    while (!byDegree[least]?.length) least++;
    const node = byDegree[least].pop() as number;
    if (done[node] || offDiagonal[node].size !== least) continue;
    const { partner, sign } = strengthenPivot(left, node);
    const pivot = diagonal[node];
    if (!(Math.abs(pivot) > NOISE * scale[node])) return undefined;
    const others = Int32Array.from(offDiagonal[node].keys());
    const entries = Float64Array.from(offDiagonal[node].values());
    const multipliers = entries.map((entry) => entry / pivot);
    for (const [i, other] of others.entries()) {
      const row = offDiagonal[other];
      row.delete(node);
      diagonal[other] -= multipliers[i] * entries[i];
      scale[other] = Math.max(scale[other], multipliers[i] ** 2 * scale[node]);
      for (let j = 0; j < others.length; j++) if (j !== i) add(row, others[j], -(entries[i] * entries[j]) / pivot);
      queue(other);
    }
    offDiagonal[node].clear();
    done[node] = 1;
    steps.push({ node, pivot, others, multipliers, partner, sign });
  }
  return substitution(steps);
}

function laplacian(size: number, edges: Edge[]): Remainder {
  const diagonal = new Float64Array(size);
  const scale = new Float64Array(size);
  const offDiagonal = Array.from({ length: size }, () => new Map<number, number>());
  const stamp = (here: number, there: number, weight: number): void => {
    if (here < 0 || here === there) return;
    diagonal[here] += weight;
    scale[here] += Math.abs(weight);
    if (there >= 0) add(offDiagonal[here], there, -weight);
  };
  for (const { from, to, weight } of edges) {
    stamp(from, to, weight);
    stamp(to, from, weight);
  }
  return { diagonal, offDiagonal, scale };
}

/**
 * A series capacitor can cancel a diagonal of a matrix that is not singular. Adding or subtracting the strongest
 * neighbour's row and column keeps the symmetry, and leaves a diagonal of at least twice the entry between the two.
 */
function strengthenPivot({ diagonal, offDiagonal, scale }: Remainder, node: number): Pick<Step, "partner" | "sign"> {
  let [partner, between] = [node, 0];
  for (const [other, entry] of offDiagonal[node]) {
    if (Math.abs(entry) > Math.abs(between)) [partner, between] = [other, entry];
  }
  if (Math.abs(diagonal[node]) >= SAFE_PIVOT * Math.abs(between)) return { partner: node, sign: 0 };
  const sign = (diagonal[node] + diagonal[partner]) * between < 0 ? -1 : 1;
  for (const [other, entry] of offDiagonal[partner]) if (other !== node) add(offDiagonal[node], other, sign * entry);
  add(offDiagonal[node], partner, sign * diagonal[partner]);
  diagonal[node] += 2 * sign * between + diagonal[partner];
  scale[node] += scale[partner];
  return { partner, sign };
}

function add(row: Map<number, number>, column: number, value: number): void {
  row.set(column, (row.get(column) ?? 0) + value);
}

/** Every trip takes one solve, so the steps are packed into flat arrays. */
function substitution(steps: Step[]): Solve {
  const [nodes, partners, signs] = (["node", "partner", "sign"] as const).map((key) =>
    Int32Array.from(steps, (step) => step[key]),
  );
  const pivots = Float64Array.from(steps, ({ pivot }) => pivot);
  const others = Int32Array.from(steps.flatMap((step) => [...step.others]));
  const multipliers = Float64Array.from(steps.flatMap((step) => [...step.multipliers]));
  const starts = new Int32Array(steps.length + 1);
  for (const [k, step] of steps.entries()) starts[k + 1] = starts[k] + step.others.length;

  return (values) => {
    for (let k = 0; k < nodes.length; k++) {
      if (signs[k] !== 0) values[nodes[k]] += signs[k] * values[partners[k]];
      const value = values[nodes[k]];
      if (value !== 0)
        for (let i = starts[k], end = starts[k + 1]; i < end; i++) values[others[i]] -= multipliers[i] * value;
    }
    for (let k = nodes.length - 1; k >= 0; k--) {
      let value = values[nodes[k]] / pivots[k];
      for (let i = starts[k], end = starts[k + 1]; i < end; i++) value -= multipliers[i] * values[others[i]];
      values[nodes[k]] = value;
      if (signs[k] !== 0) values[partners[k]] += signs[k] * value;
    }
  };
}
