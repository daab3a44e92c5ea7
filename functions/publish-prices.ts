import { computeOnce } from "../shared/base/store/json.ts";
import { workKeys } from "../shared/base/store/keys.ts";
import { bestSchedule } from "../shared/planning/search/state.ts";
import { commitmentToRelax } from "../shared/planning/search/strategy.ts";
import { nextLadders } from "../shared/resources/flexible-load/market/ladder.ts";
import { type RunEvent, runEventSchema } from "../shared/workflow/events.ts";
import { readFrozen } from "../shared/workflow/frozen.ts";
import { searchAfter } from "../shared/workflow/search-files.ts";
import { bidBatches, laddersFileSchema, readBids } from "../shared/workflow/work-files.ts";
import { type Handler, onLambda } from "./runtime/on-lambda.ts";
import { parseEvent, type Services } from "./runtime/services.ts";

/** Opens a round with a price ladder for each aggregator, finer near the prices last chosen, and says how many masters it has. */
export async function step(
  event: unknown,
  { store }: Services,
): Promise<RunEvent & { bidBatches: number[]; branches: number[] }> {
  const { run } = parseEvent(runEventSchema, event);
  const { day } = await readFrozen(store, run);
  const round = run.round + 1;
  const search = await searchAfter(store, run, day, run.round);
  await computeOnce(store, workKeys.ladders(run, round), laddersFileSchema, async () => {
    const bids = run.round === 0 ? [] : await readBids(store, run, day);
    return { formatVersion: 1 as const, ladders: nextLadders(day, bids, bestSchedule(search)) };
  });
  const branches = commitmentToRelax(day, search) ? [0, 1] : [0];
  return { run: { ...run, round }, bidBatches: [...bidBatches(day).keys()], branches };
}

export const handler: Handler = onLambda(step);
