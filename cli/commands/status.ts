import type { Command } from "commander";
import { mapLimited } from "../../shared/base/map-limited.ts";
import { unlessDamaged } from "../../shared/base/store/json.ts";
import { planKeys } from "../../shared/base/store/keys.ts";
import { openStore } from "../../shared/base/store/open-store.ts";
import type { Store } from "../../shared/base/store/store.ts";
import { chainWarnings } from "../../shared/delivery/revisions/chain.ts";
import { findManifest, type Manifest } from "../../shared/delivery/revisions/manifest.ts";
import { findCurrent, wasLastMovedBy } from "../../shared/delivery/revisions/pointer.ts";
import { listRecords, type RunRecord } from "../../shared/workflow/run-record.ts";
import { isSilent, unlessDead } from "../dead-runs.ts";
import { dateOption, jsonOption, placeArgument } from "../flags.ts";
import { describeRound, formatNumber, formatPercent, printResult } from "../output.ts";
import { stateMachineOption } from "../request-flags.ts";

interface RunStatus extends RunRecord {
  /** Whether this run put the current revision in force. */
  current: boolean;
  plan?: Pick<Manifest, "status" | "gap" | "upperBound" | "currency" | "initialStateSource" | "replan"> & {
    reportPath: string;
  };
}

export function register(program: Command): void {
  program
    .command("status")
    .description("list a day's runs and revisions: who asked and why, progress and outcome")
    .addArgument(placeArgument())
    .addOption(dateOption())
    .addOption(stateMachineOption())
    .addOption(jsonOption())
    .action(async (place: string, flags: { date: string; stateMachine?: string; json?: boolean }) => {
      const { date } = flags;
      const store = openStore(place);
      const pointer = await findCurrent(store, date);
      const runs = await mapLimited(await listRecords(store, date), async (record) => ({
        ...(await unlessDead(place, store, record, flags.stateMachine)),
        current: wasLastMovedBy(pointer, record.runId),
        plan: await planOf(store, record),
      }));
      const warnings = await chainWarnings(store, date);
      const page = planKeys.currentPage(date);
      const pagePath = (await store.list(page)).includes(page) ? store.locate(page) : undefined;
      printResult(flags, { date, currentRevision: pointer?.revision ?? null, pagePath, warnings, runs }, () => [
        pointer
          ? `Revision ${pointer.revision} of ${date} is current.`
          : `${date} has no plan${runs.length > 0 ? "" : ", and no run has started"}.`,
        ...(pagePath ? [`Report in force: ${pagePath}`] : []),
        ...warnings,
        ...runs.flatMap(describe),
      ]);
    });
}

async function planOf(store: Store, { date, revision }: RunRecord): Promise<RunStatus["plan"]> {
  const manifest = revision === undefined ? undefined : await unlessDamaged(findManifest(store, { date, revision }));
  if (!manifest) return undefined;
  const { status, gap, upperBound, currency, initialStateSource, replan } = manifest;
  const reportPath = store.locate(planKeys.file(manifest, "report.html"));
  return { status, gap, upperBound, currency, initialStateSource, replan, reportPath };
}

function describe(run: RunStatus): string[] {
  const { revision, outcome, reason, overrides, plan, progress, failure, updatedAt } = run;
  const facts = {
    Asked: `${toSeconds(run.requestedAt)} by ${run.requestedBy}, as ${run.runId}`,
    Reason: reason,
    Overrides: Object.keys(overrides).length > 0 && JSON.stringify(overrides),
    Waiting: run.waitingFor,
    Progress: !plan && progress && describeRound(progress).replace(/ +/g, " "),
    Silent: isSilent(run) && `since ${toSeconds(updatedAt)}: it may have been stopped or timed out`,
    Plan:
      plan &&
      `${plan.status}, gap ${formatPercent(plan.gap)}, at most ${formatNumber(plan.upperBound)} ${plan.currency}`,
    Kept: plan?.replan && `revision ${plan.replan.ofRevision}, until ${plan.replan.from.slice(11, 16)}`,
    Report: plan?.reportPath,
    Failed: failure && `at ${failure.step}: ${failure.message}`,
    Delivery: run.current && !run.notified && "not finished. If the run has ended, morrow restore delivers it again",
  };
  const lines = Object.entries(facts).flatMap(([label, text]) =>
    text ? `  ${label.padEnd(10)}${text.replaceAll("\n", "\n".padEnd(13))}` : [],
  );
  return [
    "",
    `${revision ? `Revision ${revision}` : "No revision"}: ${outcome}${run.current ? ", current" : ""}`,
    ...lines,
  ];
}

function toSeconds(time: string): string {
  return time.replace(/\.\d+/, "");
}
