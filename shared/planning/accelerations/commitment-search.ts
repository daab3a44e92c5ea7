import { isVariable, minus, total } from "../../base/linear/expression.ts";
import type { Session } from "../../base/linear/highs.ts";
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

/** A bound on every commitment that has some start or stop different from this one's. It may stop at `cutoff`. */
export function boundOnOthers(
  session: Session,
  { model, stage, separate }: Searchable,
  commitment: boolean[][],
  { cutoff, deadline }: { cutoff: number; deadline: number },
): number {
  const differences = stage.switches.flatMap(({ start, stop, wasOn }, i) =>
    commitment[i].flatMap((on, t) => {
      const switches = on !== (commitment[i][t - 1] ?? wasOn);
      return [switches && on ? minus(1, start[t]) : start[t], switches && !on ? minus(1, stop[t]) : stop[t]];
    }),
  );
  const distance = model.variable(0, 0);
  model.row(0, minus(total(differences), distance), 0);
  // The commitment itself is quick to solve, and the others start from its basis.
  solveLazily(session, separate, { deadline, presolve: true });
  const within = (most: number): number => {
    model.setBounds(distance, 1, most);
    return solveLazily(session, separate, { deadline, cutoff }).bound;
  };
  // The cheapest is mostly one switch away, and with both its bounds finite the dual simplex needs no first phase.
  within(1);
  return within(Infinity);
}
