import { evenlySpaced } from '../../math/density.js';
import { baselineRate, baselineSteps, cumulativeBaseline } from '../../model/baseline.js';
import { roundTimes } from '../../trial/units.js';
import { estimate, type Estimate } from '../estimate.js';
import type { Answer, Fitted } from '../fitted.js';
import { checkedLevel, type LevelOption } from '../options.js';

/** The mean baseline rate over one stretch of time. */
export interface BaselineRow extends Estimate {
  /** The start of the stretch. */
  from: number;
  /** Its end. The last piece of a piecewise baseline goes on beyond the longest follow-up, which is given here. */
  to: number;
}

export function baseline(fit: Fitted, options?: LevelOption): Answer<BaselineRow> {
  const level = checkedLevel('baseline', options);
  const { baseline: form } = fit.design;
  const end = fit.longestFollowUp;
  const draws = fit.thinned(Infinity);
  const inner = baselineSteps(form) ?? roundTimes(fit.unit, 0, end);
  const edges = [0, ...inner.filter((edge) => edge < end), end];
  const rows = edges.slice(1).map((to, g) => {
    const rates = draws.map((draw) => cumulativeBaseline(form, draw.baseline, edges[g], to) / (to - edges[g]));
    return { from: edges[g], to, ...estimate(rates, level) };
  });
  return { fit, rows, level };
}

/** The rate at enough times to draw it: both ends of each piece, or a fine grid. */
export function baselineCurve({ fit, rows, level }: Answer<BaselineRow>): { times: number[]; rates: Estimate[] } {
  const { baseline: form } = fit.design;
  if (baselineSteps(form))
    return { times: rows.flatMap(({ from, to }) => [from, to]), rates: rows.flatMap((row) => [row, row]) };
  const draws = fit.thinned(Infinity);
  const times = evenlySpaced(fit.longestFollowUp / 100, fit.longestFollowUp, 100);
  const ratesAt = (time: number): number[] => draws.map((draw) => baselineRate(form, draw.baseline, time));
  return { times, rates: times.map((time) => estimate(ratesAt(time), level)) };
}
