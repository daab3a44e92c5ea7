import { quote, quoteSome } from "../base/errors.ts";
import { type Arc, bridges, connectedGroups, type Groups } from "./graph.ts";
import type { Network } from "./network.ts";
import { laplacianSolver } from "./symmetric-solver.ts";

export interface Topology {
  /** By bus: the island that it lies in, numbered from 0 in order of first bus. */
  islandOf: number[];
  islands: number;
  /** DC flow on every branch, from → to, for injections by bus that balance in each island. Includes phase shifters. 0 on a branch that is out. */
  flowsMw(injectionMw: ArrayLike<number>): Float64Array;
  /** By bus: what one MW injected there, and taken out at its island's first bus, adds to this branch's flow. Worked out on first use, and kept unless `keep` is false. */
  factors(branch: number, keep?: boolean): Float64Array;
  /** By branch: the share of this branch's flow that moves onto it when this one trips (−1 for itself). Undefined if the trip would split its island. It may reuse `into`. */
  outageFactors(branch: number, into?: Float64Array): Float64Array | undefined;
  /** The same shares from the other side, for one solve: what moves onto this branch from any other whose trip splits nothing. */
  inflowFactors(branch: number, keep?: boolean): (outage: number) => number;
  /** Whether its trip would split its island. */
  splits(branch: number): boolean;
}

interface Circuit extends Arc {
  coupler: boolean;
  /** MW per radian. Every coupler has 1, since only their ratios matter. */
  weight: number;
  shiftRadians: number;
}

/** By bus, from what is injected by bus. */
type Potentials = (injection: ArrayLike<number>, into?: Float64Array) => Float64Array;

/** Below this, dividing by the share of a transfer that goes round a branch would lose too many digits. */
const LEAST_DETOUR = 1e-5;
const SAME_ANGLE_RADIANS = 1e-12;

/**
 * The DC power flow of a network, less the branches at the positions in `out` and those not in service.
 *
 * A branch of zero reactance, a coupler, holds its buses at one angle, apart from its own phase shift. So the buses that
 * couplers join are solved as one node, and the couplers then carry what the other branches leave over at each bus.
 * Couplers that form a loop share it as equal small reactances would, whatever their taps.
 *
 * Throws a RangeError if the flows are undefined, as does `outageFactors` for a trip that would leave them so.
 */
export function topologyOf(network: Network, out: readonly number[] = []): Topology {
  const { buses, branches } = network;
  const circuits = circuitsOf(network, out);
  const circuitAt = new Map(circuits.map((circuit) => [circuit.branch, circuit]));
  const lines = circuits.filter(({ coupler }) => !coupler);
  const couplers = circuits.filter(({ coupler }) => coupler);
  const islands = connectedGroups(buses.length, circuits);
  const nodes = connectedGroups(buses.length, couplers);
  const eachBusAlone = buses.map((_, bus) => bus);
  const anglesOf = potentials(nodes.groupOf, islands.firstBus, lines) ?? refuseSingular(network, lines);
  const levelsOf = potentials(eachBusAlone, nodes.firstBus, couplers) as Potentials;

  // Thousands of trips are solved in a row, and collecting fresh arrays for each would take longer than solving it.
  const [left, potential, sent] = [0, 1, 2].map(() => new Float64Array(buses.length));
  const [places, froms, tos] = (["branch", "from", "to"] as const).map((key) =>
    Int32Array.from(lines, (line) => line[key]),
  );
  const weights = Float64Array.from(lines, ({ weight }) => weight);

  /** Turns what each line would carry, if every node were at one angle, into flows. Unless `driven`, that is nothing. */
  const spread = (injectionMw: ArrayLike<number>, flowMw: Float64Array, driven = true): Float64Array => {
    anglesOf(driven ? leftOver(injectionMw, lines, flowMw, left) : injectionMw, potential);
    for (let k = 0; k < weights.length; k++)
      flowMw[places[k]] += weights[k] * (potential[froms[k]] - potential[tos[k]]);
    if (couplers.length === 0) return flowMw;
    levelsOf(leftOver(injectionMw, lines, flowMw, left), potential);
    for (const coupler of couplers) flowMw[coupler.branch] = carried(coupler, potential);
    return flowMw;
  };
  /** Holds until the next call. */
  const dipole = ({ from, to }: Arc, size: number): Float64Array => {
    sent.fill(0);
    sent[from] += size;
    sent[to] -= size;
    return sent;
  };
  const byBranch = (value: (circuit: Circuit) => number): Float64Array => {
    const values = new Float64Array(branches.length);
    for (const line of lines) values[line.branch] = value(line);
    return values;
  };
  const offsets = couplerOffsets(network, nodes, couplers);
  const shiftersMw = byBranch((line) => carried(line, offsets) - line.weight * line.shiftRadians);

  /** Both matrices are symmetric, so one solve gives a branch's response to every bus. */
  const factorsOf = (circuit: Circuit | undefined): Float64Array => {
    if (!circuit) return new Float64Array(buses.length);
    if (!circuit.coupler) return anglesOf(dipole(circuit, circuit.weight));
    const direct = levelsOf(dipole(circuit, 1));
    const throughLines = byBranch((line) => carried(line, direct));
    const indirect = anglesOf(leftOver(new Float64Array(buses.length), lines, throughLines, left));
    return direct.map((share, bus) => share + indirect[bus]);
  };
  const kept = new Map<number, Float64Array>();
  const factorsFor = (branch: number, keep = true): Float64Array => {
    const factors = kept.get(branch) ?? factorsOf(circuitAt.get(branch));
    if (keep) kept.set(branch, factors);
    return factors;
  };
  let splitting: Set<number> | undefined;
  const splits = (branch: number): boolean => {
    splitting ??= bridges(buses.length, circuits);
    return splitting.has(branch);
  };
  /** By branch, once known: the share of a transfer between its ends that goes round it. */
  const detourOf = new Float64Array(branches.length).fill(Number.NaN);
  const refactorised = new Map<number, Float64Array>();

  /** What one MW sent between a branch's ends adds to the others, once it is gone. */
  const detours = (circuit: Circuit, into: Float64Array = new Float64Array(branches.length)): Float64Array => {
    if (refactorised.has(circuit.branch)) return refactorised.get(circuit.branch) as Float64Array;
    const transfer = dipole(circuit, 1);
    const shares = spread(transfer, into.fill(0), false);
    const detour = 1 - shares[circuit.branch];
    detourOf[circuit.branch] = detour;
    if (Math.abs(detour) < LEAST_DETOUR) {
      const unshifted = branches.map((branch) => ({ ...branch, shiftDegrees: 0 }));
      const flows = topologyOf({ ...network, branches: unshifted }, [...out, circuit.branch]).flowsMw(transfer);
      refactorised.set(circuit.branch, flows);
      return flows;
    }
    for (let branch = 0; branch < shares.length; branch++) shares[branch] /= detour;
    return shares;
  };

  return {
    islandOf: islands.groupOf,
    islands: islands.firstBus.length,
    flowsMw: (injectionMw) => spread(injectionMw, shiftersMw.slice()),
    factors: factorsFor,
    outageFactors(branch, into) {
      if (splits(branch)) return undefined;
      const circuit = circuitAt.get(branch);
      const shares = circuit ? detours(circuit, into) : new Float64Array(branches.length);
      shares[branch] = -1;
      return shares;
    },
    inflowFactors(branch, keep = false) {
      const factors = factorsFor(branch, keep);
      return (outage) => {
        const circuit = circuitAt.get(outage);
        if (!circuit) return 0;
        const detour = detourOf[outage];
        return Math.abs(detour) >= LEAST_DETOUR
          ? (factors[circuit.from] - factors[circuit.to]) / detour
          : detours(circuit)[branch];
      };
    },
    splits,
  };
}

function circuitsOf({ buses, branches, baseMva }: Network, out: readonly number[]): Circuit[] {
  const position = new Map(buses.map(({ id }, bus) => [id, bus]));
  const isOut = new Set(out);
  return branches
    .map(({ from, to, reactancePu, tap, shiftDegrees }, branch) => ({
      branch,
      from: position.get(from) as number,
      to: position.get(to) as number,
      coupler: reactancePu === 0,
      weight: reactancePu === 0 ? 1 : baseMva / (reactancePu * tap),
      shiftRadians: (shiftDegrees * Math.PI) / 180,
    }))
    .filter(({ branch }) => branches[branch].inService && !isOut.has(branch));
}

/** Solves a set of circuits, where the buses of a node share one potential and those of the references have 0. */
function potentials(nodeOf: number[], references: number[], circuits: Circuit[]): Potentials | undefined {
  const rowOfNode = new Map(references.map((bus) => [nodeOf[bus], -1]));
  let size = 0;
  for (const node of nodeOf) if (!rowOfNode.has(node)) rowOfNode.set(node, size++);
  const rowOf = Int32Array.from(nodeOf, (node) => rowOfNode.get(node) as number);
  const edges = circuits.map(({ from, to, weight }) => ({ from: rowOf[from], to: rowOf[to], weight }));
  const solve = laplacianSolver(size, edges);
  if (!solve) return undefined;
  const values = new Float64Array(size);
  return (injection, byBus = new Float64Array(rowOf.length)) => {
    values.fill(0);
    for (let bus = 0; bus < rowOf.length; bus++) if (rowOf[bus] >= 0) values[rowOf[bus]] += injection[bus];
    solve(values);
    for (let bus = 0; bus < rowOf.length; bus++) byBus[bus] = rowOf[bus] < 0 ? 0 : values[rowOf[bus]];
    return byBus;
  };
}

function carried({ from, to, weight }: Circuit, potential: Float64Array): number {
  return weight * (potential[from] - potential[to]);
}

/** By bus: what is injected, less what the lines take away. */
function leftOver(
  injectionMw: ArrayLike<number>,
  lines: Circuit[],
  flowMw: Float64Array,
  leftMw: Float64Array,
): Float64Array {
  leftMw.set(injectionMw);
  for (const { branch, from, to } of lines) {
    leftMw[from] -= flowMw[branch];
    leftMw[to] += flowMw[branch];
  }
  return leftMw;
}

/** By bus: how far the couplers' phase shifts put its angle ahead of its node's. */
function couplerOffsets({ buses, branches }: Network, { tree }: Groups<Circuit>, couplers: Circuit[]): Float64Array {
  const offsets = new Float64Array(buses.length);
  for (const { bus, parent, arc } of tree) {
    offsets[bus] = offsets[parent] + (bus === arc.from ? arc.shiftRadians : -arc.shiftRadians);
  }
  for (const { branch, from, to, shiftRadians } of couplers) {
    if (Math.abs(offsets[from] - offsets[to] - shiftRadians) <= SAME_ANGLE_RADIANS) continue;
    throw new RangeError(
      `branch ${quote(branches[branch].id)} closes a loop of zero reactance whose phase shifts do not cancel, so flows are undefined. Give the phase shifter its reactance`,
    );
  }
  return offsets;
}

function refuseSingular({ branches }: Network, lines: Circuit[]): never {
  const negative = lines.filter(({ weight }) => weight < 0).map(({ branch }) => branches[branch].id);
  throw new RangeError(
    negative.length > 0
      ? `the negative reactance of ${quoteSome(negative)} cancels the rest exactly, so flows are undefined. Correct it`
      : "the reactances differ too widely in size for flows to be worked out. Write a negligible one as 0",
  );
}
