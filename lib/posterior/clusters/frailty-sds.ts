import { axis, forest, referenceLine } from '../../display/charts.js';
import { Figure } from '../../display/figure.js';
import { formatNumber } from '../../base/format.js';
import { Result } from '../../display/result.js';
import { pooled } from '../../math/convergence.js';
import { InputError } from '../../base/input-error.js';
import { caterpillar, clusterRows, type ClusterRow } from './by-cluster.js';
import { estimate, estimateColumns, intervalName, inWords } from '../estimate.js';
import type { Fitted } from '../fitted.js';
import { checkedLevel, type LevelOption } from '../options.js';

/** How far apart the quartiles of a standard normal are. */
const INTERQUARTILE = 1.349;

export function frailtySds(fit: Fitted, options?: LevelOption): Result<ClusterRow> {
  const level = checkedLevel('frailtySds', options);
  const chains = fit.reported.get('frailtySd');
  if (!chains)
    throw new InputError('frailtySds() does not apply: the latent class model has no frailty. See classes().');
  const typical = estimate(pooled(chains), level);
  const clustered = fit.design.clusterLabels.length > 0;
  const rows = clustered
    ? clusterRows(fit, 'frailtySd', level)
    : [{ cluster: 'all', participants: fit.design.subjects.length, ...typical }];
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
    plot: () => {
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
    },
  });
}
