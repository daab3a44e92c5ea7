import { solveLazily } from "../../base/linear/lazy.ts";
import { boundOnOthers } from "../accelerations/commitment-search.ts";
import { fineAimOf } from "./aim.ts";
import { boundingModel, type RiskModel } from "./master-problem.ts";
import { type Step, withMaster } from "./step.ts";
import { isSteady } from "./strategy.ts";

/**
 * A bound from linear solves alone. It needs a commitment and no plan, so it can be sought while the plan is. Where nothing
 * switches, any other commitment pays for a whole start or stop, and bounding the two apart is often all the proof needed.
 */
export function relax(step: Step, commitment: boolean[][]): number {
  const { deadline } = step.timer;
  const riskModel = boundingModel(step.day);
  const solve = (held?: boolean[][]): number =>
    withMaster(step, { riskModel, aim: step.aim, commitment: held }, (session, { separate }) =>
      solveLazily(session, separate, { deadline, presolve: true }),
    ).bound;
  const same = isSteady(commitment) ? solve(commitment) : Infinity;
  if (same === Infinity) return solve();

  const others = (model: RiskModel): number =>
    withMaster(step, { riskModel: model, aim: step.aim }, (session, master) =>
      boundOnOthers(session, master, commitment, { cutoff: same, deadline }),
    );
  const rough = others("sketch");
  const willDo = rough >= same - (fineAimOf(step.state) / 2) * Math.abs(same);
  return Math.min(same, willDo ? rough : Math.max(rough, others(riskModel)));
}
