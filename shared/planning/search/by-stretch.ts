import type { Solution } from "../../base/linear/highs.ts";
import { partOf } from "../../base/linear/part.ts";
import { addStructuralIntegers } from "../accelerations/branching/structure.ts";
import { commitmentColumns, holding } from "../accelerations/commitment-search.ts";
import { stretchesOf } from "../accelerations/stretches.ts";
import type { Master } from "./master-problem.ts";
import { bestCommitment, type Step, targetOf } from "./step.ts";
import { enoughFor } from "./stopping.ts";

/** A better commitment may lose more to its policy than the one in hand, so only this share of the room to the aim is used. */
const SHARE_OF_ROOM = 0.6;

/**
 * Branches on each doubtful stretch of the day alone, at the relaxation's prices for what ties it to the rest. Together they
 * would need the product of their trees. Returns nothing if there are no such stretches, or if their bound cannot meet the aim.
 */
export function screenByStretch(
  step: Step,
  { model, stage }: Master,
  relaxed: Solution,
  start: Solution,
  allWhole: boolean,
): { bound: number; values: Float64Array } | undefined {
  const { solver, day, state, aim } = step;
  const { deadline } = step.timer;
  const columns = allWhole
    ? model.integers.map(({ column }) => column)
    : [...commitmentColumns(stage, bestCommitment(state)).keys()];
  const stretches = stretchesOf(day, { model, stage }, columns, relaxed.values, start.values);
  if (stretches.length < 2) return undefined;

  const asHeld = new Map(columns.map((column) => [column, Math.round(start.values[column])]));
  const parts = stretches.flatMap((isOwn) => {
    const part = partOf(model, relaxed, isOwn);
    const structural = addStructuralIntegers({ model: part, stage }).map(({ variable }) => variable);
    const held = holding(part, asHeld, () =>
      solver.with(part, (session) => session.solve({ deadline, presolve: true }).solution),
    );
    return held ? { isOwn, part, held, only: [...new Set([...structural, ...(allWhole ? part.integers : [])])] } : [];
  });
  const room = parts.reduce((most, { held }) => most + held.objective, relaxed.objective) - targetOf(step);
  if (room <= 0) return undefined;

  const enough = enoughFor(day, state, aim, 1);
  const values = start.values.slice();
  let bound = relaxed.objective;
  for (const { isOwn, part, held, only } of parts.sort((a, b) => b.held.objective - a.held.objective)) {
    if (enough?.(bound)) break;
    const integer = {
      gap: 0,
      absoluteGap: (SHARE_OF_ROOM * room) / parts.length,
      only,
      proofOnly: true,
      start: new Map(held.values.entries()),
      enough: enough && ((gained: number) => enough(bound + gained)),
    };
    const { bound: gained, solution } = solver.with(part, (session) => session.solve({ deadline, integer }));
    // The part has a solution, so "infeasible" is the solver's rounding and proves nothing.
    if (Number.isFinite(gained)) bound += Math.max(0, gained);
    for (const column of values.keys()) if (solution && isOwn(column)) values[column] = solution.values[column];
  }
  return { bound, values };
}
