import { at } from "../../base/varying.ts";
import type { Network } from "../../network/network.ts";
import type { Table } from "./ledger.ts";
import { flowsByAngles, islandsOf, powerFlow } from "./power-flow.ts";

/** Dispatches side by side: tables are by bus or branch and then by column, and each column has its period. */
export interface Columns {
  injectionMw: Table;
  flowsMw: Table;
  periods: number[];
}

export interface Overload {
  outage: number;
  overMw: number;
}

/** Up to this many branches, the network is simply solved again without each one. */
const MOST_SOLVED_AGAIN = 150;
const OUTAGES_AT_ONCE = 128;

/** By column, then by branch: the trip that takes it furthest above its emergency rating. A trip that splits the grid is skipped. */
export function worstAfterOutages(
  network: Network,
  out: number[],
  tripping: number[],
  columns: Columns,
): Map<number, Overload>[] {
  const { branches } = network;
  const { injectionMw, flowsMw, periods } = columns;
  const worst = periods.map(() => new Map<number, Overload>());
  const live = tripping.filter((line) => branches[line].inService && !out.includes(line));
  if (live.length === 0) return worst;

  const limitsMw = branches.map(({ ratingMw, emergencyRatingMw = ratingMw }) =>
    periods.map((t) => at(emergencyRatingMw, t) || Infinity),
  );
  const note = (outage: number, line: number, c: number, mw: number): void => {
    const overMw = Math.abs(mw) - limitsMw[line][c];
    if (line !== outage && overMw > 0 && overMw > (worst[c].get(line)?.overMw ?? 0))
      worst[c].set(line, { outage, overMw });
  };
  const islands = new Set(islandsOf(network, out)).size;
  const solveWithout = (outage: number): void => {
    if (new Set(islandsOf(network, [...out, outage])).size > islands) return;
    flowsByAngles(network, injectionMw, [...out, outage]).forEach((flows, line) => {
      for (const [c, mw] of flows.entries()) note(outage, line, c, mw);
    });
  };
  if (branches.length <= MOST_SOLVED_AGAIN) {
    for (const outage of live) solveWithout(outage);
    return worst;
  }

  // A branch carries nothing of its own once just as much is sent between its ends as then flows on it.
  const unshifted = { ...network, branches: branches.map((branch) => ({ ...branch, shiftDegrees: 0 })) };
  const peakMw = flowsMw.map((flows) => Math.max(...flows.map(Math.abs)));
  const roomMw = flowsMw.map((flows, line) => Math.min(...flows.map((mw, c) => limitsMw[line][c] - Math.abs(mw))));
  const solve = powerFlow(unshifted, out);
  const busOf = new Map(network.buses.map(({ id }, bus) => [id, bus]));
  const sent = network.buses.map(() => new Float64Array(OUTAGES_AT_ONCE));
  for (let first = 0; first < live.length; first += OUTAGES_AT_ONCE) {
    const batch = live.slice(first, first + OUTAGES_AT_ONCE);
    for (const row of sent) row.fill(0);
    for (const [k, outage] of batch.entries()) {
      sent[busOf.get(branches[outage].from) as number][k]++;
      sent[busOf.get(branches[outage].to) as number][k]--;
    }
    const sharesOn = solve(sent);
    const detours = batch.map((outage, k) => 1 - sharesOn(outage)[k]);
    const isDoubtful = detours.map((detour) => Math.abs(detour) < 1e-5);
    for (const [k, outage] of batch.entries()) if (isDoubtful[k]) solveWithout(outage);
    const sentMw = Float64Array.from(batch, (outage, k) => (isDoubtful[k] ? 0 : peakMw[outage] / Math.abs(detours[k])));
    for (let line = 0; line < branches.length; line++) {
      const shares = sharesOn(line);
      for (let k = 0; k < batch.length; k++) {
        if (Math.abs(shares[k]) * sentMw[k] <= roomMw[line] || isDoubtful[k]) continue;
        const [outage, share] = [batch[k], shares[k] / detours[k]];
        for (const [c, mw] of flowsMw[line].entries()) note(outage, line, c, mw + share * flowsMw[outage][c]);
      }
    }
  }
  return worst;
}
