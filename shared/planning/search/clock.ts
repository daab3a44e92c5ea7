import type { Day } from "../../day/day.ts";

export interface Clock {
  /** Of the run so far. */
  elapsedSeconds: number;
  /** That this step may use. */
  stepSeconds: number;
}

/** Of a step's time, and of the run's, the search leaves this share for making and proving the plan that it has found. */
const KEPT_BACK = { step: 0.2, run: 0.08 };

/** The clock only ever stops the search. It never steers it, so a run that ends in time is the same on any machine. */
export class Timer {
  /** On the `performance.now()` clock: when searching must end, and when the step must. */
  readonly deadline: number;
  readonly stepDeadline: number;
  private readonly began = performance.now();
  private readonly clock: Clock;
  private readonly searchSeconds: number;

  /** There is a plan always, so the run's limit holds only once there is one. */
  constructor({ settings }: Day, clock: Clock, hasPlan: boolean) {
    this.clock = clock;
    this.searchSeconds = settings.timeLimitSeconds - Math.min(60, KEPT_BACK.run * settings.timeLimitSeconds);
    const runLeft = hasPlan ? this.searchSeconds - clock.elapsedSeconds : Infinity;
    this.deadline = this.began + 1000 * Math.min(runLeft, (1 - KEPT_BACK.step) * clock.stepSeconds);
    this.stepDeadline = this.began + 1000 * clock.stepSeconds;
  }

  get elapsedSeconds(): number {
    return this.clock.elapsedSeconds + (performance.now() - this.began) / 1000;
  }

  get isOver(): boolean {
    return performance.now() >= this.deadline;
  }

  get isRunOver(): boolean {
    return this.elapsedSeconds >= this.searchSeconds;
  }
}
