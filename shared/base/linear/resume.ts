import { createHash } from "node:crypto";
import { z } from "zod";
import type { Solver } from "./highs.ts";
import type { Model } from "./model.ts";

/** A linear solve that a deadline cut short. A basis is only ever a start, so a wrong one could cost time and nothing else. */
export const unfinishedSchema = z.object({
  size: z.int(),
  pattern: z.string(),
  basis: z.object({ columns: z.string(), rows: z.string() }),
});
export type Unfinished = z.infer<typeof unfinishedSchema>;

/** The same solver, but it takes up `earlier` when it meets that model again, and tells `keep` of a solve that is cut short. */
export function resuming(solver: Solver, earlier: Unfinished | undefined, keep: (cut: Unfinished) => void): Solver {
  let waiting = earlier;
  return {
    ...solver,
    with: (model, work) =>
      solver.with(model, (session) =>
        work({
          solve(options = {}) {
            const size = model.entryColumns.length;
            const isSame = !options.integer && waiting?.size === size && waiting.pattern === patternOf(model);
            const { basis, ...outcome } = session.solve(isSame ? { ...options, basis: waiting?.basis } : options);
            if (isSame) waiting = undefined;
            if (basis) keep({ size, pattern: patternOf(model), basis });
            return outcome;
          },
        }),
      ),
  };
}

function patternOf({ cost, rowStarts, entryColumns }: Model): string {
  const hash = createHash("sha256");
  for (const list of [[cost.length], rowStarts, entryColumns]) hash.update(Int32Array.from(list));
  return hash.digest("hex");
}
