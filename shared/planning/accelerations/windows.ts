import type { Decided } from "../../resources/device.ts";
import { type Horizon, periodsIn } from "../../resources/horizon.ts";

/** Long enough to hold a peak with the starts before it and the stops after. Each overlaps the next by half. */
const WINDOW_HOURS = 12;

/**
 * Ways to decide a commitment again with every unit free for a few hours, where it differs most from a relaxation first.
 * Small units share a peak in combinations that no swap of a few of them reaches.
 */
export function windowsOf(day: Horizon, levels: number[][], start: boolean[][]): ((known: boolean[][]) => Decided[])[] {
  const half = periodsIn(day, WINDOW_HOURS / 2);
  const doubts = day.periods.map((_, t) =>
    start.reduce((sum, on, i) => sum + Math.abs(levels[i][t] - Number(on[t])), 0),
  );
  return Array.from({ length: Math.ceil(day.periods.length / half) - 1 }, (_, k) => [k * half, (k + 2) * half])
    .map(([from, to]) => ({ from, to, doubt: doubts.slice(from, to).reduce((a, b) => a + b) }))
    .sort((a, b) => b.doubt - a.doubt)
    .map(
      ({ from, to }) =>
        (known) =>
          known.map((on) => on.map((status, t) => (t >= from && t < to ? undefined : status))),
    );
}
