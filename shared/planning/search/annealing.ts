import { times } from "../../base/linear/expression.ts";
import { Annealer } from "../accelerations/annealing/annealer.ts";
import { type Duty, dutiesOf } from "../accelerations/annealing/duties.ts";
import { ANYTHING } from "../model/shortfalls.ts";
import { solveByRounding } from "./make-plan.ts";
import type { Found, Nearby } from "./nearby.ts";
import { type Step, withMaster } from "./step.ts";
import { commitmentKey } from "./strategy.ts";

/** Annealing ends after idle rounds: one for each 0.2% that the plan lies above the relaxation. */
const ROUNDS_PER_GAP = 500;
const MOST_IDLE = 8;
const MOST_POLISHES = 2;

/** Improves a commitment by annealing. Each proposal is dispatched in the real model, which also corrects the next. */
export function anneal(step: Step, { options, master, relaxed, settleFor }: Nearby, start: Found): Found {
  const { day, timer, aim } = step;
  const annealer = new Annealer(day, master, relaxed);
  if (!annealer.hasChoice) return start;
  let best = start;
  const gap = (): number => best.cost - relaxed.objective;
  const mayGoOn = (): boolean => best.cost >= settleFor && !timer.isOver;

  /** One that falls short has no cost, but it shows where. */
  const dispatch = (commitment: boolean[][], allowance = options.allowance): { cost: number; duties?: Duty[] } =>
    withMaster(step, { ...options, commitment, allowance }, (session, part) => {
      part.model.addCost(times(day.penalties.sheddingPerMwh, part.stage.shortfalls.strain));
      const { solution } = solveByRounding(session, part, timer.deadline);
      if (!solution) return allowance === ANYTHING ? { cost: Infinity } : dispatch(commitment, ANYTHING);
      return { cost: allowance === ANYTHING ? Infinity : solution.objective, duties: dutiesOf(day, part, solution) };
    });

  for (let idle = 0; idle < Math.min(MOST_IDLE, (ROUNDS_PER_GAP * gap()) / Math.abs(best.cost)) && mayGoOn(); ) {
    const before = best.cost;
    let commitment = annealer.explore(best.commitment, gap(), () => timer.isOver);
    for (let polishes = 0; mayGoOn(); polishes++) {
      const { cost, duties } = dispatch(commitment);
      if (cost < best.cost) best = { commitment, cost };
      if (!duties || polishes === MOST_POLISHES) break;
      const polished = annealer.polish(commitment, duties);
      if (commitmentKey(polished) === commitmentKey(commitment)) break;
      commitment = polished;
    }
    idle = best.cost < before - (aim / 10) * Math.abs(before) ? 0 : idle + 1;
  }
  return best;
}
