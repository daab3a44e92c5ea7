import { bandsOf, type Day } from "../../day/day.ts";
import type { WindPath } from "../../day/redispatch.ts";
import { steady } from "../../planning/band.ts";
import type { Band } from "../../resources/device.ts";
import { normalShareBelow, randomStream, standardNormal } from "./random.ts";
import type { Draws, Stress } from "./schemas.ts";

/** Correlated errors this far apart keep 1/e of their correlation. An assumption, not a fit. */
export const CORRELATION_HOURS = 4;
/** The share of each farm's error variance that all farms have in common. Also an assumption. */
const SHARED_WEATHER = 0.5;

type Uniform = () => number;

/** The `index`th random path inside the band and the budget. In each period, wind is uniform across the band. */
export function randomPath(day: Day, draws: Exclude<Draws, "history">, index: number): WindPath {
  const uniform = randomStream(index);
  const count = day.periods.length;
  const budget = Math.min(count, day.budgetPeriods ?? count);

  if (draws === "independent") {
    return bandsOf(day).map((farm) => {
      const windMw = day.periods.map((_, t) => acrossBand(farm, t, uniform()));
      return withinBudget(farm, windMw, budget, day.periods.map(uniform));
    });
  }
  const weather = lastingErrors(day, uniform);
  const from = Math.floor(uniform() * (count - budget + 1));
  const inSpell = day.periods.map((_, t) => Number(t >= from && t < from + budget));
  return bandsOf(day).map((farm) => {
    const windMw = lastingErrors(day, uniform).map((own, t) => {
      const error = Math.sqrt(SHARED_WEATHER) * weather[t] + Math.sqrt(1 - SHARED_WEATHER) * own;
      return acrossBand(farm, t, normalShareBelow(error));
    });
    return withinBudget(farm, windMw, budget, inSpell);
  });
}

const acrossBand = ({ lowMw, highMw }: Band, t: number, share: number): number =>
  lowMw[t] + share * (highMw[t] - lowMw[t]);

/** A stationary first-order autoregression with unit variance. */
function lastingErrors(day: Day, uniform: Uniform): number[] {
  const kept = Math.exp(-day.periodHours / CORRELATION_HOURS);
  let error = standardNormal(uniform);
  return day.periods.map(() => {
    error = kept * error + Math.sqrt(1 - kept * kept) * standardNormal(uniform);
    return error;
  });
}

/** Returns to the forecast in all but the `budget` periods of highest priority. */
function withinBudget(farm: Band, windMw: number[], budget: number, priority: number[]): number[] {
  const chosen = new Set([...windMw.keys()].sort((a, b) => priority[b] - priority[a]).slice(0, budget));
  return windMw.map((mw, t) => (chosen.has(t) ? mw : farm.forecastMw[t]));
}

export type StressCase = Pick<Stress, "path" | "beyondBand">;

export const STRESS_CASES: StressCase[] = (["low", "high", "worst"] as const).flatMap((path) =>
  [0, 0.25, 0.5].map((beyondBand) => ({ path, beyondBand })),
);

/** An edge of the band or the worst path, stretched away from the forecast. A budget goes to the largest errors. */
export function stressPath(day: Day, worstMw: WindPath, { path, beyondBand }: StressCase): WindPath {
  const edgeMw = path === "worst" ? worstMw : steady(day, `${path}Mw`);
  return bandsOf(day).map((farm, index) => {
    const errorMw = edgeMw[index].map((mw, t) => mw - farm.forecastMw[t]);
    const windMw = errorMw.map((mw, t) => {
      const stretchedMw = farm.forecastMw[t] + (1 + beyondBand) * mw;
      if (farm.capacityMw === undefined) return stretchedMw;
      return Math.max(0, Math.min(stretchedMw, Math.max(farm.capacityMw, farm.highMw[t])));
    });
    return withinBudget(farm, windMw, day.budgetPeriods ?? windMw.length, errorMw.map(Math.abs));
  });
}
