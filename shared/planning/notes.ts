import { quote, quoteSome } from "../base/errors.ts";
import type { Day } from "../day/day.ts";
import type { Schedule } from "../day/schedule.ts";
import { gridOf } from "../network/grid.ts";
import { ownPeriods } from "../resources/horizon.ts";
import { KINDS, listOf } from "../resources/kinds.ts";
import { needOf } from "./accelerations/first-guess.ts";
import { fullOutputs } from "./merit-order.ts";

const amount = (value: number): string => value.toLocaleString("en", { maximumFractionDigits: 1 });

/** What the operator should know of how a plan was made. */
export function notesOn(
  day: Day,
  schedule: Schedule,
  search: { spilledMwh: number; settled: boolean; solverFailure?: string },
): string[] {
  const nextDay = day.nextDayLoad && needOf(day, day.nextDayLoad.slice(0, day.periods.length));
  return [
    ...KINDS.flatMap((kind) => kind.model.notes?.(day, listOf(day, kind), listOf(schedule, kind), nextDay) ?? []),
    ...lookAheadShortfalls(day, schedule),
    ...cheapPenalties(day),
    ...forcedSpill(search.spilledMwh),
    ...(search.settled
      ? []
      : ["Warning: the search stopped before it had proved that no plan falls less short, or spills less wind."]),
    ...(search.solverFailure
      ? [`The search ended early, with the plan that it had proved: ${search.solverFailure}`]
      : []),
    ...skippedContingencies(day),
  ];
}

function lookAheadShortfalls(day: Day, { shortfalls }: Schedule): string[] {
  const [largest] = shortfalls.filter(({ period }) => period >= ownPeriods(day)).sort((a, b) => b.mw - a.mw);
  if (!largest) return [];
  return [
    `Warning: the next day looks set to fall short, by up to ${amount(largest.mw)} MW at ${largest.time}. lookAhead.shortfalls in plan.json has the list.`,
  ];
}

function cheapPenalties(day: Day): string[] {
  const { sheddingPerMwh } = day.penalties;
  const [dearest] = fullOutputs(day).sort((a, b) => b.perMwh - a.perMwh);
  if (day.pricedShortfalls || !dearest || dearest.perMwh <= sheddingPerMwh) return [];
  const running = `running ${dearest.kind.noun} ${quote(dearest.item.id)} costs ${amount(dearest.perMwh)}`;
  return [
    `Warning: the penalties are too low. Shedding load is priced at ${amount(sheddingPerMwh)} ${day.currency}/MWh, but ${running}, so the plan may hold too little reserve. Raise penalties.sheddingPerMwh in system.json.`,
  ];
}

function forcedSpill(mwh: number): string[] {
  if (mwh === 0) return [];
  return [
    `The plan spills ${amount(mwh)} MWh of forecast wind, though plannedCurtailment is off: taking it all would overload a line or break another limit.`,
  ];
}

function skippedContingencies(day: Day): string[] {
  const grid = gridOf(day);
  const topologies = [...new Set(day.periods.map((_, t) => grid.topologyAt(t)))];
  const splitting = grid.contingencies.filter((branch) => topologies.some((each) => each.splits(branch)));
  const ids = splitting.map((branch) => day.network.branches[branch].id);
  return ids.length > 0 ? [`The loss of ${quoteSome(ids, 50)} would split the grid, so it is not planned for.`] : [];
}
