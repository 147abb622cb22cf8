import { formatNumber } from '../../base/format.js';
import { Result } from '../../display/result.js';
import { estimateColumns, inWords } from '../estimate-result.js';
import type { ClusterRow } from './by-cluster.js';
import { frailtySdsFigure } from './frailty-sds-figure.js';
import type { FrailtySdsAnswer } from './frailty-sds.js';

/** How far apart the quartiles of a standard normal are. */
const INTERQUARTILE = 1.349;

export function frailtySdsResult(answer: FrailtySdsAnswer): Result<ClusterRow> {
  const { fit, rows, level, typical, clustered } = answer;
  const meaning =
    `The SD of log frailty is ${inWords(typical, level)}${clustered ? ' in a typical cluster' : ', in a model without clusters'}: ` +
    `a person at the upper quartile of frailty has ${formatNumber(Math.exp(INTERQUARTILE * typical.median), 2)} times ` +
    'the event rate of a like person at the lower quartile.';
  return new Result<ClusterRow>({
    title: 'Frailty SDs',
    rows,
    columns: [{ key: 'cluster' }, { key: 'participants' }, ...estimateColumns(level)],
    notes: [meaning],
    warnings: fit.doubts,
    plot: () => frailtySdsFigure(answer, meaning),
  });
}
