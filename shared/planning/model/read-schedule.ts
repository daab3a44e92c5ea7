import { evaluate } from "../../base/linear/expression.ts";
import type { Day } from "../../day/day.ts";
import type { Schedule } from "../../day/schedule.ts";
import type { Device } from "../../resources/device.ts";
import { byKind, resourcesOf } from "../../resources/kinds.ts";
import { withEnvelopes } from "./envelope.ts";
import type { FirstStage } from "./first-stage.ts";

/** By unit and period: how far on it is, which in a relaxation may be part way. */
export function readLevels({ switches }: Pick<FirstStage, "switches">, values: Float64Array): number[][] {
  return switches.map(({ on }) => on.map((term) => evaluate(term, values)));
}

export function readCommitment(stage: FirstStage, values: Float64Array): boolean[][] {
  return readLevels(stage, values).map((levels) => levels.map((level) => level > 0.5));
}

/** The schedule in a solution whose integers are whole, with each call-off at the price that it is really paid. */
export function readSchedule(
  day: Day,
  stage: FirstStage,
  values: Float64Array,
  envelopes?: Device[],
): Omit<Schedule, "paths"> {
  const planned = stage.parts.map(({ read }) => read(values));
  return {
    ...byKind<Schedule>(resourcesOf(day), envelopes ? withEnvelopes(planned, stage.parts, envelopes, values) : planned),
    shortfalls: stage.shortfalls.read(values),
  };
}
