import { solveLazily } from "../../base/linear/lazy.ts";
import { sift } from "../accelerations/sifting.ts";
import { isUncertain } from "../band.ts";
import { AS_STATED } from "../model/shortfalls.ts";
import { FIRST_AIM } from "./aim.ts";
import { masterShare } from "./make-plan.ts";
import { boundingModel } from "./master-problem.ts";
import { nearbyEffort, polish, seekNearby } from "./nearby.ts";
import { bestCommitment, type Searched, type Step, withMaster } from "./step.ts";
import { askedGap } from "./stopping.ts";
import { isLargeFleet, sifts, swaps, sweeps } from "./strategy.ts";
import { swap, sweep } from "./swapping.ts";

/** A plan further than this from its bound may run the wrong large units, which no window is long enough to change. */
const SWEPT_WITHIN = 0.0045;

/** The relaxation's bound, and a good commitment near it. Unless some strain is known to be needed, it allows none. */
export function sketchCommitment(step: Step): Searched {
  const { solver, day, state, timer, aim } = step;
  const { deadline } = timer;
  const gap = isUncertain(day) ? aim : Math.max(aim, askedGap(day));
  const allowance = state.leastStrain > 0 ? undefined : AS_STATED;
  // In a large fleet the network decides which units are of any use, so a copper plate would mislead.
  const riskModel = isLargeFleet(day) || !isUncertain(day) ? boundingModel(day) : "sketch";
  const options = { riskModel, allowance } as const;
  const began = solver.effort();

  return withMaster(step, options, (session, master) => {
    const { bound, solution: relaxed } = sifts(day)
      ? sift(solver, day, master, {
          known: bestCommitment(state),
          freed: state.freed,
          share: aim / 4,
          deadline,
        })
      : solveLazily(session, master.separate, { deadline });
    const { best } = state;
    const isComparable = best && (best.strain === 0 || !allowance);
    if (!relaxed || (isComparable && best.upperBound - bound <= gap * Math.abs(best.upperBound))) return { bound };
    const nearby = {
      options,
      master,
      relaxed,
      ceiling: Infinity,
      settleFor: bound + (isUncertain(day) ? FIRST_AIM : Math.max(0.95, masterShare(day)) * gap) * Math.abs(bound),
      mostEffort: nearbyEffort(solver.effort() - began),
    };
    const dived = seekNearby(step, nearby);
    const willDo = dived && (dived.cost < nearby.settleFor || swaps(day));
    const found = willDo ? dived : (polish(step, nearby, dived?.commitment ?? bestCommitment(state)) ?? dived);
    const swapped = found && swaps(day) ? swap(step, nearby, found) : found;
    const isNear = swapped && swapped.cost - bound < SWEPT_WITHIN * Math.abs(bound);
    return { bound, commitment: (isNear && sweeps(day) ? sweep(step, nearby, swapped) : swapped)?.commitment };
  });
}
