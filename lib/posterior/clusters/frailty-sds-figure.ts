import { axis, forest, referenceLine } from '../../display/charts.js';
import { Figure } from '../../display/figure.js';
import { intervalName } from '../estimate-result.js';
import { caterpillar } from './by-cluster-figure.js';
import type { FrailtySdsAnswer } from './frailty-sds.js';

export function frailtySdsFigure({ rows, level, typical, clustered }: FrailtySdsAnswer, meaning: string): Figure {
  if (!clustered) {
    const row = { ...typical, label: 'Everyone', estimate: typical.mean };
    const caption = `Posterior mean and ${intervalName(level)}. ${meaning}`;
    return forest([row], { title: 'Frailty SD', axis: 'SD of log frailty', reference: 0, caption });
  }
  const { data, layout } = caterpillar(rows, {
    title: { text: 'Frailty SD in each cluster' },
    width: rows.length > 30 ? 900 : 760,
    yaxis: axis('SD of log frailty', { rangemode: 'tozero' }),
    shapes: [referenceLine({ y: typical.mean })],
  });
  const caption = `Posterior means and ${intervalName(level)}s; the dashed line is the typical cluster. ${meaning}`;
  return new Figure(data, layout, { caption });
}
