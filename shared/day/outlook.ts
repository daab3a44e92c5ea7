import type { Band, Weather } from "../resources/device.ts";
import type { WindHistory } from "../resources/kind.ts";
import type { Outlook } from "./day.ts";

/** The forecast and two paths, each standing for a third of what may come. More paths, heavier tails and a smoothed forecast do no better. */
const [LOW, MIDDLE, HIGH] = [1 / 6, 1 / 2, 5 / 6];
/** Without history the band is taken for 90% of a normal error, whose sixth lies this far towards its edge. */
const SIXTH_OF_BAND = 0.588;
/** With more farms, the winds that add up to the least total have too many corners to list. */
const MOST_JOINT_FARMS = 5;

/** Each farm moved from its forecast by the same share of the way to its band's edge, so that they add up to `totalMw`. */
export function spreadOver(bands: Band[], totalMw: number[]): number[][] {
  const sumOf = (side: keyof Band, t: number): number => bands.reduce((mw, band) => mw + band[side][t], 0);
  return bands.map((band) =>
    totalMw.map((mw, t) => {
      const edge = mw < sumOf("forecastMw", t) ? "lowMw" : "highMw";
      const room = sumOf(edge, t) - sumOf("forecastMw", t);
      const share = room === 0 ? 0 : Math.min(1, (mw - sumOf("forecastMw", t)) / room);
      return share === 1 ? band[edge][t] : band.forecastMw[t] + share * (band[edge][t] - band.forecastMw[t]);
    }),
  );
}

/** The paths for `expected`. With history it also moves each band's forecast to the median of what such forecasts have brought. */
export function takeOutlook(bands: Weather[], history: WindHistory | undefined, hasBudget: boolean): Outlook {
  const weight = 1 / 3;
  if (!history) {
    const towards = (edge: keyof Band): number[][] =>
      bands.map((band) => band.forecastMw.map((mw, t) => mw + SIXTH_OF_BAND * (band[edge][t] - mw)));
    return { paths: [towards("lowMw"), towards("highMw")].map((windMw) => ({ weight, windMw })) };
  }
  const move = (side: keyof Band, share: number): void => {
    for (const [j, mw] of spreadOver(bands, history.totalMw(share)).entries()) bands[j][side] = mw;
  };
  move("forecastMw", MIDDLE);
  const leastShare = Math.min(LOW, (1 - history.coverage) / 2);
  const paths = [LOW, HIGH].map((share) => ({ weight, windMw: spreadOver(bands, history.totalMw(share)) }));
  // A budget is another way of saying that errors do not all fall together, and is not mixed with this one.
  if (hasBudget) return { paths };
  if (bands.length > 1 && bands.length <= MOST_JOINT_FARMS && bands.every(({ isFirm }) => !isFirm)) {
    const leastMw = spreadOver(bands, history.totalMw(leastShare));
    return { paths, leastTotalMw: leastMw[0].map((_, t) => leastMw.reduce((mw, farm) => mw + farm[t], 0)) };
  }
  move("lowMw", leastShare);
  return { paths };
}
