import { isVariable } from "../../base/linear/expression.ts";
import type { Decided, Switching } from "../../resources/device.ts";
import { type Horizon, periodsIn } from "../../resources/horizon.ts";
import { readLevels } from "../model/read-schedule.ts";

const WHOLE = 1e-6;
/** A unit is left free for this long either side of a period that is in doubt. */
const MARGIN_HOURS = 2;
const SPARES = { ofOneSize: 2, inAll: 6 };

/** One unit's status wherever its levels are whole, and agree with `known` if that is given, for `margin` periods either side. */
function settled(levels: number[], margin: number, known?: boolean[]): Decided {
  const disputed = levels.map((level, t) => Math.abs(level - Number(known?.[t] ?? level > 0.5)) > WHOLE);
  return levels.map((level, t) =>
    disputed.slice(Math.max(0, t - margin), t + margin + 1).includes(true) ? undefined : level > 0.5,
  );
}

/**
 * The part of a commitment that a relaxation leaves in no doubt (Berthold 2014; Danna, Rothberg and Le Pape 2005). What is
 * left is a far smaller model.
 */
export function neighbourhood(
  day: Horizon,
  switches: Switching[],
  values: Float64Array,
  known?: boolean[][],
): Decided[] {
  const levels = readLevels({ switches }, values);
  return withSpares(
    switches,
    levels.map((own, i) => settled(own, periodsIn(day, MARGIN_HOURS), known?.[i])),
  );
}

/**
 * Frees a few idle units too, the cheapest to call on. A relaxation runs a tenth of a large unit where a real plan starts
 * a small one, so it never puts those in doubt.
 */
function withSpares(switches: Switching[], decided: Decided[]): Decided[] {
  const callCost = (i: number): number => switches[i].periodCost + switches[i].startCost;
  const idle = [...switches.keys()]
    .filter((i) => decided[i].every((status) => status === false) && switches[i].on.some(isVariable))
    .sort((a, b) => callCost(a) - callCost(b));
  const spares = idle
    .filter((i) => idle.filter((k) => switches[k].size === switches[i].size).indexOf(i) < SPARES.ofOneSize)
    .slice(0, SPARES.inAll);
  return decided.map((row, i) => (spares.includes(i) ? row.map(() => undefined) : row));
}
