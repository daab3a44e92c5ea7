import { TOLERANCE_MW } from "../../base/audit.ts";
import { at } from "../../base/varying.ts";
import type { Day } from "../../day/day.ts";
import type { Plan } from "../../day/plan.ts";
import { type Topology, topologyOf } from "../../network/topology.ts";
import { byTopology } from "../verification/flows.ts";
import { type Account, accountsOf } from "../verification/ledger.ts";
import { uncoveredTripMw } from "../verification/reserve.ts";

/** The unit whose loss the others in its island cover worst. Lines and ramps are not counted. */
export interface UnitTrip {
  t: number;
  lost: Account;
  /** Negative if there is reserve to spare. */
  uncoveredMw: number;
  /** The worst that is left in this period if everything that is running goes to its maximum. */
  beyondRoomMw: number;
}

/** One for each period in which a unit runs. */
export function unitTrips(day: Day, plan: Plan): UnitTrip[] {
  const accounts = accountsOf(day, plan);
  const flatOut = accounts.map((account) => {
    const { on, limits, plannedMw, reserveUpMw } = account;
    const roomMw = plannedMw.map((mw, t) => (on?.[t] && limits ? limits.maxMw[t] - mw : (reserveUpMw?.[t] ?? 0)));
    return { ...account, reserveUpMw: roomMw };
  });
  return day.periods.flatMap((_, t) => {
    const { mw, lost } = uncoveredTripMw({ day }, accounts, t);
    return lost ? { t, lost, uncoveredMw: mw, beyondRoomMw: uncoveredTripMw({ day }, flatOut, t).mw } : [];
  });
}

/** A branch that some other's trip takes above its emergency rating, at its worst. Branches are by their place in the network. */
export interface TripOverload {
  branch: number;
  outage: number;
  t: number;
  flowMw: number;
  ratingMw: number;
  /** By period: whether any trip overloads it. */
  when: boolean[];
}

export interface LineScreen {
  /** The most loaded first. */
  overloads: TripOverload[];
  /** The branches whose trip overloads another. */
  harmful: Set<number>;
  /** Those whose trip splits the grid, or leaves its flows undefined, and so has no flows to screen. */
  splitting: Set<number>;
  /** The lightly loaded branches that a very large grid left no time to trip, in some or all periods. */
  skipped: Set<number>;
}

/** Trips times branches. The screen runs while a plan waits to be published, and this much takes some ten seconds. */
const MOST_PAIRS = 3e8;

/** Trips every branch in turn at forecast wind, with no redispatch, whether or not the plan was asked to survive it. */
export function screenLineTrips(day: Day, plan: Plan, mostPairs = MOST_PAIRS): LineScreen {
  const { branches } = day.network;
  const flowsMw = plan.branches.map(({ flowMw }) => flowMw);
  const ratingsMw = branches.map(({ ratingMw, emergencyRatingMw = ratingMw }) =>
    day.periods.map((_, t) => at(emergencyRatingMw, t) || Infinity),
  );
  const worst = new Map<number, TripOverload>();
  const [harmful, splitting, skipped] = [new Set<number>(), new Set<number>(), new Set<number>()];
  const note = (branch: number, outage: number, t: number, flowMw: number): void => {
    const ratingMw = ratingsMw[branch][t];
    if (flowMw <= ratingMw + TOLERANCE_MW) return;
    const known = worst.get(branch);
    const when = known?.when ?? day.periods.map(() => false);
    when[t] = true;
    harmful.add(outage);
    if (!known || flowMw / ratingMw > known.flowMw / known.ratingMw)
      worst.set(branch, { branch, outage, t, flowMw, ratingMw, when });
  };

  const scratch = new Float64Array(branches.length);
  const topologies = byTopology(day);
  const mostTrips = Math.ceil(mostPairs / (branches.length * topologies.length));
  for (const { out, periods } of topologies) {
    const topology = topologyOf(day.network, out);
    const roomMw = Float64Array.from(flowsMw, (mw, branch) =>
      Math.min(...periods.map((t) => ratingsMw[branch][t] - Math.abs(mw[t]))),
    );
    const peaksMw = flowsMw.map((mw) => Math.max(...periods.map((t) => Math.abs(mw[t]))));
    const live = [...branches.keys()].filter((branch) => branches[branch].inService && !out.includes(branch));
    live.sort((a, b) => peaksMw[b] - peaksMw[a]);
    for (const outage of live.slice(mostTrips)) skipped.add(outage);
    for (const outage of live.slice(0, mostTrips)) {
      const shares = sharesOf(topology, outage, scratch);
      if (!shares) splitting.add(outage);
      const peakMw = peaksMw[outage];
      // Nearly every pair is settled by one branch's peak and the other's least room, without a look at each period.
      for (let branch = 0; shares && branch < shares.length; branch++) {
        if (branch === outage || Math.abs(shares[branch]) * peakMw <= roomMw[branch]) continue;
        for (const t of periods)
          note(branch, outage, t, Math.abs(flowsMw[branch][t] + shares[branch] * flowsMw[outage][t]));
      }
    }
  }
  const overloads = [...worst.values()].sort((a, b) => b.flowMw / b.ratingMw - a.flowMw / a.ratingMw);
  return { overloads, harmful, splitting, skipped };
}

/** A trip that nobody asked about must not keep the plan from being published. */
function sharesOf(topology: Topology, outage: number, into: Float64Array): Float64Array | undefined {
  try {
    return topology.outageFactors(outage, into);
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
