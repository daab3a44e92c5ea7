import type { Network } from "../../network/network.ts";
import { addTerm, type Equation, eliminate, refuseSingular } from "./elimination.ts";

interface Line {
  index: number;
  from: number;
  to: number;
  /** Infinite for a coupler. */
  mwPerRadian: number;
  shiftRadians: number;
}

/** By bus: its island, numbered from 0 in order of first bus. `out` holds positions of branches that are out. */
export function islandsOf(network: Network, out: readonly number[] = []): number[] {
  const sets = disjointSets(network.buses.length);
  for (const { from, to } of linesIn(network, out)) sets.join(from, to);
  const numbers = new Map<number, number>();
  return network.buses.map((_, bus) => {
    const root = sets.find(bus);
    if (!numbers.has(root)) numbers.set(root, numbers.size);
    return numbers.get(root) as number;
  });
}

/** DC flows by branch and column, from net injections by bus and column. Throws a RangeError if they are undefined. */
export function flowsByAngles(network: Network, injectionMw: number[][], out: readonly number[] = []): number[][] {
  if (network.branches.length === 0) return [];
  const flowsOn = powerFlow(network, out)(injectionMw.map((mw) => Float64Array.from(mw)));
  return network.branches.map((_, line) => Array.from(flowsOn(line)));
}

/** Uses up injections by bus and column, and gives any branch's flows by column, which hold until it is asked again. */
export type PowerFlow = (injectionMw: Float64Array[]) => (branch: number) => Float64Array;

/**
 * The planner merges the buses that couplers join and factorises a symmetric matrix. This writes Kirchhoff's laws as they
 * stand, with an unknown for every bus's angle and every coupler's flow, and eliminates by rows: an error in either
 * shows as a disagreement. The last bus of each island has angle zero, and takes up any imbalance.
 */
export function powerFlow(network: Network, out: readonly number[]): PowerFlow {
  const buses = network.buses.length;
  const lines = linesIn(network, out);
  const couplers = lines.filter(({ mwPerRadian }) => !Number.isFinite(mwPerRadian));
  const flowUnknown = new Map(couplers.map((coupler, index) => [coupler, buses + index]));
  // Angles are in units that a typical line turns into as many MW, so that pivots compare like with like.
  const sizes = lines.map(({ mwPerRadian }) => Math.abs(mwPerRadian)).filter(Number.isFinite);
  const perRadian = sizes.sort((a, b) => a - b)[sizes.length >> 1] ?? 1;

  const equations = network.buses.map((): Equation => new Map());
  /** By equation: its right-hand side, apart from what is injected. */
  const constants = network.buses.map(() => 0);
  for (const line of lines) {
    const unknown = flowUnknown.get(line);
    for (const [bus, sign] of [
      [line.from, 1],
      [line.to, -1],
    ]) {
      const terms = equations[bus];
      if (unknown !== undefined) addTerm(terms, unknown, sign);
      else {
        addTerm(terms, line.from, (sign * line.mwPerRadian) / perRadian);
        addTerm(terms, line.to, (-sign * line.mwPerRadian) / perRadian);
        constants[bus] += sign * line.mwPerRadian * line.shiftRadians;
      }
    }
  }
  const lastBuses = new Map(islandsOf(network, out).map((island, bus) => [island, bus]));
  for (const bus of lastBuses.values()) [equations[bus], constants[bus]] = [new Map([[bus, 1]]), 0];

  // A coupler fixes the angle between its ends, unless others already have. Then it closes a loop, round which equal
  // small reactances would make the flows add up to nothing.
  const joined = disjointSets(buses);
  const forest = network.buses.map((): Line[] => []);
  for (const coupler of couplers) {
    const { from, to, shiftRadians } = coupler;
    if (joined.join(from, to)) {
      equations.push(new Map([[from, 1]]).set(to, -1));
      constants.push(shiftRadians * perRadian);
      forest[from].push(coupler);
      forest[to].push(coupler);
      continue;
    }
    const loop: [Line, number][] = [[coupler, 1], ...pathBetween(forest, to, from)];
    if (Math.abs(loop.reduce((sum, [line, sign]) => sum + sign * line.shiftRadians, 0)) > 1e-12) refuseSingular();
    equations.push(new Map(loop.map(([line, sign]) => [flowUnknown.get(line) as number, sign])));
    constants.push(0);
  }

  const solve = eliminate(equations);
  const lineAt = new Map(lines.map((line) => [line.index, line]));
  return (injectionMw) => {
    const columns = injectionMw[0].length;
    for (const bus of lastBuses.values()) injectionMw[bus].fill(0);
    const right = constants.map((constant, at) => {
      const row = injectionMw[at] ?? new Float64Array(columns);
      if (constant !== 0) for (let c = 0; c < columns; c++) row[c] += constant;
      return row;
    });
    const solution = solve(right);
    const flowMw = new Float64Array(columns);
    return (branch) => {
      const line = lineAt.get(branch);
      if (!line) return flowMw.fill(0);
      const unknown = flowUnknown.get(line);
      if (unknown !== undefined) return solution[unknown];
      const [from, to] = [solution[line.from], solution[line.to]];
      for (let c = 0; c < columns; c++)
        flowMw[c] = line.mwPerRadian * ((from[c] - to[c]) / perRadian - line.shiftRadians);
      return flowMw;
    };
  };
}

function linesIn({ buses, branches, baseMva }: Network, out: readonly number[]): Line[] {
  const position = new Map(buses.map(({ id }, index) => [id, index]));
  const tripped = new Set(out);
  return branches.flatMap((branch, index) => {
    if (!branch.inService || tripped.has(index)) return [];
    return {
      index,
      from: position.get(branch.from) as number,
      to: position.get(branch.to) as number,
      mwPerRadian: baseMva / (branch.reactancePu * branch.tap),
      shiftRadians: (branch.shiftDegrees / 180) * Math.PI,
    };
  });
}

/** `join` says whether the two were apart. */
function disjointSets(size: number): { find(item: number): number; join(a: number, b: number): boolean } {
  const parent = Int32Array.from({ length: size }, (_, item) => item);
  const find = (item: number): number => {
    let at = item;
    while (parent[at] !== at) {
      parent[at] = parent[parent[at]];
      at = parent[at];
    }
    return at;
  };
  const join = (a: number, b: number): boolean => {
    const apart = find(a) !== find(b);
    parent[find(a)] = find(b);
    return apart;
  };
  return { find, join };
}

/** The lines on the one path between two buses of a tree, each with 1 if it points that way and −1 if not. */
function pathBetween(linesAt: Line[][], start: number, end: number): [Line, number][] {
  const towardsEnd = new Map<number, Line | undefined>([[end, undefined]]);
  for (const bus of towardsEnd.keys()) {
    if (towardsEnd.has(start)) break;
    for (const line of linesAt[bus]) {
      const next = line.from === bus ? line.to : line.from;
      if (!towardsEnd.has(next)) towardsEnd.set(next, line);
    }
  }
  const path: [Line, number][] = [];
  for (let bus = start; bus !== end; ) {
    const line = towardsEnd.get(bus) as Line;
    path.push([line, line.from === bus ? 1 : -1]);
    bus = line.from === bus ? line.to : line.from;
  }
  return path;
}
