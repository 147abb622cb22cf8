import { formatNumber, listSome, plural } from '../../base/format.js';
import { warning, type Warning } from '../../base/warning.js';
import { Result } from '../../display/result.js';
import { formatTime, timeInWords } from '../../trial/units.js';
import { estimateColumns, intervalName } from '../estimate-result.js';
import type { Fitted } from '../fitted.js';
import { checkFigure } from './check-figure.js';
import type { CheckAnswer, CheckRow } from './check.js';

/** A p-value this near to 0 or 1 gets a warning, if there are enough replicates to tell. */
const MISFIT = 0.005;

const named = ({ unit }: Fitted, rows: CheckRow[]): string =>
  listSome(
    rows.map(({ statistic, time }) => (time === null ? statistic : `${statistic} at ${timeInWords(time, unit)}`)),
  );

/** Which of the trial's statistics lie outside their replicates' interval. */
export function checkInWords(fit: Fitted, rows: CheckRow[], level?: number): string {
  const outside = rows.filter(({ observed, lower, upper }) => observed < lower || observed > upper);
  return outside.length === 0
    ? `All ${rows.length} observed statistics lie inside the ${intervalName(level)} of their replicates.`
    : `Of ${rows.length} observed statistics, ${formatNumber(outside.length)} fell outside the replicates' ${intervalName(level)}: ${named(fit, outside)}.`;
}

function misfitWarnings({ fit, rows, replicates }: CheckAnswer): Warning[] {
  const misfits = rows.filter(({ pValue }) => replicates >= 1 / MISFIT && Math.min(pValue, 1 - pValue) < MISFIT);
  if (misfits.length === 0) return [];
  return [
    warning(
      'misfit',
      `The model does not reproduce these: ${named(fit, misfits)}. For counts, try structural zeros or more covariates; ` +
        'for mean events, more baseline pieces; for survival, Dirichlet shapes.',
    ),
  ];
}

export function checkResult(answer: CheckAnswer): Result<CheckRow> {
  const { fit, rows, level, replicates } = answer;
  return new Result<CheckRow>({
    title: 'Posterior predictive checks',
    rows,
    columns: [
      { key: 'statistic' },
      { key: 'time', format: formatTime },
      { key: 'observed' },
      ...estimateColumns(level),
      { key: 'pValue', format: (p) => p.toFixed(2) },
    ],
    notes: [
      checkInWords(fit, rows, level),
      `From ${plural(replicates, 'trial')} simulated from the fit, with the same people, clusters and censoring.` +
        (fit.design.structure.terminal ? '' : ' This model has no death model, so survival is not checked.'),
    ],
    warnings: [...fit.doubts, ...misfitWarnings(answer)],
    plot: () => checkFigure(answer),
  });
}
