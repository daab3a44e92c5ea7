import type { Term } from "../base/linear/expression.ts";

/** The planned change from the period before, and how far any dispatch's change may go either way. */
export interface Ramp {
  step: Term;
  rise: Term;
  fall: Term;
}

/** By period. A unit starts in its first period on, and stops in its first period off. */
export interface Commitment {
  on: Term[];
  start: Term[];
  stop: Term[];
}

/** On, off, or left to the solver, by period. */
export type Decided = (boolean | undefined)[];

/** What a device that is switched can give in one period, as sums of its binaries. Cuts are made of these. */
export interface Extent {
  /** Injection plus up reserve is at most this. */
  most: Term;
  /** Injection less down reserve is at least this. */
  least: Term;
  /** Injection is at least this in the plan, and this in any redispatch. */
  leastPlanned: Term;
  leastMoved: Term;
  /** No dispatch rises, or falls, into the period by more than this. */
  rise: Term;
  fall: Term;
}

export interface Switching extends Commitment {
  /** Before the first period. */
  wasOn: boolean;
  extentAt(t: number): Extent;
  /** Devices with the same size are branched on together. */
  size: string;
  /** Roughly what a period on and a start cost. They only guide branching. */
  periodCost: number;
  startCost: number;
}

/** The weather that a device lives on, in MW by period. */
export interface Band {
  lowMw: number[];
  forecastMw: number[];
  highMw: number[];
}

export interface Weather extends Band {
  /** The most that it could ever bring. */
  capacityMw?: number;
  /** It cannot be turned down. What the grid cannot take of it is a surplus, at the emergency price. */
  isFirm?: boolean;
}

/** A bus, and the share of an injection that arrives there. */
export interface Place {
  bus: string;
  share: number;
}

/**
 * A resource, or one part of it, as the rest of the planner sees it. Lists are by period. They hold variables in a
 * master, and numbers once the plan is made.
 */
export interface Device {
  bus: string;
  /** Where a device that only carries power takes it from. */
  from?: string;
  /** For what is not all at `bus`. */
  spread?: Place[];
  injection: Term[];
  /** What counts towards the reserve requirements. */
  reserveUp: Term[];
  reserveDown: Term[];
  /** How far redispatch may move it. Every sequence of such moves must be safe, apart from `ramps`. */
  up: Term[];
  down: Term[];
  ramps?: Ramp[];
  /** In a master: what these moves, one a period, add to its running cost. It may add rules that only such a path must keep. */
  pathCost?(moves: Term[]): Term;
  /** What a move costs an hour, beyond the plan. A replay moves a device that has none last. */
  moveCost?(t: number, mw: number): number;
  /** Its injection is load that its bus does not draw, and so cannot shed. */
  isLoad?: boolean;
  /** `largestUnit` covers its loss. */
  mayTrip?: boolean;
  /** In redispatch it gives what the weather brings, less what is spilled. */
  band?: Weather;
  switching?: Switching;
}

/** A device that holds no reserve and keeps to its plan, but for what `more` says. */
export function device(bus: string, injection: Term[], more: Partial<Device> = {}): Device {
  const none = injection.map(() => 0);
  return { bus, injection, reserveUp: none, reserveDown: none, up: none, down: none, ...more };
}

/** Where a device's injection arrives. What it only carries is taken from `from`. */
export function placesOf({ bus, from, spread }: Device): Place[] {
  return spread ?? [{ bus, share: 1 }, ...(from === undefined ? [] : [{ bus: from, share: -1 }])];
}
