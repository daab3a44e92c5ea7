import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";

/** The same for every plan, so that two revisions or schemes face the same winds and differ only in themselves. */
export const SEED = 2024;

/** Uniform numbers in [0, 1). Streams never overlap, and each depends on nothing but its index. */
export function randomStream(index: number): () => number {
  const generator = xoroshiro128plus(SEED);
  for (let jumps = 0; jumps <= index; jumps++) generator.jump();
  return () => uniformFloat64(generator);
}

/** Box and Muller's transform. */
export function standardNormal(uniform: () => number): number {
  return Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform());
}

/** The normal distribution function, to within 2·10⁻⁴ by the usual tanh approximation. */
export function normalShareBelow(z: number): number {
  return 0.5 * (1 + Math.tanh(Math.sqrt(2 / Math.PI) * z * (1 + 0.044715 * z * z)));
}
