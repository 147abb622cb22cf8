import { formatNumber } from '../../base/format.js';
import { Result } from '../../display/result.js';
import { oneUnit } from '../../trial/units.js';
import { estimateColumns, heldAtMeans } from '../estimate-result.js';
import type { Answer } from '../fitted.js';
import { baselineFigure } from './baseline-figure.js';
import type { BaselineRow } from './baseline.js';

export function baselineResult(answer: Answer<BaselineRow>): Result<BaselineRow> {
  const { fit, rows, level } = answer;
  const medians = rows.map(({ median }) => median);
  const meaning =
    `The baseline is the event rate of a susceptible person who is alive, with average covariates, in an average ` +
    `cluster, with frailty 1. It runs from ${formatNumber(Math.min(...medians))} to ${formatNumber(Math.max(...medians))} events per ${oneUnit(fit.unit)}.` +
    heldAtMeans(fit);
  return new Result<BaselineRow>({
    title: 'Baseline event rate',
    rows,
    columns: [
      ...(fit.design.baseline.strata ? [{ key: 'stratum' }] : []),
      { key: 'from' },
      { key: 'to' },
      ...estimateColumns(level),
    ],
    notes: [meaning],
    warnings: fit.doubts,
    plot: () => baselineFigure(answer, meaning),
  });
}
