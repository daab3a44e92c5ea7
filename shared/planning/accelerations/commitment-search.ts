import { evaluate, isVariable, minus, type Term, total } from "../../base/linear/expression.ts";
import { type Outcome, type Session, SolverError } from "../../base/linear/highs.ts";
import { type Separator, solveLazily } from "../../base/linear/lazy.ts";
import type { Model } from "../../base/linear/model.ts";
import type { FirstStage } from "../model/first-stage.ts";

interface Searchable {
  model: Model;
  stage: FirstStage;
  separate: Separator;
}

/** The value that a commitment gives each of the stage's free on variables, by column. */
export function commitmentColumns({ switches }: FirstStage, commitment: boolean[][]): Map<number, number> {
  return new Map(
    switches.flatMap(({ on }, i) =>
      on.flatMap((term, t) => (isVariable(term) ? [[term.column, Number(commitment[i][t])] as const] : [])),
    ),
  );
}

function isWhole(on: Term[], values: Float64Array): boolean {
  return on.every((term) => Math.abs(evaluate(term, values) - 0.5) > 0.5 - 1e-6);
}

export function isWholeCommitment({ switches }: FirstStage, values: Float64Array): boolean {
  return switches.every(({ on }) => isWhole(on, values));
}

/** Runs `work` with some integers held at the given values, where their bounds allow, and then frees every integer again. */
export function holding<T>(model: Model, held: Map<number, number>, work: () => T): T {
  const free = model.keepBounds(model.integers);
  for (const [column, wanted] of held) {
    const value = Math.min(model.columnUpper[column], Math.max(model.columnLower[column], wanted));
    model.setBounds({ column }, value, value);
  }
  const result = work();
  free();
  return result;
}

/**
 * A bound from two linear solves: one with the commitment of a plan in hand, and one with at least one start or stop different.
 * The first is quick because it is small, and the second starts from it and may stop at `enough`. Its warm-up stops at
 * `ample`, which must not follow the gap asked for: where it stops decides which of several equal solutions comes out.
 */
export function boundAround(
  session: Session,
  { model, stage, separate }: Searchable,
  commitment: boolean[][],
  { enough, ample, deadline }: Record<"enough" | "ample" | "deadline", number>,
): { same: Outcome; other: Outcome } {
  const differences = stage.switches.flatMap(({ start, stop, wasOn }, i) =>
    commitment[i].flatMap((on, t) => {
      const switches = on !== (commitment[i][t - 1] ?? wasOn);
      return [switches && on ? minus(1, start[t]) : start[t], switches && !on ? minus(1, stop[t]) : stop[t]];
    }),
  );
  const distance = model.variable(0, 0);
  model.row(0, minus(total(differences), distance), 0);
  const same = solveLazily(session, separate, { deadline, presolve: true });
  if (same.status === "infeasible") throw new SolverError("HiGHS called the commitment of a plan in hand infeasible");
  const within = (most: number, cutoff: number): Outcome => {
    model.setBounds(distance, 1, most);
    return solveLazily(session, separate, { deadline, cutoff: Math.min(cutoff, same.bound) });
  };
  // The cheapest is mostly one switch away, and with both its bounds finite the dual simplex needs no first phase.
  within(1, ample);
  const other = within(Infinity, enough);
  model.setBounds(distance, 0, Infinity);
  return { same, other };
}
