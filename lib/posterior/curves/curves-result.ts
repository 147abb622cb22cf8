import { formatNumber, listSome } from '../../base/format.js';
import { warning, type Warning } from '../../base/warning.js';
import type { Column } from '../../display/table.js';
import { formatTime, timeInWords } from '../../trial/units.js';
import { estimateColumns } from '../estimate-result.js';
import type { Fitted } from '../fitted.js';
import type { TimeRow } from './curves.js';

export const curveColumns = (level: number): Column[] => [
  { key: 'time', format: formatTime },
  { key: 'quantity' },
  ...estimateColumns(level),
];

/** A mean further than this share from its median is pulled by a few draws. */
const FAR_FROM_MEDIAN = 0.1;

/** A warning if any of these positive quantities has its mean far from its median. */
export function skewWarnings(rows: readonly TimeRow[]): Warning[] {
  const far = rows.findLast(({ mean, median }) => Math.abs(mean - median) > FAR_FROM_MEDIAN * median);
  if (!far) return [];
  return [
    warning(
      'skewed',
      `The mean is far from the median ('${far.quantity}' at time ${formatTime(far.time)}: ${formatNumber(far.mean)} against ` +
        `${formatNumber(far.median)}), because a few draws are very large. Report the median and the interval.`,
    ),
  ];
}

export function extrapolationWarnings(fit: Fitted, times: readonly number[]): Warning[] {
  const { longestFollowUp, unit } = fit;
  const late = times.filter((time) => time > longestFollowUp);
  if (late.length === 0) return [];
  return [
    warning(
      'beyondFollowUp',
      `Results at ${listSome(late.map((time) => timeInWords(time, unit)))} lie beyond the longest follow-up ` +
        `(${timeInWords(longestFollowUp, unit)}), so they rest on the model's form and not on data. Ask for earlier times.`,
    ),
  ];
}
