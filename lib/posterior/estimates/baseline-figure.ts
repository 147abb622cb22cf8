import { axis } from '../../display/charts.js';
import { Figure } from '../../display/figure.js';
import { timeAxisTitle } from '../../trial/explore/groups.js';
import { oneUnit } from '../../trial/units.js';
import { estimateBand } from '../estimate-figure.js';
import { intervalName } from '../estimate-result.js';
import type { Answer } from '../fitted.js';
import { baselineCurve, type BaselineRow } from './baseline.js';

export function baselineFigure(answer: Answer<BaselineRow>, meaning: string): Figure {
  const { fit, level } = answer;
  const { times, rates } = baselineCurve(answer);
  const layout = {
    title: { text: 'Baseline event rate' },
    xaxis: axis(timeAxisTitle(fit.unit), { range: [0, fit.longestFollowUp] }),
    yaxis: axis(`Events per ${oneUnit(fit.unit)}`, { rangemode: 'tozero' }),
  };
  const caption = `Posterior median and pointwise ${intervalName(level)}. ${meaning}`;
  return new Figure(estimateBand(times, rates), layout, { caption });
}
