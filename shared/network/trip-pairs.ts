import type { Topology } from "./topology.ts";

/** A trip's effect on a branch is forgotten if it is less than this share of the branch's rating. */
const SLIGHT = 0.03;
/** What is kept of a trip serves until the tripped branch carries this many times what it did. */
const HEADROOM = 2;

interface Reach {
  upToMw: number;
  lines: Int32Array;
  shares: Float64Array;
}

/** By branch, over some dispatches: the most that it carries, and the least that it has left of its emergency rating. */
export interface Stress {
  peakMw: Float64Array;
  roomMw: Float64Array;
}

/**
 * Finds the trips that could overload a branch, without a look at every pair. A trip is felt mostly near by, so each is
 * solved once, and only its large effects are kept. The slight ones can matter only to a branch that is all but full, and
 * one solve gives such a branch's share of every trip.
 */
export class TripPairs {
  private readonly reaches = new Map<number, Reach>();
  private readonly topology: Topology;
  private readonly slightMw: Float64Array;
  private readonly scratch: Float64Array;

  /** `ratingsMw` sets the scale of each branch: an emergency rating, or Infinity. */
  constructor(topology: Topology, ratingsMw: Float64Array) {
    this.topology = topology;
    this.slightMw = ratingsMw.map((mw) => SLIGHT * mw);
    this.scratch = new Float64Array(ratingsMw.length);
  }

  /** Visits, once, every pair that the tripped branch's peak and the other's room do not show to be safe. */
  forEach(
    outages: number[],
    { peakMw, roomMw }: Stress,
    visit: (line: number, outage: number, share: number) => void,
  ): void {
    const { topology, slightMw } = this;
    const trips = outages.filter((outage) => !topology.splits(outage));
    const isFull = (line: number): boolean => roomMw[line] < slightMw[line];
    const test = (line: number, outage: number, share: number): void => {
      if (line !== outage && Math.abs(share) * peakMw[outage] > roomMw[line]) visit(line, outage, share);
    };
    for (const outage of trips) {
      const { lines, shares } = this.reachOf(outage, peakMw[outage]);
      for (let k = 0; k < lines.length; k++) if (!isFull(lines[k])) test(lines[k], outage, shares[k]);
    }
    for (let line = 0; line < roomMw.length; line++) {
      if (!isFull(line)) continue;
      const shareOf = topology.inflowFactors(line);
      for (const outage of trips) test(line, outage, shareOf(outage));
    }
  }

  private reachOf(outage: number, peakMw: number): Reach {
    const known = this.reaches.get(outage);
    if (known && peakMw <= known.upToMw) return known;
    const upToMw = HEADROOM * peakMw;
    const all = this.topology.outageFactors(outage, this.scratch) as Float64Array;
    const lines: number[] = [];
    for (let line = 0; line < all.length; line++)
      if (Math.abs(all[line]) * upToMw > this.slightMw[line]) lines.push(line);
    const reach = { upToMw, lines: Int32Array.from(lines), shares: Float64Array.from(lines, (line) => all[line]) };
    this.reaches.set(outage, reach);
    return reach;
  }
}
