import { evaluate, minus, sum, type Term, times, total } from "../../base/linear/expression.ts";
import type { Model } from "../../base/linear/model.ts";
import type { Day } from "../../day/day.ts";
import { type Excess, gridOf, type LineKey, type Loading } from "../../network/grid.ts";
import { plannedInjection, type Stage } from "./stage.ts";

/** Shift factors this small are the factorisation's noise. */
const NOISE = 1e-9;
const VIOLATION_MW = 1e-6;
/** Holding the worst few overloads after an outage usually cures the rest (Xavier, Qiu, Wang and Thimmapuram 2019). */
const MOST_OUTAGES_A_PERIOD = 5;
/** A dispatch that has seen no limit overloads hundreds of a large grid's branches, and each row may be as long as the grid. */
const MOST_LINES_A_PERIOD = 15;

interface Watched {
  key: LineKey;
  factors: Float64Array;
  /** The plan's flow, less what it may pass the limit by. */
  planned: Term;
}

/**
 * Limits on DC flows (eq. 31, 38), added only once they are needed: few of them ever bind. A limit found for one dispatch
 * is added for every dispatch of that period, since they tend to load the same lines.
 */
export class Lines {
  readonly active: LineKey[] = [];
  /** Where each limit's rows are, for their duals. */
  readonly rows: (Watched & { row: number })[] = [];
  private readonly known = new Set<string>();
  /** By period: the plan's injection by bus, each dispatch's change from it, and the limits that they are held to. */
  private readonly periods: { planned: Term[]; changes: Term[][]; watched: Watched[] }[] = [];
  private readonly model: Model;
  private readonly day: Day;
  private readonly stage: Stage;

  constructor(model: Model, day: Day, stage: Stage, active: LineKey[]) {
    this.model = model;
    this.day = day;
    this.stage = stage;
    this.activate(active);
  }

  /** Puts one dispatch under the limits, given as its change in injection from the plan, by bus. */
  watch(t: number, change: Term[] = []): void {
    const { changes, watched } = this.periodAt(t);
    changes.push(change);
    for (const each of watched) this.addRow(each, change);
  }

  /** Returns how many of the limits are new. */
  activate(keys: LineKey[]): number {
    const before = this.active.length;
    for (const key of keys) {
      if (this.known.has(key.join())) continue;
      const { planned, changes, watched } = this.periodAt(key[1]);
      const { factors, offsetMw } = gridOf(this.day).sensitivity(key);
      const shed = this.stage.shedding?.flow(key[1], factors) ?? 0;
      const excess = sum(flowOf(factors, planned), shed, offsetMw - gridOf(this.day).limitMw(key));
      // One column for the plan's flow keeps it out of every redispatch's row.
      const alias = typeof excess === "number" ? excess : this.model.variable(-Infinity, Infinity);
      this.model.equal(alias, excess);
      const each = { key, factors, planned: minus(alias, this.stage.overload(key, alias)) };
      this.known.add(key.join());
      this.active.push(key);
      watched.push(each);
      for (const change of changes) this.addRow(each, change);
    }
    return this.active.length - before;
  }

  /** Adds limits that a solution breaks, and the buses for load that it sheds at none, and returns how many. */
  addViolated(values: Float64Array): number {
    return this.addBroken(values) + (this.stage.shedding?.place(values) ?? 0);
  }

  /** The limits alone. */
  addBroken(values: Float64Array): number {
    return this.activate(this.worstBroken(values));
  }

  /** Whether `addViolated` would add nothing. */
  admits(values: Float64Array): boolean {
    const unplaced = this.day.periods.some((_, t) => this.stage.shedding?.isUnplaced(t, values));
    return !unplaced && this.worstBroken(values).length === 0;
  }

  private worstBroken(values: Float64Array): LineKey[] {
    const grid = gridOf(this.day);
    if (this.day.network.branches.length === 0) return [];
    const loadings = this.periods.flatMap(({ planned, changes }, t) => {
      // Load that is shed at no bus leaves the flows undefined.
      if (this.stage.shedding?.isUnplaced(t, values)) return [];
      const shed = this.stage.shedding?.byBus[t];
      const plannedMw = planned.map((term, bus) => evaluate(term, values) + evaluate(shed?.[bus] ?? 0, values));
      return changes.map((change): Loading => {
        const flows = grid.topologyAt(t).flowsMw(plannedMw.map((mw, bus) => mw + evaluate(change[bus] ?? 0, values)));
        return { t, leastMw: flows, mostMw: flows };
      });
    });

    const [standing, afterOutage] = [0, 1].map(() => this.day.periods.map(() => new Map<number, Excess>()));
    grid.screen(loadings, VIOLATION_MW, (excess) => {
      const [line, t, , outage] = excess.key;
      const byLine = (outage === undefined ? standing : afterOutage)[t];
      if (excess.mw > (byLine.get(line)?.mw ?? 0) && !this.known.has(excess.key.join())) byLine.set(line, excess);
    });
    const isBroken = ({ key, mw }: Excess): boolean =>
      mw - evaluate(this.stage.admitted?.(key) ?? 0, values) > VIOLATION_MW;
    const worst = (periods: Map<number, Excess>[], most: number): Excess[] =>
      periods.flatMap((byLine) =>
        [...byLine.values()]
          .filter(isBroken)
          .sort((a, b) => b.mw - a.mw)
          .slice(0, most),
      );
    const found = [...worst(standing, MOST_LINES_A_PERIOD), ...worst(afterOutage, MOST_OUTAGES_A_PERIOD)];
    return found.map(({ key }) => key);
  }

  private periodAt(t: number): Lines["periods"][number] {
    this.periods[t] ??= { planned: plannedInjection(this.day, this.stage, t), changes: [], watched: [] };
    return this.periods[t];
  }

  private addRow(watched: Watched, change: Term[]): void {
    const row = this.model.row(-Infinity, sum(watched.planned, flowOf(watched.factors, change)), 0);
    this.rows.push({ ...watched, row });
  }
}

function flowOf(factors: Float64Array, injection: Term[]): Term {
  return total(injection.map((mw, bus) => (Math.abs(factors[bus]) > NOISE ? times(factors[bus], mw) : 0)));
}
