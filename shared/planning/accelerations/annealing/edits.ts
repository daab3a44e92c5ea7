import type { Timetable } from "../../../resources/device.ts";
import type { Change } from "./walk.ts";

/** Draws small changes to one unit's row, or two that make up for each other. They may break the unit's rules. */
export class Edits {
  /** The last edit gave periods `from` up to `to` this status. */
  private from = 0;
  private to = 0;
  private status = 0;
  private readonly random: () => number;
  private readonly timetables: Timetable[];
  private readonly hour: number;

  constructor(random: () => number, timetables: Timetable[], periodsAnHour: number) {
    this.random = random;
    this.timetables = timetables;
    this.hour = periodsAnHour;
  }

  below(count: number): number {
    return Math.floor(this.random() * count);
  }

  /** Turns over the whole run that holds period t. */
  turn({ on }: Change, t: number): void {
    this.findRun(on, t);
    on.fill(this.status, this.from, this.to);
  }

  /** Turns over the run that holds period t, or one end of it, or a piece around t; or moves it. */
  edit({ unit, on }: Change, t: number): void {
    this.findRun(on, t);
    const kind = this.random();
    const some = 1 + Math.floor(-1.2 * this.hour * Math.log(1 - this.random()));
    if (kind < 0.2) this.to = Math.min(this.to, this.from + some);
    else if (kind < 0.4) this.from = Math.max(this.from, this.to - some);
    else if (kind < 0.43) this.from = t;
    else if (kind < 0.46) this.to = t + 1;
    else if (kind < 0.6) {
      const length = this.timetables[unit].shortest[this.status] + some - 1;
      this.from = Math.max(0, t - this.below(length));
      this.to = Math.min(on.length, this.from + length);
    } else if (kind < 0.75) {
      const shift = this.random() < 0.5 ? -some : some;
      on.fill(this.status, this.from, this.to);
      if (this.from > 0) this.from = Math.max(0, this.from + shift);
      if (this.to < on.length) this.to = Math.max(0, Math.min(on.length, this.to + shift));
      this.status = 1 - this.status;
    }
    on.fill(this.status, this.from, this.to);
  }

  /** Says whether it found a change to make. */
  pair(first: Change, second: Change, t: number): boolean {
    const kind = this.random();
    if (kind < 0.27) {
      const [from, to] = [kind < 0.07 ? t : 0, kind > 0.2 ? t : first.on.length];
      for (let at = from; at < to; at++) {
        const status = first.on[at];
        first.on[at] = second.on[at];
        second.on[at] = status;
      }
      return true;
    }
    this.edit(first, t);
    if (this.from >= this.to) return false;
    const within = this.from + this.below(this.to - this.from);
    if (second.on[within] !== this.status) return false;
    if (kind < 0.55) second.on.fill(1 - this.status, this.from, this.to);
    else this.edit(second, within);
    return true;
  }

  private findRun(on: Uint8Array, t: number): void {
    this.from = t;
    this.to = t + 1;
    this.status = 1 - on[t];
    while (this.from > 0 && on[this.from - 1] === on[t]) this.from--;
    while (this.to < on.length && on[this.to] === on[t]) this.to++;
  }
}
