import { evaluate, type Term } from "../../../base/linear/expression.ts";
import type { Solution } from "../../../base/linear/highs.ts";
import type { Model } from "../../../base/linear/model.ts";
import type { Day } from "../../../day/day.ts";
import { gridOf } from "../../../network/grid.ts";
import type { Device } from "../../../resources/device.ts";
import { offersOf } from "../../merit-order.ts";
import type { FirstStage } from "../../model/first-stage.ts";
import { readPrices } from "../../model/read-prices.ts";
import { totalAt } from "../../model/stage.ts";

/** Prices that differ by less are one price. */
const SAME_PRICE = 1e-3;

/** The fleet's outputs, each times its weight, must add up to this. */
export interface Demand {
  weights: Float64Array;
  mw: number;
}

/** What the rest of the system leaves to the units that are switched, in one period. */
export interface Duty {
  leastMw: number;
  mostMw: number;
  reserveMw: number;
  /** What others give that they could hold as reserve instead, if the fleet had that much to spare. */
  yieldMw: number;
  /** The highest price at any unit, for a MW through the period. */
  price: number;
  /**
   * Where lines bind: balance and their limits, added up at their prices (a surrogate constraint, Glover 1968). A unit
   * counts for as much as its bus's price says that it can deliver.
   */
  congested?: Demand;
}

/**
 * Read from a solved master. What is free to give may give more or less, and everything else keeps to its solution. With
 * `storesYield`, a store may hold reserve instead, which is hopeful: it suits a search far from that solution.
 */
export function dutiesOf(
  day: Day,
  { model, stage }: { model: Model; stage: FirstStage },
  solution: Solution,
  { storesYield = false } = {},
): Duty[] {
  const solved = (term: Term): number => evaluate(term, solution.values);
  const { nodalPerMwh } = readPrices(day, stage, solution.rowDuals);
  const fleet = stage.devices.filter(({ switching }) => switching);
  const offers = offersOf(day);
  const priceAt = (bus: string, t: number): number => nodalPerMwh[gridOf(day).busOf(bus)][t];
  const reserveOf = ({ bus, injection, reserveUp }: Device, t: number): number => {
    const at = storesYield && priceAt(bus, t) <= SAME_PRICE ? 0 : solved(injection[t]);
    const roomMw = injection[t] === 0 ? Infinity : model.range(injection[t])[1] - at;
    return Math.min(roomMw, model.range(reserveUp[t])[1]);
  };

  return day.periods.map((_, t) => {
    const outputs = fleet.map(({ injection }) => solved(injection[t]));
    const missingMw = solved(totalAt(stage.unserved, t)) - solved(totalAt(stage.surplus, t));
    const givenMw = outputs.reduce((a, b) => a + b, missingMw);
    const duty = { leastMw: givenMw, mostMw: givenMw, reserveMw: day.reserveUpMw[t], yieldMw: 0 };
    for (const [k, { devices }] of stage.parts.entries()) {
      const isFree = offers[k].points[t].every(({ mw, cost }) => mw >= 0 && cost === 0);
      for (const device of devices.filter(({ switching }) => !switching)) {
        duty.reserveMw -= reserveOf(device, t);
        if (storesYield && device.reserveUp[t] !== 0 && priceAt(device.bus, t) > SAME_PRICE)
          duty.yieldMw += Math.max(0, solved(device.injection[t]));
        if (!isFree || device.from !== undefined) continue;
        const [least, most] = model.range(device.injection[t]).map((mw) => mw - solved(device.injection[t]));
        duty.leastMw -= most;
        duty.mostMw -= least;
      }
    }

    const prices = fleet.map(({ bus }) => priceAt(bus, t));
    const top = Math.max(...prices);
    const price = top * day.periodHours;
    const differs = nodalPerMwh.some((own) => Math.abs(own[t] - top) > SAME_PRICE);
    if (top < SAME_PRICE || !differs) return { ...duty, price };
    // What was excused, as a shortfall, is owed too.
    const excused = [
      ...nodalPerMwh.map((own, bus) => own[t] * (solved(stage.unserved[bus][t]) - solved(stage.surplus[bus][t]))),
      ...stage.lines.rows
        .filter(({ key, row }) => key[1] === t && solution.rowDuals[row])
        .map(({ key, row }) => (-solution.rowDuals[row] / day.periodHours) * solved(stage.admitted?.(key) ?? 0)),
    ];
    const worth = [...outputs.map((mw, i) => prices[i] * mw), ...excused].reduce((a, b) => a + b);
    return { ...duty, price, congested: { weights: Float64Array.from(prices, (own) => own / top), mw: worth / top } };
  });
}
