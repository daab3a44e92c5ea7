import { refreshPages } from "../shared/delivery/revisions/current-page.ts";
import { readManifest } from "../shared/delivery/revisions/manifest.ts";
import { makeCurrent } from "../shared/delivery/revisions/pointer.ts";
import { recheck, VerificationError } from "../shared/delivery/revisions/recheck.ts";
import type { Conclusion } from "../shared/workflow/events.ts";
import { orderOf, startSchema } from "../shared/workflow/order.ts";
import { restoreRequestSchema } from "../shared/workflow/request.ts";
import { openRecord } from "../shared/workflow/run-record.ts";
import { type Handler, onLambda } from "./runtime/on-lambda.ts";
import { parseEvent, type Services } from "./runtime/services.ts";

/** Makes a published revision current again, once it has passed its checks a second time. */
export async function step(event: unknown, { store }: Services): Promise<Conclusion> {
  const start = parseEvent(startSchema.extend({ request: restoreRequestSchema }), event);
  const { date, revision } = start.request;
  const manifest = await readManifest(store, start.request);
  const findings = await recheck(store, manifest);
  if (findings.length > 0) throw new VerificationError(findings);

  const order = orderOf(start);
  const madeCurrent = await makeCurrent(store, manifest, order);
  await openRecord(store, order, { revision, outcome: madeCurrent ? "restored" : "superseded" });
  await refreshPages(store, date);
  return { runId: order.runId, date, revision, madeCurrent };
}

export const handler: Handler = onLambda(step);
