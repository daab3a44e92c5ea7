import { loadSolver } from "../../shared/base/linear/highs.ts";
import { assemblePlan } from "../../shared/planning/assemble-plan.ts";
import { joinBeside, solveBeside } from "../../shared/planning/search/beside.ts";
import { solveMaster } from "../../shared/planning/search/master.ts";
import { bestSchedule, searchStateSchema, startSearch } from "../../shared/planning/search/state.ts";
import { solveSubproblem } from "../../shared/planning/search/subproblem.ts";
import { nextLadders } from "../../shared/resources/flexible-load/market/ladder.ts";
import { answerLadder } from "../../shared/resources/flexible-load/market/respond.ts";

/**
 * The workflow's loop without the workflow, so that tests of the mathematics are quick. The state goes through JSON
 * between steps, as it does in the store, and a round's branches take turns. `submitted` maps an aggregator's id to its bid's steps.
 */
export async function planDay({ system, day, submitted = {}, onRound = (_state) => {} }) {
  const solver = await loadSolver();
  const began = performance.now();
  const clock = () => ({ elapsedSeconds: (performance.now() - began) / 1000, stepSeconds: 840 });
  const stored = (state) => searchStateSchema.parse(JSON.parse(JSON.stringify(state)));
  let state = startSearch(day);
  let bids = [];
  while (!state.stoppedBy) {
    bids = nextLadders(day, bids, bestSchedule(state)).map((ladder, a) =>
      answerLadder(day, system.aggregators[a], ladder, submitted[ladder.aggregatorId]),
    );
    const proposed = stored(solveMaster(solver, day, bids, state, clock()));
    const beside = solveBeside(solver, day, bids, state, clock());
    state = stored(solveSubproblem(solver, day, bids, joinBeside(proposed, beside), clock()));
    onRound(state);
  }
  return { plan: assemblePlan(solver, day, bids, state, 1), bids, state };
}
