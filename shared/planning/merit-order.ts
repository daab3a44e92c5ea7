import type { Point } from "../base/linear/convex-pieces.ts";
import { pricedPerMwh } from "../day/costs.ts";
import { bandsOf, type Day, totalLoadMw } from "../day/day.ts";
import { energyMwh } from "../resources/horizon.ts";
import { type Resource, resourcesOf } from "../resources/kinds.ts";

/** What a resource could inject in each period, and at what cost, with no other rule. */
type Offers = Resource & { points: Point[][] };

const offersByDay = new WeakMap<Day, Offers[]>();

export function offersOf(day: Day): Offers[] {
  if (!offersByDay.has(day))
    offersByDay.set(
      day,
      resourcesOf(day).map((resource) => ({ ...resource, points: resource.kind.model.offers(day, resource.item) })),
    );
  return offersByDay.get(day) as Offers[];
}

/**
 * A lower bound that needs no solver, so that even the first plan has a gap. Each period's load is met from the cheapest
 * offers. It is the Lagrangian of that balance, which is a true bound at any price and best at the clearing one.
 */
export function meritOrderBound(day: Day): number {
  const { emergencyPerMwh, sheddingPerMwh } = day.penalties;
  // A path may shed instead, or spill any wind, which a price between these two allows for.
  const [leastPrice, mostPrice] = (
    day.outlook ? [0, Math.min(sheddingPerMwh, emergencyPerMwh / 2)] : [-emergencyPerMwh / 2, emergencyPerMwh / 2]
  ).map((perMwh) => perMwh * day.periodHours);
  return totalLoadMw(day).reduce((bound, forecastLoadMw, t) => {
    const extraMw = (windMw: number[][]): number =>
      bandsOf(day).reduce((mw, band, j) => mw + windMw[j][t] - band.forecastMw[t], 0);
    const loadMw = (day.outlook?.paths ?? []).reduce(
      (mw, { weight, windMw }) => mw - weight * extraMw(windMw),
      forecastLoadMw,
    );
    const boundAt = (price: number): number =>
      offersOf(day).reduce(
        (cost, { points }) =>
          cost + points[t].reduce((least, { mw, cost }) => Math.min(least, cost - price * mw), Infinity),
        price * loadMw,
      );
    const priced = pricedPerMwh(day, { kind: "unservedLoad", period: t, place: "" }) ?? Infinity;
    let [low, high] = [leastPrice, Math.min(mostPrice, priced * day.periodHours)];
    for (let step = 0; step < 40; step++) {
      const third = (high - low) / 3;
      if (boundAt(low + third) < boundAt(high - third)) low += third;
      else high -= third;
    }
    return bound + boundAt(low);
  }, 0);
}

/** Whether in some period the load is more than everything could give, flat out. */
export function lacksCapacity(day: Day): boolean {
  return totalLoadMw(day).some(
    (loadMw, t) =>
      offersOf(day).reduce((mw, { points }) => mw + Math.max(...points[t].map((point) => point.mw)), 0) < loadMw - 1e-3,
  );
}

/** Each resource that is paid for power, flat out in its dearest period. */
export function fullOutputs(day: Day): (Resource & { mw: number; perMwh: number })[] {
  return offersOf(day).flatMap(({ points, ...resource }) => {
    const tops = points.map((own) => own[own.length - 1]).filter(({ mw, cost }) => mw > 0 && cost > 0);
    const [top] = tops.sort((a, b) => b.cost / b.mw - a.cost / a.mw);
    return top ? { ...resource, mw: top.mw, perMwh: top.cost / top.mw / day.periodHours } : [];
  });
}

/** The day's load at the fleet's average cost: a scale for tolerances, and nothing more. */
export function roughCost(day: Day): number {
  let [capacityMw, costPerHour] = [0, 0];
  for (const { mw, perMwh } of fullOutputs(day))
    [capacityMw, costPerHour] = [capacityMw + mw, costPerHour + mw * perMwh];
  return capacityMw > 0 ? (Math.abs(energyMwh(day, totalLoadMw(day))) * costPerHour) / capacityMw : 0;
}
