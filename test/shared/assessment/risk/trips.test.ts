import { expect, it } from "vitest";
import { randomStream } from "../../../../shared/assessment/risk/random.ts";
import { screenLineTrips } from "../../../../shared/assessment/risk/trips.ts";
import { flowsByAngles } from "../../../../shared/assessment/verification/power-flow.ts";
import { smallCase, unit } from "../../../support/days.ts";

const RING = 7;

it.each([0, 1, 2, 3])("screens line trips as solving the network again does, on random grid %i", (seed) => {
  const uniform = randomStream(seed);
  const ends = [...Array.from({ length: RING }, (_, k) => [k, (k + 1) % RING]), [0, 3], [0, 3], [2, 5], [4, RING]];
  const buses = Array.from({ length: RING + 1 }, (_, k) => ({ id: `${k}`, loadShare: 1 }));
  const branches = ends.map(([from, to], k) => ({
    id: `L${k}`,
    from: `${from}`,
    to: `${to}`,
    reactancePu: 0.05 + uniform() / 5,
    shiftDegrees: k === 1 ? 2 : 0,
    ratingMw: k === 2 ? 0 : 20,
    ...(k % 2 && { emergencyRatingMw: 30 }),
  }));
  const { day } = smallCase({ network: { buses, branches }, loadMw: [0, 0], units: [unit("G", { bus: "0" })] });
  day.network.branches[9].available = [true, false];
  const outs = [[], [9]];
  const injections = outs.map(() => {
    const mw = buses.slice(1).map(() => 80 * uniform() - 40);
    return [-mw.reduce((a, b) => a + b), ...mw].map((each) => [each]);
  });
  const flowsAt = (t, ...more) => flowsByAngles(day.network, injections[t], [...outs[t], ...more]).flat();
  const plan = { branches: branches.map((_, k) => ({ flowMw: outs.map((_, t) => flowsAt(t)[k]) })) };

  const spur = ends.length - 1;
  const overloads = outs.flatMap((out, t) =>
    [...branches.keys()]
      .filter((outage) => outage !== spur && !out.includes(outage))
      .flatMap((outage) =>
        flowsAt(t, outage).flatMap((mw, branch) => {
          const share = Math.abs(mw) / (branches[branch].emergencyRatingMw ?? (branches[branch].ratingMw || Infinity));
          return share > 1 ? { outage, branch, t, share } : [];
        }),
      ),
  );
  expect(overloads.length).toBeGreaterThan(0);

  const screen = screenLineTrips(day, plan);
  expect(screen.skipped.size).toBe(0);
  // With time for one trip in each of the two topologies, the heaviest are the ones taken.
  const heaviest = outs.map((_, t) => flowsAt(t).map(Math.abs)).map((mw) => mw.indexOf(Math.max(...mw)));
  const hurried = screenLineTrips(day, plan, 2 * branches.length);
  expect(hurried.skipped.size).toBeGreaterThanOrEqual(branches.length - 1);
  expect(hurried.harmful).toEqual(
    new Set(overloads.flatMap(({ outage, t }) => (outage === heaviest[t] ? outage : []))),
  );
  expect([...screen.splitting]).toEqual([spur]);
  expect(screen.harmful).toEqual(new Set(overloads.map(({ outage }) => outage)));
  expect(new Set(screen.overloads.map(({ branch }) => branch))).toEqual(new Set(overloads.map(({ branch }) => branch)));
  for (const { branch, flowMw, ratingMw, when } of screen.overloads) {
    const own = overloads.filter((each) => each.branch === branch);
    expect(flowMw / ratingMw).toBeCloseTo(Math.max(...own.map(({ share }) => share)), 8);
    expect(when).toEqual(outs.map((_, t) => own.some((each) => each.t === t)));
  }
});
