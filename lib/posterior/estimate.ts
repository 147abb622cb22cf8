import { band, type Trace } from '../display/charts.js';
import { formatInterval } from '../base/format.js';
import type { Column } from '../display/table.js';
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

/** "0.81 (95% interval 0.66 to 0.98)", about the median. */
export const inWords = ({ median, lower, upper }: Estimate, level = 0.95): string =>
  formatInterval(median, lower, upper, level);

const percent = (share: number): string => `${Number((100 * share).toPrecision(10))}%`;

/** "95% interval". */
export const intervalName = (level = 0.95): string => `${percent(level)} interval`;

/** The two ends of an interval, headed by their percentiles. */
export const intervalColumns = (level = 0.95): Column[] => [
  { key: 'lower', label: percent((1 - level) / 2) },
  { key: 'upper', label: percent((1 + level) / 2) },
];

export const estimateColumns = (level = 0.95): Column[] => [
  { key: 'mean' },
  { key: 'median' },
  ...intervalColumns(level),
];

/** The medians as a line, and the intervals as a band. */
export function estimateBand(
  x: ArrayLike<number>,
  estimates: readonly Estimate[],
  style: { name?: string; color?: string; step?: boolean; dash?: string } = {},
): Trace[] {
  const [y, lower, upper] = (['median', 'lower', 'upper'] as const).map((key) => estimates.map((one) => one[key]));
  return band({ x, y, lower, upper, ...style });
}
