import { availableParallelism } from "node:os";
import { setImmediate } from "node:timers/promises";
import { type Round, roundSchema } from "../../shared/day/plan.ts";
import { FUNCTION_NAMES, FUNCTIONS, type FunctionName } from "../../shared/workflow/functions.ts";
import { localArn } from "../../shared/workflow/names.ts";
import { IS_BUNDLED } from "../package-root.ts";
import type { Definition } from "./definition.ts";
import { execute } from "./execute.ts";
import type { Job } from "./worker.ts";
import { WorkerPool } from "./worker-pool.ts";

/** Each worker may hold a solver's heap, so more than two would cost more memory than a laptop has to spare. */
const MOST_WORKERS = 2;
/** There is no throttled service to wait for. */
const RETRY_PAUSE_MS = 100;
const MEMORY_SAMPLE_MS = 50;

export interface TaskReport {
  name: FunctionName;
  seconds: number;
  /** The whole process's resident memory while the call ran, which is more than the handler's own. */
  peakMemoryMb: number;
}

export interface Observers {
  onProgress?: (round: Round) => void;
  onTask?: (task: TaskReport) => void;
}

interface RunOptions extends Observers {
  runId: string;
  /** Steps that follow the search. The first worker that the masters leave free loads them. */
  lateSteps?: FunctionName[];
}

const pool = new WorkerPool(
  new URL(IS_BUNDLED ? "worker.js" : "worker.ts", import.meta.url),
  Math.min(MOST_WORKERS, availableParallelism()),
);

/** How many solves can run at once. */
export const WORKERS = pool.size;

/** Runs a definition with worker threads for Lambda, and a folder for S3 and SNS. Resolves to its output. */
export async function runLocally(
  dir: string,
  definition: Definition,
  input: object,
  { runId, lateSteps = [], onProgress, onTask }: RunOptions,
): Promise<unknown> {
  const job = (name: FunctionName, payload?: unknown): Job => ({
    name,
    payload,
    dir,
    timeoutSeconds: FUNCTIONS[name].timeoutSeconds,
  });
  const toLoad: Partial<Record<FunctionName, FunctionName[]>> =
    pool.size > 1 ? { ingest: ["master"], master: [...lateSteps] } : {};
  const loadAhead = async (running: FunctionName): Promise<void> => {
    // A round's other branch has the first claim on the spare worker.
    await setImmediate();
    // Whatever fails here fails again, and is reported, when the step is called.
    for (const name of toLoad[running]?.splice(0) ?? [])
      await pool.run({ ...job(name), loadOnly: true }).catch(() => {});
  };
  const invoke = async (name: FunctionName, payload: unknown): Promise<unknown> => {
    const call = pool.run(job(name, payload));
    void loadAhead(name);
    const result = await (onTask ? measured(name, call, onTask) : call);
    if (name === "subproblem") onProgress?.(roundSchema.parse(Object(result).progress));
    return result;
  };
  const resources = Object.fromEntries(
    FUNCTION_NAMES.map((name) => [localArn(name), (payload: unknown) => invoke(name, payload)]),
  );
  const options = { resources, runId, waitMs: RETRY_PAUSE_MS, maxConcurrency: pool.size };
  return (await execute(definition, input, options)).output;
}

async function measured<T>(name: FunctionName, call: Promise<T>, report: (task: TaskReport) => void): Promise<T> {
  const began = performance.now();
  let peakBytes = 0;
  const sample = (): void => {
    peakBytes = Math.max(peakBytes, process.memoryUsage.rss());
  };
  const sampler = setInterval(sample, MEMORY_SAMPLE_MS);
  try {
    return await call;
  } finally {
    clearInterval(sampler);
    sample();
    report({ name, seconds: (performance.now() - began) / 1000, peakMemoryMb: peakBytes / 1e6 });
  }
}
