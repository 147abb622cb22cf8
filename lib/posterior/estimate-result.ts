// An estimate in a sentence, and in a table.
import { formatInterval, formatLevel, formatNumber, plural } from '../base/format.js';
import type { Column } from '../display/table.js';
import { changesWithTime } from '../model/extras.js';
import type { Estimate } from './estimate.js';
import type { Fitted } from './fitted.js';

/** "0.81 (95% interval 0.66 to 0.98)", about the median. */
export const inWords = ({ median, lower, upper }: Estimate, level = 0.95): string =>
  formatInterval(median, lower, upper, level);

/** "95% interval". */
export const intervalName = (level = 0.95): string => `${formatLevel(level)} interval`;

/** The two ends of an interval, headed by their percentiles. */
export const intervalColumns = (level = 0.95): Column[] => [
  { key: 'lower', label: formatLevel((1 - level) / 2) },
  { key: 'upper', label: formatLevel((1 + level) / 2) },
];

export const estimateColumns = (level = 0.95): Column[] => [
  { key: 'mean' },
  { key: 'median' },
  ...intervalColumns(level),
];

/** "From 1,000 of the fit's 4,000 draws." */
export const drawsUsed = (fit: Fitted, used: number): string =>
  `From ${used < fit.drawCount ? `${formatNumber(used)} of ` : ''}the fit's ${plural(fit.drawCount, 'draw')}.`;

/** What "average covariates" means where they change, as a sentence to add. */
export const heldAtMeans = ({ design }: Fitted): string =>
  changesWithTime(design) ? ' Terms that change with time or with events are held at their means over follow-up.' : '';
