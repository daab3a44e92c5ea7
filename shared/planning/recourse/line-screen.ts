import { type Day, spillPerMwh, worstCurtailmentPerMwh } from "../../day/day.ts";
import { gridOf, type LineKey } from "../../network/grid.ts";
import { placesOf } from "../../resources/device.ts";
import { servedLoad } from "../model/stage.ts";
import { type FixedStage, plannedFlowsMw } from "./fixed-stage.ts";

const OFFSETS_TRIED = 12;

/** How far a redispatch can change one period's injections. */
interface Leeway {
  movers: { bus: number; least: number; most: number }[];
  sheddableMw: number[];
}

/**
 * Every limit that some redispatch costing at most `mostCost` could reach, for any wind in the band. Leaving out the rest
 * does not change which winds can be met at that cost.
 */
export function reachableLines(day: Day, stage: FixedStage, mostCost: number): LineKey[] {
  const grid = gridOf(day);
  const affordableMw = (pricePerMwh: number): number =>
    pricePerMwh > 0 ? mostCost / (pricePerMwh * day.periodHours) : Infinity;
  const mostShedMw = affordableMw(day.penalties.sheddingPerMwh);
  const leeways = day.periods.map((_, t) => leewayAt(day, stage, t, affordableMw));
  // Load is taken as its peak by bus times a share by period, so that a branch needs one pass over the buses for the day.
  const peakMw = Float64Array.from(day.network.buses, (_, bus) =>
    Math.max(0, ...leeways.map((each) => each.sheddableMw[bus])),
  );
  const shares = leeways.map(({ sheddableMw }) =>
    sheddableMw.reduce((most, mw, bus) => (mw > 0 ? Math.max(most, mw / peakMw[bus]) : most), 0),
  );
  const moving = [...new Set(leeways.flatMap(({ movers }) => movers.map(({ bus }) => bus)))];

  /** By period: the most that a redispatch adds to a flow with these factors. */
  const mostChange = (factors: Float64Array, periods: number[]): number[] => {
    const bounds = periods.map(() => Infinity);
    // Changes add up to zero, so taking any one number off every factor leaves the flow alone and gives a valid bound.
    for (const offset of spreadOver(moving.map((bus) => factors[bus]))) {
      let [shedAll, steepest] = [0, 0];
      for (let bus = 0; bus < factors.length; bus++) {
        if (factors[bus] <= offset || peakMw[bus] === 0) continue;
        shedAll += (factors[bus] - offset) * peakMw[bus];
        steepest = Math.max(steepest, factors[bus] - offset);
      }
      for (const [k, t] of periods.entries()) {
        let mw = steepest > 0 ? Math.min(shares[t] * shedAll, steepest * mostShedMw) : 0;
        for (const { bus, least, most } of leeways[t].movers)
          mw += (factors[bus] - offset) * (factors[bus] > offset ? most : least);
        bounds[k] = Math.min(bounds[k], mw);
      }
    }
    return bounds;
  };

  const loadings = plannedFlowsMw(day, stage).map((flows, t) => ({ t, leastMw: flows.slice(), mostMw: flows.slice() }));
  for (const topology of new Set(day.periods.map((_, t) => grid.topologyAt(t)))) {
    const periods = [...day.periods.keys()].filter((t) => grid.topologyAt(t) === topology);
    for (const branch of day.network.branches.keys()) {
      const factors = topology.factors(branch, false);
      const [up, down] = [factors, factors.map((factor) => -factor)].map((own) => mostChange(own, periods));
      for (const [k, t] of periods.entries()) {
        loadings[t].mostMw[branch] += up[k];
        loadings[t].leastMw[branch] -= down[k];
      }
    }
  }
  const keys: LineKey[] = [];
  grid.screen(loadings, 0, ({ key }) => keys.push(key));
  return keys;
}

function spreadOver(values: number[]): Set<number> {
  const sorted = values.sort((a, b) => a - b);
  const place = (k: number): number => Math.round((k * (sorted.length - 1)) / OFFSETS_TRIED);
  return new Set(Array.from({ length: OFFSETS_TRIED + 1 }, (_, k) => sorted[place(k)] ?? 0));
}

function leewayAt(day: Day, stage: FixedStage, t: number, affordableMw: (pricePerMwh: number) => number): Leeway {
  const grid = gridOf(day);
  const buses = stage.unserved.map((mw, bus) => ({
    bus,
    least: -(mw[t] as number),
    most: stage.surplus[bus][t] as number,
  }));
  const sheddableMw = servedLoad(day, stage, t) as number[];
  for (const device of stage.devices) {
    const { band, isLoad, injection, up, down } = device;
    const plannedMw = injection[t] as number;
    const spiltMw = band ? affordableMw(spillPerMwh(day, band, worstCurtailmentPerMwh(day))) : 0;
    const ends = band
      ? [Math.max(isLoad ? -Infinity : 0, band.lowMw[t] - spiltMw) - plannedMw, band.highMw[t] - plannedMw]
      : [-(down[t] as number), up[t] as number];
    for (const { bus, share } of placesOf(device)) {
      const [low, high] = ends.map((mw) => share * mw).sort((a, b) => a - b);
      buses[grid.busOf(bus)].least += low;
      buses[grid.busOf(bus)].most += high;
      if (band && isLoad) sheddableMw[grid.busOf(bus)] -= low;
    }
  }
  return { movers: buses.filter(({ least, most }) => least !== 0 || most !== 0), sheddableMw };
}
