import { during } from "../base/by-period.ts";
import { NoPlanError } from "../base/errors.ts";
import { rounded } from "../base/fields.ts";
import { total } from "../base/linear/expression.ts";
import type { Solver } from "../base/linear/highs.ts";
import { expectedRedispatch, scheduleCosts } from "../day/costs.ts";
import { type Day, ownDay } from "../day/day.ts";
import type { Plan, PlanSpan } from "../day/plan.ts";
import type { Schedule, Shortfall } from "../day/schedule.ts";
import { gridOf } from "../network/grid.ts";
import type { Bid } from "../resources/flexible-load/market/bid.ts";
import { reprice } from "../resources/flexible-load/market/pricing.ts";
import { ownPeriods } from "../resources/horizon.ts";
import type { Prices } from "./model/read-prices.ts";
import { costByFarm } from "./model/redispatch.ts";
import { overloadOf } from "./model/shortfalls.ts";
import { spillOf } from "./model/stage.ts";
import { notesOn } from "./notes.ts";
import { withDispatcher } from "./recourse/dispatcher.ts";
import { fixedStage, plannedFlowsMw, withoutEnvelopes } from "./recourse/fixed-stage.ts";
import { proveWorstCase } from "./recourse/proof.ts";
import { progressOf, type SearchState, strainSettled } from "./search/state.ts";
import { askedGap, gapMet } from "./search/stopping.ts";

/** What the first release's readers know of. */
const FORMAT_1 = {
  lists: ["units", "windFarms", "renewables", "aggregators", "shortfalls"],
  shortfalls: ["unservedLoad", "surplus", "reserveUp", "reserveDown", "lineOverload"],
};

/** plan.json, from a search that has stopped. */
export function assemblePlan(solver: Solver, day: Day, bids: Bid[], state: SearchState, revision: number): Plan {
  const { best, stoppedBy } = state;
  const { lowerBound, upperBound, gap } = progressOf(state);
  if (!best || !stoppedBy || lowerBound === null || upperBound === null || gap === null) {
    throw new NoPlanError("The search has not finished, so there is no plan to assemble.");
  }
  const priced = reprice(day, bids, best.schedule);
  const schedule = day.settings.recourse === "causal" ? priced : withoutEnvelopes(day, priced);
  const stage = fixedStage(day, schedule);
  const flowsMw = plannedFlowsMw(day, stage);
  const spilledMw = total(spillOf(stage)) as number;
  const spilledMwh = day.settings.plannedCurtailment || spilledMw < 1e-3 ? 0 : spilledMw * day.periodHours;
  const shortfalls = markOverloads(day, schedule.shortfalls, flowsMw);
  const settled = strainSettled(state, askedGap(day));

  const { bindingOutages, ...network } = networkOf(day, flowsMw, best.prices);
  const { paths, ...lists } = schedule;
  const worstCase = withDispatcher(solver, day, schedule, state.lines, ({ dispatch }) =>
    dispatch(best.worstWind).details(),
  );
  const whole = { periods: day.periods, ...lists, shortfalls, worstCase, ...network };
  const own = spanOf(day, whole, 0, ownPeriods(day));
  const [costs, all] = [scheduleCosts(ownDay(day), { ...own, paths }), scheduleCosts(day, schedule)];

  return {
    formatVersion: fitsFormat1(day, { ...schedule, shortfalls }) ? 1 : 2,
    date: day.date,
    revision,
    status: own.shortfalls.length > 0 ? "degraded" : gapMet(day, state) ? "optimal" : "feasible",
    stoppedBy,
    settings: day.settings,
    initialStateSource: day.initialStateSource,
    lowerBound,
    upperBound,
    gap,
    rounds: state.rounds,
    costs: {
      ...costs,
      lookAhead: all.dayAhead + all.emergency - costs.dayAhead - costs.emergency,
      expectedRedispatch: expectedRedispatch(day, schedule),
      worstCaseRisk: best.riskBound,
    },
    ...own,
    bindingOutages: bindingOutages.filter(({ period }) => period < ownPeriods(day)),
    ...(spilledMwh > 0 && { spillsAgainstSettings: true }),
    notes: notesOn(day, schedule, { spilledMwh, settled, solverFailure: state.solverFailure }),
    ...(day.lookAheadPeriods > 0 && { lookAhead: spanOf(day, whole, ownPeriods(day), day.periods.length) }),
    paths,
    worstCaseProof: proveWorstCase(solver, day, priced, state.lines, best.riskBound),
  };
}

function spanOf(day: Day, whole: PlanSpan, from: number, to: number): PlanSpan {
  if (to - from === day.periods.length) return whole;
  const span = during(whole, from, to);
  const { curtailedMw, shedMw } = span.worstCase;
  return {
    ...span,
    shortfalls: whole.shortfalls.filter(({ period }) => period >= from && period < to),
    worstCase: { ...span.worstCase, cost: costByFarm(day, curtailedMw.map(total), total(shedMw.flat())) as number },
  };
}

function fitsFormat1(day: Day, schedule: Schedule): boolean {
  return (
    day.lookAheadPeriods === 0 &&
    day.renewables.every(({ band }) => !band) &&
    Object.entries(schedule).every(([key, list]) => FORMAT_1.lists.includes(key) || list.length === 0) &&
    schedule.shortfalls.every(({ kind, inRedispatch }) => FORMAT_1.shortfalls.includes(kind) && !inRedispatch) &&
    schedule.aggregators.every(({ bidOrigin }) => bidOrigin !== "none")
  );
}

/** Marks the overloads that are larger than the plan's own flows need. */
function markOverloads(day: Day, shortfalls: Shortfall[], flowsMw: Float64Array[]): Shortfall[] {
  if (shortfalls.length === 0) return shortfalls;
  const own = new Map<string, number>();
  const loadings = flowsMw.map((flows, t) => ({ t, leastMw: flows, mostMw: flows }));
  gridOf(day).screen(loadings, 0, ({ key, mw }) => {
    const { kind, place } = overloadOf(day, key);
    own.set(`${kind} ${key[1]} ${place}`, Math.max(mw, own.get(`${kind} ${key[1]} ${place}`) ?? 0));
  });
  return shortfalls.map((each) => {
    const beyond =
      each.kind.endsWith("Overload") && each.mw > (own.get(`${each.kind} ${each.period} ${each.place}`) ?? 0) + 5e-4;
    return beyond ? { ...each, inRedispatch: true } : each;
  });
}

function networkOf(
  { network, periods }: Day,
  flowsMw: Float64Array[],
  { nodalPerMwh, shadows }: Prices,
): Pick<Plan, "branches" | "interfaces" | "bindingOutages" | "nodalPrices"> {
  const { branches, interfaces, buses } = network;
  const shadow = [...branches, ...interfaces].map(() => periods.map(() => 0));
  for (const { line, period, outage, perMwh } of shadows) if (outage === undefined) shadow[line][period] = perMwh;
  return {
    branches: branches.map(({ id }, line) => ({
      id,
      flowMw: flowsMw.map((flows) => rounded(flows[line])),
      shadowPricePerMwh: shadow[line],
    })),
    interfaces: interfaces.map(({ id, branches: weights }, k) => ({
      id,
      flowMw: flowsMw.map((flows) =>
        rounded(
          branches.reduce(
            (mw, branch, line) => mw + (Object.hasOwn(weights, branch.id) ? weights[branch.id] * flows[line] : 0),
            0,
          ),
        ),
      ),
      shadowPricePerMwh: shadow[branches.length + k],
    })),
    bindingOutages: shadows.flatMap(({ line, period, outage, perMwh }) =>
      outage === undefined
        ? []
        : { outage: branches[outage].id, branch: branches[line].id, period, shadowPricePerMwh: perMwh },
    ),
    nodalPrices: buses.map(({ id }, bus) => ({ bus: id, pricePerMwh: nodalPerMwh[bus] })),
  };
}
