import { loadSolver } from "../shared/base/linear/highs.ts";
import { computeOnce, findJson, readJson } from "../shared/base/store/json.ts";
import { workKeys } from "../shared/base/store/keys.ts";
import type { Round } from "../shared/day/plan.ts";
import { besideSchema, joinBeside } from "../shared/planning/search/beside.ts";
import { progressOf, searchStateSchema } from "../shared/planning/search/state.ts";
import { solveSubproblem } from "../shared/planning/search/subproblem.ts";
import { type RunEvent, runEventSchema, secondsSinceStart } from "../shared/workflow/events.ts";
import { readFrozen } from "../shared/workflow/frozen.ts";
import { amendRecord } from "../shared/workflow/run-record.ts";
import { readBids } from "../shared/workflow/work-files.ts";
import { clockOf } from "./runtime/clock.ts";
import { type Handler, onLambda } from "./runtime/on-lambda.ts";
import { parseEvent, type Services } from "./runtime/services.ts";

/** Finds the worst wind for the master's schedule, and decides whether the search is over. */
export async function step(
  event: unknown,
  services: Services,
): Promise<RunEvent & { stopped: boolean; progress: Round }> {
  const { store } = services;
  const { run } = parseEvent(runEventSchema, event);
  const search = await computeOnce(store, workKeys.afterSubproblem(run, run.round), searchStateSchema, async () => {
    const [solver, { day }] = await Promise.all([loadSolver(), readFrozen(store, run)]);
    const bids = await readBids(store, run, day);
    const afterMaster = await readJson(store, workKeys.afterMaster(run, run.round), searchStateSchema);
    const beside = await findJson(store, workKeys.besideMaster(run, run.round), besideSchema);
    return solveSubproblem(solver, day, bids, joinBeside(afterMaster, beside), clockOf(run, services));
  });
  const progress = { round: run.round, ...progressOf(search), seconds: secondsSinceStart(run) };
  await amendRecord(store, run, { progress });
  return { run, stopped: Boolean(search.stoppedBy), progress };
}

export const handler: Handler = onLambda(step);
