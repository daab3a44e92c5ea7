import { refreshPages } from "../shared/delivery/revisions/current-page.ts";
import { findManifest } from "../shared/delivery/revisions/manifest.ts";
import { makeCurrent } from "../shared/delivery/revisions/pointer.ts";
import { writeRevision } from "../shared/delivery/revisions/write-revision.ts";
import { type Conclusion, runEventSchema, secondsSinceStart } from "../shared/workflow/events.ts";
import { caughtSchema, describeFailure } from "../shared/workflow/failure.ts";
import { readRisk } from "../shared/workflow/risk-files.ts";
import { amendRecord } from "../shared/workflow/run-record.ts";
import { readSolved } from "../shared/workflow/work-files.ts";
import { type Handler, onLambda } from "./runtime/on-lambda.ts";
import { parseEvent, type Services } from "./runtime/services.ts";

/** Writes the revision's files, and only then moves the day's pointer and the aggregators'. */
export async function step(event: unknown, { store, measure }: Services): Promise<Conclusion> {
  const { run, failure } = parseEvent(runEventSchema.extend({ failure: caughtSchema.optional() }), event);
  const solved = await readSolved(store, run);
  const manifest =
    (await findManifest(store, run)) ??
    (await writeRevision(store, {
      ...solved,
      ...(failure ? { riskFailure: describeFailure(failure).message } : { risk: await readRisk(store, solved) }),
    }));
  const madeCurrent = await makeCurrent(store, manifest, manifest.order);
  await amendRecord(store, run, { outcome: madeCurrent ? "published" : "superseded" });
  await refreshPages(store, run.date);

  const { status, gap, costs } = solved.joined ?? solved.plan;
  if (madeCurrent) {
    measure({
      PlansPublished: 1,
      DegradedPlans: Number(status === "degraded"),
      RejectedBids: manifest.rejectedBids.length,
      GapPercent: 100 * gap,
      Rounds: run.round,
      RunSeconds: secondsSinceStart(run),
      DayAheadCost: costs.dayAhead,
      WorstCaseRisk: costs.worstCaseRisk,
    });
  }
  return { runId: run.runId, date: run.date, revision: run.revision, madeCurrent };
}

export const handler: Handler = onLambda(step);
