import { axis, colour, plain } from '../../display/charts.js';
import { Figure } from '../../display/figure.js';
import { timeAxisTitle } from '../../trial/explore/groups.js';
import { oneUnit } from '../../trial/units.js';
import { estimateBand } from '../estimate-figure.js';
import { intervalName } from '../estimate-result.js';
import type { Answer } from '../fitted.js';
import { baselineCurves, type BaselineRow } from './baseline.js';

export function baselineFigure(answer: Answer<BaselineRow>, meaning: string): Figure {
  const { fit, level } = answer;
  const data = baselineCurves(answer).flatMap(({ stratum, times, rates }, s) =>
    estimateBand(times, rates, stratum ? { name: plain(stratum), color: colour(s) } : {}),
  );
  const layout = {
    title: { text: 'Baseline event rate' },
    xaxis: axis(timeAxisTitle(fit.unit, fit.design.subjects), { range: [fit.earliestEntry, fit.longestFollowUp] }),
    yaxis: axis(`Events per ${oneUnit(fit.unit)}`, { rangemode: 'tozero' }),
  };
  const caption = `Posterior median and pointwise ${intervalName(level)}. ${meaning}`;
  return new Figure(data, layout, { caption });
}
