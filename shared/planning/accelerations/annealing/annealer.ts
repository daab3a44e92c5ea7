import { evaluate, isVariable } from "../../../base/linear/expression.ts";
import type { Solution } from "../../../base/linear/highs.ts";
import type { Model } from "../../../base/linear/model.ts";
import { randomStream } from "../../../base/random.ts";
import type { Day } from "../../../day/day.ts";
import { gridOf } from "../../../network/grid.ts";
import { periodsIn } from "../../../resources/horizon.ts";
import { offersOf } from "../../merit-order.ts";
import type { FirstStage } from "../../model/first-stage.ts";
import { readPrices } from "../../model/read-prices.ts";
import { type Duty, dutiesOf } from "./duties.ts";
import { Edits } from "./edits.ts";
import { MeritPeriod } from "./merit-period.ts";
import { Change, Walk } from "./walk.ts";

interface Cooling {
  tries: number;
  /** What it costs at first to lack the whole of the largest unit, in gaps. */
  softness: number;
}
const QUENCH: Cooling = { tries: 4e3, softness: 3 };
const POLISH: Cooling = { tries: 1e5, softness: Infinity };
/** A cooling's first and last temperatures, as shares of the gap. */
const [WARM, COLD] = [0.01, 0.001];
const STAGES = 12;
const MOST_HOPS = 300;
/** At first, a hop that costs about this share of the gap is still taken. */
const HOP_HEAT = 0.08;
/** A change that loses more than this share of the gap, at the relaxation's prices, can hardly be part of a better plan. */
const MOST_REGRET = 0.6;
/** The share of tries that go to units which switch, or differ from the relaxation. */
const LIVELY_SHARE = 0.6;

/**
 * Seeks a commitment by basin hopping (Wales and Doye 1997): one large unit is made to do something else, and simulated
 * annealing fits the rest around it. Costs are by merit order, so what it finds is only a proposal. It is seeded.
 */
export class Annealer {
  private readonly random = randomStream(0);
  private readonly walk: Walk;
  private readonly edits: Edits;
  private readonly periods: MeritPeriod[];
  private readonly changes: Change[];
  /** Of the relaxation. */
  private readonly duties: Duty[];
  private readonly levels: number[][];
  private readonly prices: number[][];
  private readonly sizesMw: number[];
  private readonly free: number[];
  private lively: number[] = [];
  private readonly margin: number;
  private gap = 0;

  constructor(day: Day, master: { model: Model; stage: FirstStage }, relaxed: Solution) {
    const { switches, devices } = master.stage;
    const fleet = offersOf(day).filter(({ kind }) => kind.model.timetable);
    const timetables = fleet.flatMap(({ kind, item }) => kind.model.timetable?.(day, item) ?? []);
    // One that is out has no offer but to be off.
    const curves = day.periods.map((_, t) => fleet.map(({ points }) => points[t].slice(Number(points[t].length > 1))));
    const tops = fleet.map((_, i) => curves.map((own) => own[i][own[i].length - 1]).sort((a, b) => b.mw - a.mw)[0]);
    const perMw = tops.map(({ mw, cost }) => (mw > 0 ? cost / mw : 0)).sort((a, b) => a - b)[tops.length >> 1];
    const { nodalPerMwh } = readPrices(day, master.stage, relaxed.rowDuals);

    this.duties = dutiesOf(day, master, relaxed, { storesYield: true });
    this.levels = switches.map(({ on }) => on.map((term) => evaluate(term, relaxed.values)));
    this.prices = devices.flatMap(({ bus, switching }) =>
      switching ? [nodalPerMwh[gridOf(day).busOf(bus)].map((price) => price * day.periodHours)] : [],
    );
    this.sizesMw = tops.map(({ mw }) => mw);
    this.free = [...switches.keys()].filter((i) => switches[i].on.some(isVariable) && this.sizesMw[i] > 0);
    this.periods = this.duties.map((duty, t) => new MeritPeriod(curves[t], duty, Math.max(perMw, duty.price)));
    this.walk = new Walk(timetables, this.periods);
    this.edits = new Edits(this.random, timetables, periodsIn(day, 1));
    this.changes = [0, 1].map(() => new Change(day.periods.length));
    this.margin = periodsIn(day, 2);
  }

  get hasChoice(): boolean {
    return this.free.length > 0;
  }

  /** A commitment that may be far from `known`, which costs `gap` more than the relaxation. */
  explore(known: boolean[][], gap: number, isOver: () => boolean): boolean[][] {
    const { walk } = this;
    this.gap = gap;
    this.settle(known, this.duties);
    const kept = (): { on: Uint8Array[]; cost: number } => ({ on: walk.on.map((row) => row.slice()), cost: walk.cost });
    let current = kept();
    let best = current;
    const hops = Math.min(MOST_HOPS, this.free.length * this.periods.length);
    for (let hop = 0; hop < hops && !isOver(); hop++) {
      if (!this.hop()) continue;
      const allowed = -HOP_HEAT * gap * (1 - hop / hops) * Math.log(1 - this.random());
      if (walk.cost < current.cost + allowed) current = kept();
      else for (const [i, row] of current.on.entries()) walk.put(i, row);
      if (current.cost < best.cost) best = current;
    }
    this.settle(best.on, this.duties);
    return (walk.cost < best.cost ? walk : best).on.map((row) => Array.from(row, Boolean));
  }

  /** A commitment near `known`, for the duties that its own dispatch showed. */
  polish(known: boolean[][], duties: Duty[]): boolean[][] {
    this.settle(known, duties);
    return this.walk.on.map((row) => Array.from(row, Boolean));
  }

  private settle(known: ArrayLike<boolean | number>[], duties: Duty[]): void {
    for (const [t, duty] of duties.entries()) this.periods[t].follow(duty);
    for (const [i, row] of known.entries()) this.walk.put(i, Uint8Array.from(row, Number));
    this.findLively();
    this.cool(POLISH);
  }

  /** Says whether it found a hop to make. */
  private hop(): boolean {
    const { walk, edits, random } = this;
    const [change] = this.changes;
    const largestMw = Math.max(...this.free.map((i) => this.sizesMw[i]));
    this.findLively();
    for (let draws = 0; draws < 1000; draws++) {
      const { unit, on } = this.draw(change);
      if (random() * largestMw > 2 * this.sizesMw[unit]) continue;
      const [kind, level] = [random(), random()];
      if (kind < 0.35) edits.turn(change, edits.below(on.length));
      else if (kind < 0.5) on.set(this.levels[unit].map((own) => Number(own > level)));
      else if (kind < 0.7) on.set(walk.on[this.pick()]);
      else edits.edit(change, edits.below(on.length));
      const changed = [...on.keys()].filter((t) => on[t] !== walk.on[unit][t]);
      if (changed.length <= this.margin || !(walk.regret(change, this.prices[unit]) < MOST_REGRET * this.gap)) continue;
      walk.put(unit, on);
      const to = Math.min(on.length, changed[changed.length - 1] + 1 + this.margin);
      this.cool(QUENCH, unit, Math.max(0, changed[0] - this.margin), to);
      return true;
    }
    return false;
  }

  /** As it cools, a shortfall goes from something to pass through to dearer than the whole gap. */
  private cool({ tries, softness }: Cooling, held = -1, from = 0, to = this.periods.length): void {
    const { walk, edits, random, changes, gap } = this;
    const [first, second] = changes;
    const alone = [first];
    const sizesMw = this.free.map((i) => this.sizesMw[i]);
    const stepMw = Math.min(...sizesMw);
    const hard = gap / stepMw ** 2;
    const soft = Math.min(hard, (softness * gap) / Math.max(...sizesMw) ** 2);
    for (let stage = 0; stage < STAGES; stage++) {
      const share = stage / (STAGES - 1);
      const temperature = gap * WARM * (COLD / WARM) ** share;
      walk.penalise({ steepness: soft * (hard / soft) ** (share * share), stepMw });
      for (let left = tries / STAGES; left > 0; left--) {
        if (this.draw(first).unit === held) continue;
        const t = from + edits.below(to - from);
        const isPair = random() < 0.55;
        if (!isPair) edits.edit(first, t);
        else if (this.draw(second).unit === held || second.unit === first.unit || !edits.pair(first, second, t))
          continue;
        walk.attempt(isPair ? changes : alone, -temperature * Math.log(1 - random()));
      }
    }
  }

  private findLively(): void {
    const isLively = (i: number): boolean =>
      this.walk.on[i].some((status, t, row) => status !== row[0] || Math.abs(status - this.levels[i][t]) > 1e-6);
    this.lively = this.free.filter(isLively);
  }

  private pick(): number {
    const among = this.lively.length > 0 && this.random() < LIVELY_SHARE ? this.lively : this.free;
    return among[this.edits.below(among.length)];
  }

  private draw(change: Change): Change {
    change.unit = this.pick();
    change.on.set(this.walk.on[change.unit]);
    return change;
  }
}
