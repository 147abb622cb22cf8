import { mean, quantileOfSorted, sorted } from '../math/statistics.js';

/** The posterior of one quantity. */
export interface Estimate {
  /** The posterior mean. */
  mean: number;
  /** The posterior median. */
  median: number;
  /** The lower end of the equal-tailed interval. */
  lower: number;
  /** The upper end of the equal-tailed interval. */
  upper: number;
}

export function estimate(draws: ArrayLike<number>, level = 0.95): Estimate {
  const ascending = sorted(draws);
  const [median, lower, upper] = [0.5, (1 - level) / 2, (1 + level) / 2].map((p) => quantileOfSorted(ascending, p));
  return { mean: mean(draws), median, lower, upper };
}

/** The share of the draws that lie below a value. */
export const shareBelow = (draws: Float64Array, value: number): number => mean(draws.map((draw) => +(draw < value)));
