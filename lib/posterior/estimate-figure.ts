import { band, type Trace } from '../display/charts.js';
import type { Estimate } from './estimate.js';

/** The medians as a line, and the intervals as a band. */
export function estimateBand(
  x: ArrayLike<number>,
  estimates: readonly Estimate[],
  style: { name?: string; color?: string; step?: boolean; dash?: string } = {},
): Trace[] {
  const [y, lower, upper] = (['median', 'lower', 'upper'] as const).map((key) => estimates.map((one) => one[key]));
  return band({ x, y, lower, upper, ...style });
}
