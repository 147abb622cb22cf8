import { axis } from '../../display/charts.js';
import { Figure } from '../../display/figure.js';
import { formatNumber } from '../../base/format.js';
import { Result } from '../../display/result.js';
import { evenlySpaced } from '../../math/density.js';
import { baselineRate, cumulativeBaseline } from '../../model/baseline.js';
import { timeAxisTitle } from '../../trial/explore/groups.js';
import { oneUnit, roundTimes } from '../../trial/units.js';
import { estimate, estimateBand, estimateColumns, intervalName, type Estimate } from '../estimate.js';
import type { Fitted } from '../fitted.js';
import { checkedLevel, type LevelOption } from '../options.js';

/** The mean baseline rate over one stretch of time. */
export interface BaselineRow extends Estimate {
  /** The start of the stretch. */
  from: number;
  /** Its end. The last piece of a piecewise baseline goes on beyond the longest follow-up, which is given here. */
  to: number;
}

export function baseline(fit: Fitted, options?: LevelOption): Result<BaselineRow> {
  const level = checkedLevel('baseline', options);
  const { baseline: form } = fit.design;
  const end = fit.longestFollowUp;
  const draws = fit.thinned(Infinity);
  const inner = form.kind === 'piecewise' ? form.cuts : roundTimes(fit.unit, 0, end);
  const edges = [0, ...inner.filter((edge) => edge < end), end];
  const rows = edges.slice(1).map((to, g) => {
    const rates = draws.map((draw) => cumulativeBaseline(form, draw.baseline, edges[g], to) / (to - edges[g]));
    return { from: edges[g], to, ...estimate(rates, level) };
  });
  const unit = `Events per ${oneUnit(fit.unit)}`;
  const medians = rows.map(({ median }) => median);
  const meaning =
    `The baseline is the event rate of a susceptible person who is alive, with average covariates, in an average ` +
    `cluster, with frailty 1. It runs from ${formatNumber(Math.min(...medians))} to ${formatNumber(Math.max(...medians))} ${unit.toLowerCase()}.`;

  const plot = (): Figure => {
    const times = evenlySpaced(end / 100, end, 100);
    const rateAt = (time: number): Estimate =>
      estimate(
        draws.map((draw) => baselineRate(form, draw.baseline, time)),
        level,
      );
    const data =
      form.kind === 'piecewise'
        ? estimateBand(
            rows.flatMap(({ from, to }) => [from, to]),
            rows.flatMap((row) => [row, row]),
          )
        : estimateBand(times, times.map(rateAt));
    const layout = {
      title: { text: 'Baseline event rate' },
      xaxis: axis(timeAxisTitle(fit.unit), { range: [0, end] }),
      yaxis: axis(unit, { rangemode: 'tozero' }),
    };
    return new Figure(data, layout, { caption: `Posterior median and pointwise ${intervalName(level)}. ${meaning}` });
  };
  const columns = [{ key: 'from' }, { key: 'to' }, ...estimateColumns(level)];
  return new Result<BaselineRow>({
    title: 'Baseline event rate',
    rows,
    columns,
    notes: [meaning],
    warnings: fit.doubts,
    plot,
  });
}
