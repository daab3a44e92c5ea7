import { randomStream } from "./random.ts";
import type { Estimate, Spread } from "./schemas.ts";

const RESAMPLES = 400;

const mean = (values: number[]): number => values.reduce((total, value) => total + value, 0) / values.length;

function standardDeviation(values: number[]): number {
  const centre = mean(values);
  const squares = values.reduce((total, value) => total + (value - centre) ** 2, 0);
  return Math.sqrt(squares / Math.max(1, values.length - 1));
}

/** The least value that 95% do not exceed, and the mean of the worst 5% (Rockafellar and Uryasev's formula). */
function tailOf(values: number[]): { p95: number; cvar95: number } {
  const p95 = Float64Array.from(values).sort()[Math.ceil((95 * values.length) / 100) - 1];
  return { p95, cvar95: p95 + 20 * mean(values.map((value) => Math.max(0, value - p95))) };
}

/** Mean and tail of a sample. The tail's standard errors have no formula, so they come from a seeded bootstrap. */
export function spreadOf(values: number[]): Spread {
  const uniform = randomStream(0);
  const resampled = Array.from({ length: RESAMPLES }, () =>
    tailOf(values.map(() => values[Math.floor(uniform() * values.length)])),
  );
  const tail = (figure: "p95" | "cvar95"): Estimate => ({
    value: tailOf(values)[figure],
    standardError: standardDeviation(resampled.map((each) => each[figure])),
  });
  return {
    mean: { value: mean(values), standardError: standardDeviation(values) / Math.sqrt(values.length) },
    p95: tail("p95"),
    cvar95: tail("cvar95"),
    most: Math.max(...values),
  };
}
