import { at } from "../base/varying.ts";
import type { Network } from "./network.ts";
import { type Topology, topologyOf } from "./topology.ts";
import { TripPairs } from "./trip-pairs.ts";

/**
 * One side of one limit in one period. `line` is a branch's place in the network, or beyond those an interface's, and +1 is
 * from → to. With `outage`, it is the branch's emergency rating once that other branch has tripped.
 */
export type LineKey = [line: number, period: number, direction: 1 | -1, outage?: number];

/** The least and the most that each branch carries in one period: the same list twice, for one dispatch. */
export interface Loading {
  t: number;
  leastMw: ArrayLike<number>;
  mostMw: ArrayLike<number>;
}

export interface Excess {
  key: LineKey;
  mw: number;
}

const grids = new WeakMap<Network, Grid>();

export function gridOf({ network }: { network: Network }): Grid {
  if (!grids.has(network)) grids.set(network, new Grid(network));
  return grids.get(network) as Grid;
}

/** A day's network, period by period, and the limits on its flows. */
export class Grid {
  /** The branches whose loss the plan must survive. */
  readonly contingencies: number[];
  private readonly network: Network;
  private readonly busIndex: Map<string, number>;
  private readonly branchIndex: Map<string, number>;
  private readonly interfaces: [branch: number, weight: number][][];
  private readonly ratings: Float64Array[] = [];
  private readonly byPeriod: Topology[] = [];
  private readonly topologies = new Map<string, Topology>();
  private readonly tripPairs = new Map<Topology, TripPairs>();

  constructor(network: Network) {
    const { buses, branches, interfaces, contingencies } = network;
    const branchIndex = new Map(branches.map(({ id }, branch) => [id, branch]));
    this.network = network;
    this.branchIndex = branchIndex;
    this.busIndex = new Map(buses.map(({ id }, bus) => [id, bus]));
    this.interfaces = interfaces.map((each) =>
      Object.entries(each.branches).map(([id, weight]) => [branchIndex.get(id) as number, weight]),
    );
    this.contingencies =
      contingencies === "all" ? [...branches.keys()] : contingencies.map((id) => branchIndex.get(id) as number);
  }

  busOf(id: string): number {
    return this.busIndex.get(id) as number;
  }

  branchOf(id: string): number {
    return this.branchIndex.get(id) as number;
  }

  /** Periods with the same branches out share one. */
  topologyAt(t: number): Topology {
    if (this.byPeriod[t]) return this.byPeriod[t];
    const out = this.network.branches.flatMap(({ available }, branch) => (available?.[t] === false ? [branch] : []));
    if (!this.topologies.has(out.join())) this.topologies.set(out.join(), topologyOf(this.network, out));
    this.byPeriod[t] = this.topologies.get(out.join()) as Topology;
    return this.byPeriod[t];
  }

  /** The most that `direction` times the flow may be. */
  limitMw([line, t, direction, outage]: LineKey): number {
    const { branches, interfaces } = this.network;
    if (line >= branches.length) {
      const limit = interfaces[line - branches.length][direction > 0 ? "maxMw" : "minMw"];
      return limit === undefined ? Infinity : direction * at(limit, t);
    }
    const { ratingMw, emergencyRatingMw = ratingMw } = branches[line];
    return at(outage === undefined ? ratingMw : emergencyRatingMw, t) || Infinity;
  }

  /** `direction` times the limited flow is offsetMw + Σ factors[bus]·injection[bus]. */
  sensitivity([line, t, direction, outage]: LineKey): { factors: Float64Array; offsetMw: number } {
    const topology = this.topologyAt(t);
    const parts = this.interfaces[line - this.network.branches.length] ?? [[line, 1]];
    if (outage !== undefined) parts.push([outage, topology.inflowFactors(line, true)(outage)]);
    const factors = new Float64Array(this.network.buses.length);
    const driven = topology.flowsMw(factors);
    let offsetMw = 0;
    for (const [branch, weight] of parts) {
      const own = topology.factors(branch);
      for (let bus = 0; bus < own.length; bus++) factors[bus] += direction * weight * own[bus];
      offsetMw += direction * weight * driven[branch];
    }
    return { factors, offsetMw };
  }

  /** Reports each limit that a loading passes by more than `marginMw`. */
  screen(loadings: Loading[], marginMw: number, report: (excess: Excess) => void, outages = this.contingencies): void {
    const test = (line: number, t: number, least: number, most: number): void => {
      for (const direction of [1, -1] as const) {
        const key: LineKey = [line, t, direction];
        const mw = (direction > 0 ? most : -least) - this.limitMw(key);
        if (mw > marginMw) report({ key, mw });
      }
    };
    const count = this.network.branches.length;
    for (const loading of loadings) {
      const { t, leastMw, mostMw } = loading;
      for (let line = 0; line < count; line++) {
        if (Math.max(mostMw[line], -leastMw[line]) > this.limitMw([line, t, 1]))
          test(line, t, leastMw[line], mostMw[line]);
      }
      for (const [k, parts] of this.interfaces.entries()) test(count + k, t, ...spanOf(parts, loading));
    }
    if (outages.length === 0) return;
    for (const topology of new Set(loadings.map(({ t }) => this.topologyAt(t)))) {
      const own = loadings.filter(({ t }) => this.topologyAt(t) === topology);
      this.screenTrips(topology, own, marginMw, report, outages);
    }
  }

  private screenTrips(
    topology: Topology,
    loadings: Loading[],
    marginMw: number,
    report: (excess: Excess) => void,
    outages: number[],
  ): void {
    const { branches } = this.network;
    const ratingsMw = loadings.map(({ t }) => this.emergencyRatingsMw(t));
    const [peakMw, roomMw] = [new Float64Array(branches.length), new Float64Array(branches.length).fill(Infinity)];
    loadings.forEach(({ leastMw, mostMw }, k) => {
      for (let line = 0; line < branches.length; line++) {
        const mw = Math.max(mostMw[line], -leastMw[line]);
        peakMw[line] = Math.max(peakMw[line], mw);
        roomMw[line] = Math.min(roomMw[line], ratingsMw[k][line] + marginMw - mw);
      }
    });
    if (!this.tripPairs.has(topology)) this.tripPairs.set(topology, new TripPairs(topology, ratingsMw[0]));
    this.tripPairs.get(topology)?.forEach(outages, { peakMw, roomMw }, (line, outage, share) => {
      for (let k = 0; k < loadings.length; k++) {
        const { t, leastMw, mostMw } = loadings[k];
        const forward = mostMw[line] + share * (share > 0 ? mostMw : leastMw)[outage] - ratingsMw[k][line];
        const backward = -leastMw[line] - share * (share > 0 ? leastMw : mostMw)[outage] - ratingsMw[k][line];
        if (forward > marginMw) report({ key: [line, t, 1, outage], mw: forward });
        if (backward > marginMw) report({ key: [line, t, -1, outage], mw: backward });
      }
    });
  }

  private emergencyRatingsMw(t: number): Float64Array {
    this.ratings[t] ??= Float64Array.from(this.network.branches, (_, line) => this.limitMw([line, t, 1, 0]));
    return this.ratings[t];
  }
}

function spanOf(parts: [number, number][], { leastMw, mostMw }: Loading): [least: number, most: number] {
  let [least, most] = [0, 0];
  for (const [branch, weight] of parts) {
    least += weight * (weight > 0 ? leastMw : mostMw)[branch];
    most += weight * (weight > 0 ? mostMw : leastMw)[branch];
  }
  return [least, most];
}
