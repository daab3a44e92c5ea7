import { type Term, total } from "../../base/linear/expression.ts";
import type { Separator } from "../../base/linear/lazy.ts";
import { Model } from "../../base/linear/model.ts";
import { bandsOf, type Day } from "../../day/day.ts";
import type { WindPath } from "../../day/redispatch.ts";
import type { Decided, Device } from "../../resources/device.ts";
import type { Bid } from "../../resources/flexible-load/market/bid.ts";
import { addDearestPairs, addDearestPath } from "../accelerations/all-paths.ts";
import { FleetCuts } from "../accelerations/fleet-cuts.ts";
import { addLookaheadPolicy } from "../accelerations/lookahead-policy.ts";
import { addPooledPeriod, addSwingCosts } from "../accelerations/pooled-fleet.ts";
import { budgetOf, isUncertain, onlyLowMatters, type Side, spillsFreely, steady } from "../band.ts";
import { addEnvelopes } from "../model/envelope.ts";
import { addOutlook } from "../model/expected.ts";
import { addFirstStage, type FirstStage } from "../model/first-stage.ts";
import { addPeriodRisk, sharedPeriods } from "../model/period-risk.ts";
import { addRedispatch, addRedispatchPath, type Recourse, type RedispatchTerms } from "../model/redispatch.ts";
import type { Allowance } from "../model/shortfalls.ts";
import { mergedByBus } from "../model/stage.ts";
import { fineAimOf } from "./aim.ts";
import { allowanceOf, type SearchState, strainTolerance, uses } from "./state.ts";

/**
 * How a master stands in for the worst case.
 * - scenarios: the paper's; a full redispatch for each known path. A relaxation.
 * - envelope: causal recourse on each period's known winds. A relaxation of a causal day; for a day with foresight, a
 *   way to plans that are safe on every path.
 * - lookahead: a rule that sees one period ahead. Gives plans, never lower bounds.
 * - pooled: each period alone in full, and ramps on the fleet as one machine. A cheaper relaxation.
 * - sketch: each period alone, on the fleet as one machine. The cheapest.
 */
export type RiskModel = "scenarios" | "envelope" | "lookahead" | "pooled" | "sketch";

export function exactModel({ settings }: Day): RiskModel {
  return settings.recourse === "causal" ? "envelope" : "scenarios";
}

/** A relaxation of the day, small enough to search with commitment free. */
export function boundingModel({ settings }: Day): RiskModel {
  return settings.recourse === "causal" ? "envelope" : "pooled";
}

export interface Master {
  model: Model;
  stage: FirstStage;
  risk: Term;
  envelopes?: Device[];
  /** The redispatch on each of the outlook's paths. */
  paths: RedispatchTerms[][];
  /** Adds the line limits and the cuts that a solution violates. */
  separate: Separator;
}

/** Cost curves may fall short by this share of the gap, so that the rest is left for the search. */
const ACCURACY_SHARE = 0.05;

/** In a larger fleet no one unit matters enough to round on, and the cuts are its longest rows. */
const MOST_UNITS_CUT = 150;

export interface MasterOptions {
  riskModel: RiskModel;
  commitment?: Decided[];
  /** Left out, the strain of the best plan so far. */
  allowance?: Allowance;
  scenarios?: WindPath[];
  /** For a stopgap: rough cost curves. */
  coarse?: boolean;
  /** For a bound alone: curves need only be fine enough for this gap. */
  aim?: number;
}

export function buildMaster(day: Day, bids: Bid[], state: SearchState, options: MasterOptions): Master {
  const { riskModel, commitment, allowance = allowanceOf(state), scenarios = state.scenarios } = options;
  const model = new Model();
  const { aim = fineAimOf(state) } = options;
  const accuracy = options.coarse || riskModel === "sketch" ? 1e-3 : (ACCURACY_SHARE * aim) / 10 ** state.refinements;
  const stage = addFirstStage(model, day, bids, {
    commitment,
    accuracy,
    everyTick: state.refinements > 0,
    allowance,
    lines: state.lines,
  });
  model.isPinched = allowance.strain > 0 && allowance.strain < Infinity;
  // No plan has less strain than has been proved, though a relaxation could.
  if (!commitment && allowance.strain > 0)
    model.atLeast(
      stage.shortfalls.strain,
      Math.min(state.leastStrain, allowance.strain) - strainTolerance(state.leastStrain),
    );
  const cuts =
    uses(day, "cuts") && !options.coarse && stage.switches.length <= MOST_UNITS_CUT
      ? new FleetCuts(model, day, stage)
      : undefined;
  const envelopes = riskModel === "envelope" ? addEnvelopes(model, stage.devices) : undefined;
  const recourse = { model, day, stage, lines: stage.lines, movers: envelopes ?? stage.devices };

  const paths = addOutlook({
    ...recourse,
    movers: day.settings.recourse === "causal" ? recourse.movers : stage.devices,
  });

  const risk = model.variable();
  model.addCost(risk);
  if (bandsOf(day).length > 0 || envelopes)
    for (const cost of riskFloors(recourse, scenarios, riskModel, cuts)) model.atLeast(risk, cost);
  return {
    model,
    stage,
    risk,
    envelopes,
    paths,
    separate: (values) => stage.lines.addViolated(values) + (cuts?.covers.addViolated(values) ?? 0),
  };
}

function riskFloors(recourse: Recourse, scenarios: WindPath[], riskModel: RiskModel, cuts?: FleetCuts): Term[] {
  const { model, day } = recourse;
  if (riskModel === "lookahead") return [addLookaheadPolicy(recourse, cuts)];
  if (riskModel === "scenarios") {
    return scenarios.map((wind) => total(addRedispatchPath(recourse, wind).map(({ cost }) => cost)));
  }

  const merged = riskModel === "sketch" ? undefined : { ...recourse, movers: mergedByBus(model, recourse.movers) };
  const costAt = sharedPeriods(model, (t, windMw) => {
    const losses = merged ? addRedispatch(merged, t, windMw) : addPooledPeriod(recourse, t, windMw);
    cuts?.addStress(t, windMw, losses);
    return losses.cost;
  });
  // Low wind is what makes a redispatch impossible, so it is there even without seeds.
  const sides: Side[] = !isUncertain(day)
    ? []
    : uses(day, "seeds") && !onlyLowMatters(day)
      ? ["lowMw", "highMw"]
      : ["lowMw"];
  const extremes = sides.map((side) => steady(day, side));
  const byPeriod = addPeriodRisk(model, day, [...extremes, ...scenarios], costAt);
  if (riskModel !== "pooled" || !isUncertain(day) || spillsFreely(day)) return [byPeriod];

  const costsOf = (side: Side): Term[] => {
    const wind = steady(day, side);
    return day.periods.map((_, t) => costAt(t, wind));
  };
  const low = costsOf("lowMw");
  const costs = { low, high: costsOf("highMw"), ...addSwingCosts(recourse, low, cuts) };
  const budget = budgetOf(day);
  if (budget === undefined) return [byPeriod, addDearestPath(model, costs)];
  return [byPeriod, ...[0, 1].map((first) => addDearestPairs(model, costs, costsOf("forecastMw"), budget, first))];
}
