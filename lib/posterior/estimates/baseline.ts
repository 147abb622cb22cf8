import { evenlySpaced } from '../../math/density.js';
import { baselineRate, baselineSteps, cumulativeBaseline, ofStratum } from '../../model/baseline.js';
import { roundTimes } from '../../trial/units.js';
import { estimate, type Estimate } from '../estimate.js';
import type { Answer, Fitted } from '../fitted.js';
import { checkedLevel, type LevelOption } from '../options.js';

/** The mean baseline rate over one stretch of time. */
export interface BaselineRow extends Estimate {
  /** With strata(), whose baseline it is, such as `centre=A`. */
  stratum?: string;
  /** The start of the stretch. */
  from: number;
  /** Its end. The last piece of a piecewise baseline goes on beyond the longest follow-up, which is given here. */
  to: number;
}

/** The draws of each stratum's parameters. */
function byStratum(fit: Fitted): { stratum?: string; draws: Float64Array[] }[] {
  const { baseline: form } = fit.design;
  const draws = fit.thinned(Infinity);
  return (form.strata ?? [undefined]).map((stratum, s) => ({
    stratum: stratum?.name,
    draws: draws.map((draw) => ofStratum(form, draw.baseline, s)),
  }));
}

export function baseline(fit: Fitted, options?: LevelOption): Answer<BaselineRow> {
  const level = checkedLevel('baseline', options);
  const { baseline: form } = fit.design;
  const [start, end] = [fit.earliestEntry, fit.longestFollowUp];
  const inner = baselineSteps(form) ?? roundTimes(fit.unit, start, end);
  const edges = [start, ...inner.filter((edge) => edge > start && edge < end), end];
  const rows = byStratum(fit).flatMap(({ stratum, draws }) =>
    edges.slice(1).map((to, g) => {
      const rates = draws.map((parameters) => cumulativeBaseline(form, parameters, edges[g], to) / (to - edges[g]));
      return { ...(stratum && { stratum }), from: edges[g], to, ...estimate(rates, level) };
    }),
  );
  return { fit, rows, level };
}

export interface BaselineCurve {
  stratum?: string;
  times: number[];
  rates: Estimate[];
}

/** Each stratum's rate at enough times to draw it: both ends of each piece, or a fine grid. */
export function baselineCurves({ fit, rows, level }: Answer<BaselineRow>): BaselineCurve[] {
  const { baseline: form } = fit.design;
  return byStratum(fit).map(({ stratum, draws }) => {
    if (baselineSteps(form)) {
      const own = rows.filter((row) => row.stratum === stratum);
      return { stratum, times: own.flatMap(({ from, to }) => [from, to]), rates: own.flatMap((row) => [row, row]) };
    }
    const times = evenlySpaced(Math.max(fit.earliestEntry, fit.longestFollowUp / 100), fit.longestFollowUp, 100);
    const ratesAt = (time: number): number[] => draws.map((parameters) => baselineRate(form, parameters, time));
    return { stratum, times, rates: times.map((time) => estimate(ratesAt(time), level)) };
  });
}
