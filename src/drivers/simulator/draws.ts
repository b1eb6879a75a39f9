import type { Random } from "../../base/random.js";

/** Above this many expected successes, a skew-corrected normal is as good as the binomial. */
const MANY_SUCCESSES = 40;

/** The number of successes, at a cost that does not grow with the trials. */
export function binomial(random: Random, trials: number, chance: number): number {
  if (chance > 0.5) return trials - binomial(random, trials, 1 - chance);
  if (!(chance > 0)) return 0;
  const mean = trials * chance;
  if (mean > MANY_SUCCESSES) {
    const z = random.normal();
    const skew = ((1 - 2 * chance) * (z * z - 1)) / 6;
    const count = Math.round(mean + z * Math.sqrt(mean * (1 - chance)) + skew);
    return Math.max(0, Math.min(trials, count));
  }
  let term = (1 - chance) ** trials;
  let count = 0;
  for (let rest = random.uniform() - term; rest > 0 && count < trials && term > 0; rest -= term) {
    term *= ((trials - count) / ++count) * (chance / (1 - chance));
  }
  return count;
}

/** How many of the trials fall on each outcome. The chances sum to 1. */
export function multinomial(random: Random, trials: number, chances: readonly number[]): number[] {
  let [left, rest] = [trials, 1];
  return chances.map((chance, index) => {
    const count = index === chances.length - 1 ? left : binomial(random, left, chance / rest);
    left -= count;
    rest -= chance;
    return count;
  });
}

/** The outcome in which a uniform number falls. Rounding never picks an impossible one. */
export function outcomeAt(uniform: number, chances: readonly number[]): number {
  let rest = uniform;
  let outcome = 0;
  for (let index = 0; index < chances.length && rest >= 0; index++) {
    if (chances[index]! <= 0) continue;
    outcome = index;
    rest -= chances[index]!;
  }
  return outcome;
}

/** The chance that a standard normal exceeds z, to 1e-7 (Abramowitz and Stegun, 26.2.17). */
export function normalTail(z: number): number {
  if (z < 0) return 1 - normalTail(-z);
  const t = 1 / (1 + 0.2316419 * z);
  const series =
    t *
    (0.31938153 + t * (-0.356563782 + t * (1.781477937 + t * (-1.821255978 + t * 1.330274429))));
  return (series * Math.exp((-z * z) / 2)) / Math.sqrt(2 * Math.PI);
}
