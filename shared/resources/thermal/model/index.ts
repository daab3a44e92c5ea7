import { evaluate, readAll, sum, type Term, times, total } from "../../../base/linear/expression.ts";
import { at, byPeriod, now } from "../../../base/varying.ts";
import { type Device, device } from "../../device.ts";
import type { KindModel } from "../../kind.ts";
import { floorMw, fuelPerHour, standbyPerMwh, unitCosts, unitPathCost } from "../costs.ts";
import type { DayUnit, UnitSchedule } from "../schema.ts";
import { fixedCommitment } from "./commitment.ts";
import { addEnergyLimit } from "./energy-limit.ts";
import { switchingOf } from "./extent.ts";
import { live } from "./live.ts";
import { fleetNotes } from "./notes.ts";
import { priorityList } from "./priority-list.ts";
import { rampsOf, reachOf } from "./ramps.ts";
import { selfSchedule } from "./self-schedule.ts";
import { addStandby, addUnit } from "./unit.ts";
import { unitCurves } from "./unit-curve.ts";

/** What a fast-start unit can give while it is off. No ramp ties it, so it is a device of its own. */
function standing({ bus, fastStart }: DayUnit, reserveUp: Term[], more: Partial<Device>): Device[] {
  const none = reserveUp.map(() => 0);
  return fastStart ? [device(bus, none, { reserveUp, ...more })] : [];
}

export const model: KindModel<DayUnit, UnitSchedule> = {
  add(shop, unit) {
    const terms = addUnit(shop, unit);
    const { output, reserveUp, reserveDown, ramps } = terms;
    const standby = addStandby(shop, unit, terms);
    const [up, standbyUp] = addEnergyLimit(shop, unit, output, [reserveUp, standby]);
    const switching = switchingOf(shop.day, unit, terms);
    const running = {
      reserveUp,
      reserveDown,
      up,
      down: reserveDown,
      ramps,
      switching,
      mayTrip: true,
      pathCost: terms.pathCost,
    };
    const pathCost = (moves: Term[]): Term =>
      total(moves.map((mw, t) => times(shop.day.periodHours * standbyPerMwh(now(unit, t)), mw)));
    return {
      devices: [device(unit.bus, output, running), ...standing(unit, standby, { up: standbyUp, pathCost })],
      read(values) {
        const both = (a: Term[], b: Term[]): number[] =>
          readAll(
            a.map((mw, t) => sum(mw, b[t])),
            values,
            0,
          );
        const on = terms.on.map((term) => evaluate(term, values) > 0.5);
        const minMw = on.map((isOn, t) => (isOn ? at(unit.minMw, t) : 0));
        const outputMw = readAll(output, values).map((mw, t) =>
          mw < minMw[t] && mw > minMw[t] - 1e-5 ? minMw[t] : mw,
        );
        return {
          id: unit.id,
          on,
          deep: outputMw.map((mw, t) => unit.deepPeak !== undefined && on[t] && mw < minMw[t]),
          outputMw,
          reserveUpMw: both(reserveUp, standby),
          reserveDownMw: readAll(reserveDown, values, 0),
          ...(unit.energyLimitMwh !== undefined && { callableUpMw: both(up, standbyUp) }),
        };
      },
    };
  },

  fixed(day, unit, { on, outputMw, reserveUpMw, reserveDownMw, callableUpMw = reserveUpMw }) {
    const limits = byPeriod(unit, on.length);
    const reach = reachOf(day, unit);
    const above = outputMw.map((mw, t) => (on[t] ? mw - reach[t].floor : 0));
    const whileOn = (mw: number[], state: boolean): number[] => mw.map((each, t) => (on[t] === state ? each : 0));
    const fuelAt = (t: number, mw: number): number => fuelPerHour(limits[t], Math.max(floorMw(limits[t]), mw));
    const running = device(unit.bus, outputMw, {
      up: whileOn(callableUpMw, true),
      down: reserveDownMw,
      ramps: rampsOf(day, unit, reach, fixedCommitment(unit, on), above),
      moveCost: (t, mw) => fuelAt(t, outputMw[t] + mw) - fuelAt(t, outputMw[t]),
    });
    const moveCost = (t: number, mw: number): number => mw * standbyPerMwh(limits[t]);
    return [running, ...standing(unit, whileOn(reserveUpMw, false), { up: whileOn(callableUpMw, false), moveCost })];
  },

  live,
  costs: unitCosts,
  pathCost: unitPathCost,

  offers: (day, unit) =>
    unitCurves(byPeriod(unit, day.periods.length), day.periodHours, 1e-3).map((curve, t) => [
      { mw: 0, cost: 0 },
      ...(unit.available[t] ? curve.flat() : []),
    ]),

  isExact(unit) {
    const { fuel, deepPeak } = now(unit, 0);
    return !deepPeak && fuel.kind !== "quadratic";
  },

  untied(unit) {
    const costs = [unit.stopCost, ...unit.startCosts.map(({ cost }) => cost)];
    const isFree = [unit.minUpHours, unit.minDownHours, ...costs].every((each) => each === 0);
    return isFree && unit.energyLimitMwh === undefined ? { ...unit, initial: { on: true, hours: 0 } } : undefined;
  },

  guess: priorityList,
  selfSchedule,
  notes: fleetNotes,
};
