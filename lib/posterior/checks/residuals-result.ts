import { formatProbability, listSome, plural } from '../../base/format.js';
import { Result } from '../../display/result.js';
import { intervalColumns, intervalName } from '../estimate-result.js';
import type { CheckAnswer } from './check.js';
import { FALSE_ALARMS } from './departures.js';
import { departureWarnings } from './misfit.js';
import { residualsFigure } from './residuals-figure.js';
import type { ResidualRow } from './residuals.js';

export function residualsInWords({ fit, scope: { splits, skipped }, departures, replicates }: CheckAnswer): string {
  const against = listSome(['time', ...splits.map(({ column }) => fit.words.column(column))]);
  const found =
    departures.length > 0
      ? `show ${plural(departures.length, 'departure')} from the model`
      : (replicates + 1) * FALSE_ALARMS < 1
        ? 'cannot be tested with so few replicates'
        : 'show no more than chance would';
  const left = skipped.length > 0 ? ` There are none against ${listSome(skipped)}: too many levels, or only one.` : '';
  return `Residuals against ${against} ${found}.${left}`;
}

export function residualsResult(answer: CheckAnswer): Result<ResidualRow> {
  const { fit, residuals, level, replicates } = answer;
  const reading =
    'A ratio above 1 means more events or deaths than the model expects in that time at risk. ' +
    `The ${intervalName(level)} is that of the same ratio in ${plural(replicates, 'trial')} simulated from the fit.`;
  return new Result<ResidualRow>({
    title: 'Residuals: observed against expected',
    rows: residuals,
    columns: [
      {
        key: 'outcome',
        label: 'against',
        format: (_, { against }) =>
          against === null ? `time${fit.unit ? ` (${fit.unit})` : ''}` : fit.words.column(against),
      },
      { key: 'value', format: (value, { against }) => fit.words.level(against ?? '', value) },
      ...['outcome', 'observed', 'expected', 'ratio'].map((key) => ({ key })),
      ...intervalColumns(level),
      { key: 'pValue', format: (p) => formatProbability(p, 2) },
    ],
    limit: Infinity,
    notes: [residualsInWords(answer), reading],
    warnings: [...fit.doubts, ...departureWarnings(answer)],
    plot: () => residualsFigure(answer, `Black: the trial. Blue: its replicates. ${reading}`),
  });
}
