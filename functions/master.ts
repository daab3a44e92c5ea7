import { loadSolver } from "../shared/base/linear/highs.ts";
import { computeOnce } from "../shared/base/store/json.ts";
import { workKeys } from "../shared/base/store/keys.ts";
import { besideSchema, solveBeside } from "../shared/planning/search/beside.ts";
import { solveMaster } from "../shared/planning/search/master.ts";
import { searchStateSchema } from "../shared/planning/search/state.ts";
import { branchEventSchema, type RunEvent } from "../shared/workflow/events.ts";
import { readFrozen } from "../shared/workflow/frozen.ts";
import { searchAfter } from "../shared/workflow/search-files.ts";
import { readBids } from "../shared/workflow/work-files.ts";
import { clockOf } from "./runtime/clock.ts";
import { type Handler, onLambda } from "./runtime/on-lambda.ts";
import { parseEvent, type Services } from "./runtime/services.ts";

/** Picks prices, quantities and the unit schedule against the wind paths found so far. A second branch only seeks a bound. */
export async function step(event: unknown, services: Services): Promise<RunEvent> {
  const { store } = services;
  const { run, batch } = parseEvent(branchEventSchema, event);
  const solving =
    <T>(solve: (...given: Parameters<typeof solveMaster>) => T) =>
    async (): Promise<T> => {
      const [solver, { day }] = await Promise.all([loadSolver(), readFrozen(store, run)]);
      const bids = await readBids(store, run, day);
      const search = await searchAfter(store, run, day, run.round - 1);
      return solve(solver, day, bids, search, clockOf(run, services));
    };
  if (batch === 0)
    await computeOnce(store, workKeys.afterMaster(run, run.round), searchStateSchema, solving(solveMaster));
  else await computeOnce(store, workKeys.besideMaster(run, run.round), besideSchema, solving(solveBeside));
  return { run };
}

export const handler: Handler = onLambda(step);
