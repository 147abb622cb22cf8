import { axis, referenceLine, type Panel } from '../../display/charts.js';
import { Figure } from '../../display/figure.js';
import { intervalName } from '../estimate-result.js';
import type { Answer } from '../fitted.js';
import { caterpillar } from './by-cluster-figure.js';
import type { ClusterRow } from './by-cluster.js';

export const clusterEffectPanel = (rows: readonly ClusterRow[], title: string): Panel =>
  caterpillar(rows, {
    title: { text: title },
    yaxis: axis('Cluster effect (log conditional rate ratio)'),
    shapes: [referenceLine({ y: 0 })],
  });

export function clusterEffectsFigure({ rows, level }: Answer<ClusterRow>, meaning: string): Figure {
  const { data, layout } = clusterEffectPanel(rows, 'Cluster effects');
  const caption = `Posterior means and ${intervalName(level)}s. ${meaning}`;
  return new Figure(data, { ...layout, width: 900 }, { caption });
}
