import { byPeriod } from "../../../base/varying.ts";
import { OFF, type Timetable } from "../../device.ts";
import { type Horizon, periodsIn } from "../../horizon.ts";
import { startCost } from "../costs.ts";
import type { DayUnit } from "../schema.ts";
import { forcedStatus } from "./commitment.ts";
import { reachOf } from "./ramps.ts";

/** Judges a unit's commitment without a solver. Of its ramps it sees the climb from a start and the fall to a stop. */
export function timetable(day: Horizon, unit: DayUnit): Timetable {
  const { initial } = unit;
  const barred = Int8Array.from(forcedStatus(day, unit), (status) => (status === undefined ? -1 : Number(!status)));
  const count = barred.length;
  const limits = byPeriod(unit, count);
  const reach = reachOf(day, unit);
  const shortest = [unit.minDownHours, unit.mustRun ? 0 : unit.minUpHours].map((hours) =>
    Math.max(1, periodsIn(day, hours)),
  );
  const atSwitch = (mw: number, ramp: number): number => (day.rampRule === "pglib-uc" ? Math.min(mw, ramp) : mw);
  const [range, up, down] = (["range", "up", "down"] as const).map((key) => Float64Array.from(reach, (at) => at[key]));
  const start = Float64Array.from(reach, (at) => atSwitch(at.start, at.up));
  const stop = Float64Array.from(reach, (at) => atSwitch(at.stop, at.down));
  const beganAt = initial.on && initial.outputMw !== undefined ? initial.outputMw - reach[0].floor : undefined;

  return {
    shortest,
    isSlow: reach.some((at) => Math.min(at.up, at.down) < at.range),
    judge(on, roomMw) {
      let [was, since, cost, mw] = [Number(initial.on), -1, 0, beganAt ?? Infinity];
      for (let t = 0; t < count; t++) {
        const now = on[t];
        if (now === barred[t]) return Infinity;
        if (now !== was) {
          if (since >= 0 && t - since < shortest[was]) return Infinity;
          if (!now && since < 0 && (beganAt ?? -Infinity) - t * down[t] > stop[t] + 1e-9) return Infinity;
          const hoursOff = since < 0 ? initial.hours + t * day.periodHours : (t - since) * day.periodHours;
          cost += now ? startCost(limits[t], hoursOff) : limits[t].stopCost;
          since = t;
        }
        if (now) mw = Math.max(0, Math.min(range[t], was ? mw + up[t] : start[t]));
        roomMw[t] = now ? mw : OFF;
        was = now;
      }
      mw = Infinity;
      for (let t = count - 2; t >= 0; t--) {
        if (!on[t]) continue;
        mw = on[t + 1] ? mw + down[t + 1] : Math.max(0, stop[t + 1]);
        if (mw < roomMw[t]) roomMw[t] = mw;
      }
      return cost;
    },
  };
}
