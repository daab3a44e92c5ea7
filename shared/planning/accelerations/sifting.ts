import { responsesOf } from "../../base/linear/blocks.ts";
import { isVariable } from "../../base/linear/expression.ts";
import type { Outcome, Solver } from "../../base/linear/highs.ts";
import { solveLazily } from "../../base/linear/lazy.ts";
import type { Model } from "../../base/linear/model.ts";
import { withHeld } from "../../base/linear/reduction.ts";
import type { Day } from "../../day/day.ts";
import type { FirstStage } from "../model/first-stage.ts";
import { auction } from "./auction.ts";

/** A unit is held at first where it would do as in the plan in hand at prices this much lower and higher. */
const WIDTH = 0.02;
/** A shortage gives prices at which every unit would like to change, so only the keenest are let go at once. */
const MOST_FREED_SHARE = 0.15;

export interface Sifting {
  /** The commitment of a plan in hand. */
  known: boolean[][];
  /** Where a status has been freed so far. It is added to, so that a solve that is cut short can be taken up again. */
  freed: [unit: number, period: number][];
  share: number;
  deadline: number;
}

/**
 * A large fleet's relaxation, solved with most of its commitment held. Each held unit is then solved alone at the duals.
 * What they would save is taken off the bound, and those that would save most are freed where they would change, until less
 * than `share` of the cost is left. The solution is the relaxation's only to within that share, but the bound is true.
 */
export function sift(
  solver: Solver,
  day: Day,
  { model, stage }: { model: Model; stage: FirstStage },
  { known, freed, share, deadline }: Sifting,
): Outcome {
  const [low, high] = [1 - WIDTH, 1 + WIDTH].map(auction(day));
  const blocks = stage.parts.flatMap(({ devices, block }) =>
    devices.flatMap(({ switching }) => (switching ? block : [])),
  );
  // Nothing is held against a plan in hand, so there is a solution whenever that plan is one.
  const decided = known.map((on, i) =>
    on.map((status, t) => (low[i][t] === status && high[i][t] === status ? status : undefined)),
  );

  for (let bound = -Infinity; ; ) {
    for (const [i, t] of freed) decided[i][t] = undefined;
    const held = stage.switches.flatMap(({ on }, unit) => {
      const columns = on.flatMap((term, t) =>
        decided[unit][t] !== undefined && isVariable(term)
          ? { column: term.column, value: Number(decided[unit][t]), t }
          : [],
      );
      return columns.length > 0 ? { unit, block: blocks[unit], columns } : [];
    });
    // Shedding that only the holding causes is not worth a column at every bus, so it stays pooled.
    const { status, solution } = withHeld(solver, model, held, (session) =>
      solveLazily(session, (values) => stage.lines.addBroken(values), { deadline }),
    );
    if (status === "infeasible" && held.length > 0) {
      for (const row of decided) row.fill(undefined);
      continue;
    }
    if (!solution) return { status, bound: status === "infeasible" ? Infinity : bound };

    const responses = responsesOf(
      solver,
      model,
      solution,
      held.map(({ block }) => block),
    );
    const savings = responses.map(({ saving }) => saving);
    const saved = savings.reduce((a, b) => a + b, 0);
    bound = Math.max(bound, solution.objective - saved);
    const enough = share * Math.abs(solution.objective);
    const keenest = savings.toSorted((a, b) => b - a)[Math.floor(MOST_FREED_SHARE * stage.switches.length)] ?? 0;
    const wishes = held.flatMap(({ unit, columns }, k) =>
      savings[k] < Math.max(keenest, enough / savings.length)
        ? []
        : columns.flatMap(({ column, value, t }): [number, number][] =>
            Math.abs(responses[k].valueAt(column) - value) > 1e-6 ? [[unit, t]] : [],
          ),
    );
    if (solution.objective - bound <= enough || wishes.length === 0) return { status, bound, solution };
    for (const wish of wishes) freed.push(wish);
  }
}
