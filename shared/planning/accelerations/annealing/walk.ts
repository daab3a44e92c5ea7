import type { Timetable } from "../../../resources/device.ts";
import { type MeritPeriod, type Penalty, Priced } from "./merit-period.ts";

/** Another row of the commitment for one unit. It is filled in again for every try, since there are millions. */
export class Change {
  unit = 0;
  switching = 0;
  readonly on: Uint8Array;
  readonly roomMw: Float64Array;

  constructor(periods: number) {
    this.on = new Uint8Array(periods);
    this.roomMw = new Float64Array(periods);
  }
}

/** A commitment that is changed a row or two at a time, with its cost by merit order kept up to date. */
export class Walk {
  readonly on: Uint8Array[];
  private readonly roomMw: Float64Array[];
  private readonly switching: Float64Array;
  private readonly timetables: Timetable[];
  private readonly periods: MeritPeriod[];
  private readonly priced: Priced[];
  private readonly tried: Priced[];
  private readonly touched: Int32Array;
  private penalty: Penalty = { steepness: 0, stepMw: 0 };

  constructor(timetables: Timetable[], periods: MeritPeriod[]) {
    this.timetables = timetables;
    this.periods = periods;
    this.on = timetables.map(() => new Uint8Array(periods.length));
    this.roomMw = timetables.map(() => new Float64Array(periods.length));
    this.switching = new Float64Array(timetables.length);
    [this.priced, this.tried] = [0, 1].map(() => periods.map(() => new Priced()));
    this.touched = new Int32Array(periods.length);
  }

  get cost(): number {
    return this.priced.reduce((sum, { cost }) => sum + cost, 0) + this.switching.reduce((a, b) => a + b);
  }

  /** The cost is out of date until `penalise`. */
  put(unit: number, on: ArrayLike<number>): void {
    this.on[unit].set(on);
    this.switching[unit] = this.timetables[unit].judge(this.on[unit], this.roomMw[unit]);
    for (let t = 0; t < this.periods.length; t++) this.periods[t].roomMw[unit] = this.roomMw[unit][t];
  }

  penalise(penalty: Penalty): void {
    this.penalty = penalty;
    for (let t = 0; t < this.periods.length; t++) this.periods[t].price(penalty, this.priced[t]);
  }

  /** What a change would add to the cost if each period paid the given price for a MW. */
  regret(change: Change, prices: number[]): number {
    const { unit, on, roomMw } = change;
    const switching = this.timetables[unit].judge(on, roomMw) - this.switching[unit];
    return this.periods.reduce(
      (sum, period, t) =>
        sum + period.profit(unit, this.roomMw[unit][t], prices[t], 0) - period.profit(unit, roomMw[t], prices[t], 0),
      switching,
    );
  }

  /** Makes the changes if together they add no more than `limit` to the cost. */
  attempt(changes: Change[], limit: number): void {
    const { periods, priced, tried, touched } = this;
    let added = 0;
    for (const change of changes) {
      change.switching = this.timetables[change.unit].judge(change.on, change.roomMw);
      if (change.switching === Infinity) return;
      added += change.switching - this.switching[change.unit];
    }

    // Most tries fail on today's prices alone, which is far quicker than a dispatch.
    let [count, mostSaved] = [0, 0];
    for (let t = 0; t < periods.length; t++) {
      let differs = false;
      for (const { unit, roomMw } of changes) {
        const before = this.roomMw[unit][t];
        if (roomMw[t] === before) continue;
        const { energy, room, weights } = priced[t];
        const perMw = energy * weights[unit];
        mostSaved += periods[t].profit(unit, roomMw[t], perMw, room) - periods[t].profit(unit, before, perMw, room);
        differs = true;
      }
      if (differs) touched[count++] = t;
    }
    if (count === 0 || added - mostSaved > limit) return;

    for (let k = 0; k < count; k++) {
      const t = touched[k];
      for (const { unit, roomMw } of changes) periods[t].roomMw[unit] = roomMw[t];
      periods[t].price(this.penalty, tried[t]);
      added += tried[t].cost - priced[t].cost;
    }
    const isTaken = added <= limit;
    for (const { unit, on, roomMw, switching } of isTaken ? changes : []) {
      this.on[unit].set(on);
      this.roomMw[unit].set(roomMw);
      this.switching[unit] = switching;
    }
    for (let k = 0; k < count; k++) {
      const t = touched[k];
      if (isTaken) [priced[t], tried[t]] = [tried[t], priced[t]];
      else for (const { unit } of changes) periods[t].roomMw[unit] = this.roomMw[unit][t];
    }
  }
}
