import { expect, it } from "vitest";
import { flowsByAngles, islandsOf } from "../../../shared/assessment/verification/power-flow.ts";
import { Grid } from "../../../shared/network/grid.ts";
import { networkSchema } from "../../../shared/network/network.ts";
import { dice } from "../../oracle/random-cases.ts";

const SIDE = 7;

/** A lattice with a spur, a coupler, a phase shifter and a series capacitor. */
function lattice({ between }) {
  const buses = Array.from({ length: SIDE * SIDE + 1 }, (_, k) => ({ id: `${k}` }));
  const ends = [...Array(SIDE * SIDE).keys()].flatMap((k) => [
    ...((k + 1) % SIDE > 0 || k === SIDE * SIDE - 1 ? [[k, k + 1]] : []),
    ...(k + SIDE < SIDE * SIDE ? [[k, k + SIDE]] : []),
  ]);
  const branches = ends.map(([from, to], k) => ({
    id: `L${k}`,
    from: `${from}`,
    to: `${to}`,
    reactancePu: { 9: 0, 30: -0.01 }[k] ?? between(5, 40) / 100,
    shiftDegrees: k === 50 ? 3 : 0,
  }));
  return networkSchema.parse({ buses, branches, contingencies: "all" });
}

it.each([1, 2, 3])("screens every trip as solving again without it would, as flows grow: seed %i", (seed) => {
  const random = dice(seed);
  const network = lattice(random);
  const pattern = network.buses.map(() => random.between(-50, 50));
  pattern[0] -= pattern.reduce((a, b) => a + b);
  const flowsAt = (scale, out = []) =>
    flowsByAngles(
      network,
      pattern.map((mw) => [scale * mw]),
      out,
    ).flat();
  // Some branches are all but full, so that even a distant trip overloads them.
  for (const [k, mw] of flowsAt(1).entries())
    network.branches[k].ratingMw = k % 9 === 0 ? 0 : Math.abs(mw) * [1.002, 1.04, 1.3, 3][k % 4] + 0.01;

  const grid = new Grid(network);
  for (const scale of [0.1, 0.7, 1, -1.05]) {
    const expected = new Map();
    for (const outage of network.branches.keys()) {
      if (new Set(islandsOf(network, [outage])).size > 1) continue;
      for (const [line, mw] of flowsAt(scale, [outage]).entries()) {
        const overMw = Math.abs(mw) - (network.branches[line].ratingMw || Infinity);
        if (overMw > 1e-4) expected.set([line, 0, Math.sign(mw), outage].join(), expect.closeTo(overMw, 5));
      }
    }
    const [flows, found] = [flowsAt(scale), []];
    grid.screen(
      [{ t: 0, leastMw: flows, mostMw: flows }],
      1e-4,
      ({ key, mw }) => key.length > 3 && found.push([key.join(), mw]),
    );
    expect([found.length, Object.fromEntries(found)]).toEqual([expected.size, Object.fromEntries(expected)]);
    if (scale === 1) expect(found.length).toBeGreaterThan(100);
  }
});
