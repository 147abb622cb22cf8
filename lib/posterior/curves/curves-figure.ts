import type { Trace } from '../../display/charts.js';
import { estimateBand } from '../estimate-figure.js';
import type { Curves } from './curves.js';

/** One quantity over time: its median as a line, and its interval as a band. */
export function curveBand<Quantity extends string>(
  curves: Curves<Quantity>,
  quantity: Quantity,
  style?: Parameters<typeof estimateBand>[2],
): Trace[] {
  const rows = curves.rows(curves.times, [quantity]);
  const times = rows.map(({ time }) => time);
  return estimateBand(times, rows, style);
}
