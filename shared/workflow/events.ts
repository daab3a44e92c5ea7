import { z } from "zod";

/** What travels from step to step: keys and counters only, so its size does not depend on the grid's. */
const runSchema = z.object({
  runId: z.string(),
  date: z.iso.date(),
  revision: z.int().positive(),
  /** When the inputs were found, in epoch milliseconds. The time limit does not count waiting for them. */
  startedAt: z.number(),
  /** 0 until the first prices are published. */
  round: z.int().nonnegative(),
});
export type Run = z.infer<typeof runSchema>;

export const runEventSchema = z.object({ run: runSchema });
export type RunEvent = z.infer<typeof runEventSchema>;

export const batchEventSchema = runEventSchema.extend({ batch: z.int().nonnegative() });

/** One of a round's masters. The first is the only one that every round has. */
export const branchEventSchema = runEventSchema.extend({ batch: z.literal([0, 1]).default(0) });

/** What Publish and Restore hand to Notify, and the execution's output. */
export const conclusionSchema = runSchema.pick({ runId: true, date: true, revision: true }).extend({
  /** False when a newer request had got there first. */
  madeCurrent: z.boolean(),
});
export type Conclusion = z.infer<typeof conclusionSchema>;

export function secondsSinceStart(run: Run): number {
  return (Date.now() - run.startedAt) / 1000;
}
