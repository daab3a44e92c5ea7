import type { Day } from "../../day/day.ts";
import type { Plan } from "../../day/plan.ts";
import { riskBatches } from "./batches.ts";
import { NOTICEABLE_MWH, outcomeOf } from "./outcome.ts";
import { STRESS_CASES } from "./paths.ts";
import { SEED } from "./random.ts";
import type { BatchResult, Draws, Outcome, RiskBatch, RiskReport, Sample, Spread } from "./schemas.ts";
import { spreadOf } from "./statistics.ts";

/** Joins the batches' results, in any order and however they were cut. Throws unless every path is there once. */
export function summariseRisk(day: Day, plan: Plan, results: BatchResult[]): RiskReport {
  const sets = riskBatches(day).map((set) => ({ ...set, outcomes: gather(set, results) }));
  return {
    formatVersion: 1,
    date: plan.date,
    revision: plan.revision,
    currency: day.currency,
    seed: SEED,
    worstCase: {
      ...outcomeOf(day, plan.worstCase),
      assumesForesight: day.settings.recourse === "foresight",
      windMw: plan.worstCase.windMw,
      provedCost: plan.costs.worstCaseRisk,
      provedFigure: plan.settings.objective === "expected" ? "sheddingCost" : "cost",
    },
    samples: sets.flatMap(({ paths, assumesForesight, outcomes }) =>
      paths === "stress" ? [] : sampleOf(paths, assumesForesight, outcomes),
    ),
    stress: sets.flatMap(({ paths, assumesForesight, outcomes }) =>
      paths === "stress" ? outcomes.map((outcome, at) => ({ ...STRESS_CASES[at], assumesForesight, ...outcome })) : [],
    ),
  };
}

function gather(set: RiskBatch, results: BatchResult[]): Outcome[] {
  const numbered = results
    .filter(({ batch }) => batch.paths === set.paths && batch.assumesForesight === set.assumesForesight)
    .flatMap(({ batch, outcomes }) => outcomes.map((outcome, offset) => ({ index: batch.first + offset, outcome })))
    .sort((a, b) => a.index - b.index);
  if (numbered.length !== set.count || numbered.some(({ index }, position) => index !== position)) {
    throw new Error(`The risk batches do not cover each of the ${set.count} ${set.paths} paths once`);
  }
  return numbered.map(({ outcome }) => outcome);
}

function sampleOf(draws: Draws, assumesForesight: boolean, outcomes: Outcome[]): Sample {
  const spread = (figure: keyof Outcome): Spread => spreadOf(outcomes.map((outcome) => outcome[figure]));
  const having = (figure: keyof Outcome): number => outcomes.filter((each) => each[figure] > NOTICEABLE_MWH).length;
  return {
    draws,
    assumesForesight,
    paths: outcomes.length,
    pathsWithCurtailment: having("curtailedMwh"),
    pathsWithShedding: having("shedMwh"),
    pathsWithEmergency: having("emergencyMwh"),
    curtailedMwh: spread("curtailedMwh"),
    curtailmentCost: spread("curtailmentCost"),
    shedMwh: spread("shedMwh"),
    sheddingCost: spread("sheddingCost"),
    emergencyMwh: spread("emergencyMwh"),
    cost: spread("cost"),
    costByPath: outcomes.map(({ cost }) => cost),
  };
}
