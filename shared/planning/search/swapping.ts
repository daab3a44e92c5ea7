import { isVariable } from "../../base/linear/expression.ts";
import { type Shake, swapsOf } from "../accelerations/swaps.ts";
import { windowsOf } from "../accelerations/windows.ts";
import { readLevels } from "../model/read-schedule.ts";
import { branchWithin, type Found, type Nearby, solveWithin } from "./nearby.ts";
import type { Step } from "./step.ts";

/** Taken in turn. Many small ones gain more than a few large. */
const SHAKES: (Shake & { mostEffort: number })[] = [
  { units: 1, shiftHours: 2, mostEffort: 2e8 },
  { units: 3, shiftHours: 0, mostEffort: 1e8 },
  { units: 3, shiftHours: 1, mostEffort: 1e8 },
  { units: 4, shiftHours: 0, mostEffort: 1e8 },
  { units: 2, shiftHours: 1, mostEffort: 5e7 },
];
/** Swapping ends after idle tries: four for each 0.1% that the plan lies above the relaxation, and at most one a unit. */
const TRIES_PER_GAP = 4000;
/** HiGHS gets this many nodes in a window. */
const WINDOW_NODES = 200;

/** Improves a commitment by deciding a few units again at a time. */
export function swap(step: Step, { options, master, relaxed, settleFor }: Nearby, start: Found): Found {
  const { solver, day, timer, aim } = step;
  const draw = swapsOf(day, master.stage.switches, relaxed.values);
  const free = master.stage.switches.filter(({ on }) => on.some(isVariable)).length;
  let best = start;
  const patience = (): number =>
    Math.min(free, (TRIES_PER_GAP * (best.cost - relaxed.objective)) / Math.abs(best.cost));

  for (let [tries, idle] = [0, 0]; idle < patience() && best.cost >= settleFor && !timer.isOver; tries++) {
    const { mostEffort, ...shake } = SHAKES[tries % SHAKES.length];
    const slight = (aim / 10) * Math.abs(best.cost);
    const found = branchWithin(
      step,
      { ...options, commitment: draw(best.commitment, shake) },
      {
        ceiling: best.cost - slight / 10,
        gap: aim / 10,
        settleFor,
        deadline: timer.deadline,
        effort: solver.effort,
        mostEffort,
        finder: { care: aim / 10 },
      },
    );
    idle = found && found.cost < best.cost - slight ? 0 : idle + 1;
    best = found ?? best;
  }
  return best;
}

/** Improves a commitment by deciding a few hours again at a time, once through the day. */
export function sweep(step: Step, { options, master, relaxed, settleFor }: Nearby, start: Found): Found {
  const limits = { gap: step.aim / 10, mostNodes: WINDOW_NODES, settleFor, proofOnly: true };
  let best = start;
  for (const free of windowsOf(step.day, readLevels(master.stage, relaxed.values), start.commitment)) {
    if (best.cost < settleFor || step.timer.isOver) break;
    const found = solveWithin(step, { ...options, commitment: free(best.commitment) }, best.commitment, limits);
    if (found && found.cost < best.cost) best = found;
  }
  return best;
}
