import { evaluate, minus, type Term, times, total } from "../../base/linear/expression.ts";
import type { Model } from "../../base/linear/model.ts";
import { pricedPerMwh } from "../../day/costs.ts";
import type { Day } from "../../day/day.ts";
import { gridOf } from "../../network/grid.ts";
import type { Device } from "../../resources/device.ts";
import type { Shortfalls } from "./shortfalls.ts";

/** Less is the solver's rounding. */
const SHED_MW = 1e-6;

/** A pool cannot stand in where a redispatch, a flexible load or an island needs to know each bus's part. */
export function mayPool(day: Day, devices: Device[]): boolean {
  return (
    day.pricedShortfalls?.unservedLoad !== undefined &&
    day.settings.recourse !== "causal" &&
    devices.every(({ band, isLoad }) => !band && !isLoad) &&
    day.periods.every((_, t) => gridOf(day).topologyAt(t).islands === 1)
  );
}

/**
 * Priced shedding, with one column a period in place of one a bus. The pool eases each limit as if it were all at the bus
 * that is best for that limit, so the model is a relaxation and its bounds hold. Only a period in which a solution does shed
 * is given its buses, and is exact from then on.
 */
export class PooledShedding {
  /** By period. */
  readonly totalMw: Term[];
  /** By period, once it is placed, and then by bus. */
  readonly byBus: (Term[] | undefined)[] = [];
  /** By period: the flows that wait to be placed. */
  private readonly guesses: { flow: Term; factors: Float64Array }[][];
  private readonly model: Model;
  private readonly day: Day;
  private readonly shortfalls: Shortfalls;

  constructor(model: Model, day: Day, shortfalls: Shortfalls) {
    this.model = model;
    this.day = day;
    this.shortfalls = shortfalls;
    this.guesses = day.periods.map(() => []);
    this.totalMw = day.periods.map((_, period) => {
      const loadMw = day.busLoadMw.reduce((mw, load) => mw + Math.max(0, load[period]), 0);
      const pool = model.variable(0, loadMw);
      const perMwh = pricedPerMwh(day, { kind: "unservedLoad", period, place: "" }) as number;
      model.addCost(times(perMwh * day.periodHours, pool));
      return pool;
    });
  }

  /** What shedding adds to a flow that has these shift factors. */
  flow(t: number, factors: Float64Array): Term {
    const placed = this.byBus[t];
    if (placed) return total(placed.map((mw, bus) => times(factors[bus], mw)));
    const best = factors.reduce(
      (least, own, bus) => (this.day.busLoadMw[bus][t] > 0 ? Math.min(least, own) : least),
      0,
    );
    const flow = this.model.variable(-Infinity, Infinity);
    this.model.atLeast(minus(flow, times(best, this.totalMw[t])), 0);
    this.guesses[t].push({ flow, factors });
    return flow;
  }

  isUnplaced(t: number, values: Float64Array): boolean {
    return !this.byBus[t] && evaluate(this.totalMw[t], values) > SHED_MW;
  }

  /** Gives their buses to the periods in which a solution sheds from the pool, and returns how many there were. */
  place(values: Float64Array): number {
    const { model, day } = this;
    const periods = [...day.periods.keys()].filter((t) => this.isUnplaced(t, values));
    for (const t of periods) {
      const placed = day.network.buses.map(({ id }, bus) => {
        if (day.busLoadMw[bus][t] <= 0) return 0;
        const mw = model.variable(0, day.busLoadMw[bus][t]);
        this.shortfalls.list("unservedLoad", t, id, mw);
        return mw;
      });
      this.byBus[t] = placed;
      model.equal(this.totalMw[t], total(placed));
      for (const { flow, factors } of this.guesses[t].splice(0)) model.equal(flow, this.flow(t, factors));
    }
    return periods.length;
  }
}
