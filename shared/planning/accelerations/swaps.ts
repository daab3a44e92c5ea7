import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";
import type { Decided, Switching } from "../../resources/device.ts";
import { type Horizon, periodsIn } from "../../resources/horizon.ts";
import { readLevels } from "../model/read-schedule.ts";

const WHOLE = 1e-6;
/** A run no longer than this fills a gap that larger units leave. */
const BURST_HOURS = 2;
/** How likely a unit is to be let go. It may differ from the relaxation, switch, or be the twin of one that differs. */
const WEIGHTS = { disputed: 1, switching: 0.7, twin: 0.15, other: 0.03 };

export interface Shake {
  /** How many units are free all day. */
  units: number;
  /** Every other unit may start or stop this much sooner or later. */
  shiftHours: number;
}

/**
 * Draws small parts of a commitment to decide again. Where a few large units are at the margin, the best plan often runs
 * one that the relaxation does not, for hours longer or shorter, and no rounding finds it. The draws are seeded.
 */
export function swapsOf(
  day: Horizon,
  switches: Switching[],
  relaxed: Float64Array,
): (known: boolean[][], shake: Shake) => Decided[] {
  const random = xoroshiro128plus(1);
  random.jump();
  const levels = readLevels({ switches }, relaxed);
  const [burst, hour] = [periodsIn(day, BURST_HOURS), periodsIn(day, 1)];

  return (known, { units, shiftHours }) => {
    const isDisputed = known.map((on, i) => on.some((status, t) => Math.abs(levels[i][t] - Number(status)) > WHOLE));
    const disputedSizes = new Set(switches.flatMap(({ size }, i) => (isDisputed[i] ? [size] : [])));
    const fillers = new Set(
      switches.flatMap(({ size }, i) =>
        [known[i], levels[i].map((level) => level > WHOLE)]
          .flatMap((on) => bursts(on, burst))
          .flatMap(([from, to]) =>
            Array.from({ length: to - from + 2 * hour }, (_, k) => `${size} ${from - hour + k}`),
          ),
      ),
    );
    const weightOf = (i: number): number => {
      if (known[i].some((_, t) => fillers.has(`${switches[i].size} ${t}`))) return WEIGHTS.other;
      if (isDisputed[i]) return WEIGHTS.disputed;
      if (known[i].includes(true) && known[i].includes(false)) return WEIGHTS.switching;
      return disputedSizes.has(switches[i].size) ? WEIGHTS.twin : WEIGHTS.other;
    };
    // A weighted draw without replacement (Efraimidis and Spirakis 2006).
    const keys = switches.map((_, i) => uniformFloat64(random) ** (1 / weightOf(i)));
    const drawn = [...keys.keys()].sort((a, b) => keys[b] - keys[a]).slice(0, units);
    const shift = periodsIn(day, shiftHours);
    return known.map((on, i) =>
      on.map((status, t) => {
        const nearSwitch = on.slice(Math.max(0, t - shift), t + shift + 1).includes(!status);
        return drawn.includes(i) || nearSwitch || fillers.has(`${switches[i].size} ${t}`) ? undefined : status;
      }),
    );
  };
}

/** The short runs that begin and end within the day, each from its first period up to the one after its last. */
function bursts(on: boolean[], longest: number): [from: number, to: number][] {
  return on.flatMap((status, from): [number, number][] => {
    const to = status && on[from - 1] === false ? on.indexOf(false, from) : -1;
    return to > from && to - from <= longest ? [[from, to]] : [];
  });
}
