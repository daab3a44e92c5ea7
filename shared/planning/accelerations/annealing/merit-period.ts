import type { Point } from "../../../base/linear/convex-pieces.ts";
import { OFF } from "../../../resources/device.ts";
import type { Demand, Duty } from "./duties.ts";

const MOST_CONGESTED = 3;
/** Weights that differ by less stand for the same lines. */
const SAME_WEIGHT = 0.05;

/** `mw` that the fleet cannot give cost `perMw`·mw + `steepness`·(mw + `stepMw`)². */
export interface Penalty {
  steepness: number;
  stepMw: number;
}

/** A period's cost, and how it changes with a weighted MW of energy and with a MW of spare room. */
export class Priced {
  cost = 0;
  energy = 0;
  room = 0;
  weights: Float64Array = new Float64Array();
}

/** A demand, and the steps of the units' curves in the order that meets it most cheaply. */
interface Stack extends Demand {
  unit: Int32Array;
  fromMw: Float64Array;
  widthMw: Float64Array;
  slope: Float64Array;
}

/** One period alone, dispatched in order of merit. It takes a microsecond, where a linear solve of the day takes a tenth of a second. */
export class MeritPeriod {
  /** How far above its least each unit can go, or OFF. */
  readonly roomMw: Float64Array;
  private readonly curves: Point[][];
  private readonly floorMw: Float64Array;
  private readonly floorCost: Float64Array;
  private readonly perMw: number;
  private duty: Duty;
  /** The first is for balance alone. The period costs what the dearest does. */
  private stacks: Stack[];

  constructor(curves: Point[][], duty: Duty, perMw: number) {
    this.curves = curves;
    this.roomMw = new Float64Array(curves.length).fill(OFF);
    this.floorMw = Float64Array.from(curves, ([least]) => least.mw);
    this.floorCost = Float64Array.from(curves, ([least]) => least.cost);
    this.perMw = perMw;
    this.duty = duty;
    this.stacks = [this.stackOf({ weights: new Float64Array(curves.length).fill(1), mw: duty.leastMw })];
    this.follow(duty);
  }

  /** Takes on another duty, and remembers the lines that bound in earlier ones. */
  follow(duty: Duty): void {
    const [plain, ...congested] = this.stacks;
    this.duty = duty;
    plain.mw = duty.leastMw;
    if (!duty.congested) return;
    const { weights } = duty.congested;
    const others = congested.filter((old) => old.weights.some((each, i) => Math.abs(each - weights[i]) > SAME_WEIGHT));
    this.stacks = [plain, this.stackOf(duty.congested), ...others.slice(0, MOST_CONGESTED - 1)];
  }

  price({ steepness, stepMw }: Penalty, into: Priced): void {
    const { roomMw, floorMw, floorCost, perMw } = this;
    let [leastMw, spareMw, leastCost] = [0, 0, 0];
    for (let i = 0; i < roomMw.length; i++) {
      if (roomMw[i] === OFF) continue;
      leastMw += floorMw[i];
      leastCost += floorCost[i];
      spareMw += roomMw[i];
    }
    const overMw = leastMw - this.duty.mostMw;
    if (overMw > 1e-6) leastCost += steepness * (overMw + stepMw) ** 2;

    into.cost = -Infinity;
    for (const { weights, mw, unit, fromMw, widthMw, slope } of this.stacks) {
      let [wantedMw, givenMw, cost, last] = [mw, 0, leastCost, 0];
      for (let i = 0; i < roomMw.length; i++) if (roomMw[i] !== OFF) wantedMw -= weights[i] * floorMw[i];
      for (let k = 0; k < unit.length && wantedMw > 1e-9; k++) {
        const openMw = roomMw[unit[k]] - fromMw[k];
        if (openMw <= 0) continue;
        const weight = weights[unit[k]];
        const takenMw = Math.min(openMw, widthMw[k], wantedMw / weight);
        wantedMw -= weight * takenMw;
        givenMw += takenMw;
        cost += slope[k] * takenMw;
        last = slope[k] / weight;
      }
      const yieldedMw = Math.min(this.duty.yieldMw, Math.max(0, -wantedMw));
      const shortMw = Math.max(0, wantedMw) + Math.max(0, this.duty.reserveMw - spareMw + givenMw - yieldedMw);
      const isShort = shortMw > 1e-6;
      if (isShort) cost += perMw * shortMw + steepness * (shortMw + stepMw) ** 2;
      if (cost <= into.cost) continue;
      into.cost = cost;
      into.weights = weights;
      into.room = isShort ? perMw + 2 * steepness * (shortMw + stepMw) : 0;
      into.energy = wantedMw > 1e-6 ? 2 * into.room : givenMw > 0 ? last + into.room : 0;
    }
  }

  /** What a unit with this room earns at these prices. A period's cost is about convex, so it can fall by no more. */
  profit(i: number, roomMw: number, perMw: number, perRoomMw: number): number {
    if (roomMw === OFF) return 0;
    const curve = this.curves[i];
    let profit = perMw * this.floorMw[i] + perRoomMw * roomMw - this.floorCost[i];
    for (let k = 1, leftMw = roomMw; k < curve.length && leftMw > 0; k++) {
      const widthMw = curve[k].mw - curve[k - 1].mw;
      const gain = (perMw - perRoomMw) * widthMw - curve[k].cost + curve[k - 1].cost;
      if (gain > 0 && widthMw > 0) profit += gain * Math.min(1, leftMw / widthMw);
      leftMw -= widthMw;
    }
    return profit;
  }

  private stackOf({ weights, mw }: Demand): Stack {
    const steps = this.curves
      .flatMap((curve, unit) =>
        curve.slice(1).map((to, k) => {
          const widthMw = to.mw - curve[k].mw;
          return { unit, fromMw: curve[k].mw - curve[0].mw, widthMw, slope: (to.cost - curve[k].cost) / widthMw };
        }),
      )
      .filter(({ unit, widthMw }) => widthMw > 0 && weights[unit] > 1e-3)
      .sort((a, b) => a.slope / weights[a.unit] - b.slope / weights[b.unit]);
    const [fromMw, widthMw, slope] = (["fromMw", "widthMw", "slope"] as const).map((key) =>
      Float64Array.from(steps, (step) => step[key]),
    );
    return { weights, mw, unit: Int32Array.from(steps, ({ unit }) => unit), fromMw, widthMw, slope };
  }
}
