import { axis, colour, panels, referenceLine, translucent, type Layout, type Panel } from '../../display/charts.js';
import type { Figure } from '../../display/figure.js';
import { quantileOfSorted, sorted } from '../../math/statistics.js';
import { clustersAcross } from '../clusters/by-cluster-figure.js';
import { clusterRows } from '../clusters/by-cluster.js';
import { clusterEffectPanel } from '../clusters/cluster-effects-figure.js';
import { distinctPoints } from '../points.js';
import type { StructuralZeroRow, StructuralZerosAnswer } from './structural-zeros.js';

/** So many points make an unbroken line. */
const SHOWN_RANKS = 600;

const probabilityLayout = (title: string, xaxis: Layout): Layout => ({
  title: { text: title },
  xaxis,
  yaxis: axis('P(structural zero)', { range: [-0.03, 1.03] }),
  shapes: [referenceLine({ y: 0.5 })],
});

function sortedPanel(rows: readonly StructuralZeroRow[]): Panel {
  const ascending = sorted(rows.map((row) => row.probability));
  const step = Math.ceil(rows.length / SHOWN_RANKS);
  const jumpsAt = (i: number): boolean => !(ascending[i] - ascending[i - 1] < 0.002);
  const ranks = Array.from(ascending.keys()).filter((i) => i % step === 0 || jumpsAt(i) || jumpsAt(i + 1));
  const points = { x: ranks.map((i) => i + 1), y: ranks.map((i) => ascending[i]) };
  return {
    data: [{ type: 'scatter', mode: 'markers', ...points, marker: { color: colour(0), size: 3.5 } }],
    layout: probabilityLayout('(a) Each participant', axis('Participants, in order of probability')),
  };
}

function spreadPanel(byCluster: Map<string, number[]>): Panel {
  const boxes = [...byCluster]
    .map(([cluster, values]) => ({ cluster, ascending: sorted(values) }))
    .sort((a, b) => quantileOfSorted(a.ascending, 0.5) - quantileOfSorted(b.ascending, 0.5));
  const [q1, median, q3] = [0.25, 0.5, 0.75].map((p) => boxes.map(({ ascending }) => quantileOfSorted(ascending, p)));
  const isOutlier = (value: number, j: number): boolean =>
    Math.max(q1[j] - value, value - q3[j]) > 1.5 * (q3[j] - q1[j]);
  const within = boxes.map(({ ascending }, j) => ascending.filter((value) => !isOutlier(value, j)));
  const [lowerfence, upperfence] = [
    within.map((values) => values[0]),
    within.map((values) => values[values.length - 1]),
  ];
  const outliers = boxes.flatMap(({ ascending }, j) =>
    Array.from(
      ascending.filter((value) => isOutlier(value, j)),
      (value): [number, number] => [j, value],
    ),
  );
  const dots = {
    type: 'scatter',
    mode: 'markers',
    ...distinctPoints(outliers, (point) => point),
    marker: { color: colour(0), size: 2.5 },
  };
  const style = { line: { color: colour(0), width: 1 }, fillcolor: translucent(colour(0), 0.25), whiskerwidth: 0 };
  const xaxis = clustersAcross(
    'Cluster, in order of median',
    boxes.map(({ cluster }) => cluster),
  );
  return {
    data: [{ type: 'box', x: boxes.map((_, j) => j), lowerfence, q1, median, q3, upperfence, ...style }, dots],
    layout: probabilityLayout('(b) Within each cluster', xaxis),
  };
}

export function structuralZerosFigure({ fit, rows }: StructuralZerosAnswer): Figure {
  const byCluster = new Map<string, number[]>();
  for (const { cluster, probability } of rows) {
    if (cluster !== null) (byCluster.get(cluster) ?? byCluster.set(cluster, []).get(cluster)!).push(probability);
  }
  const plots = [sortedPanel(rows)];
  const captions = ['Posterior probabilities of being unsusceptible: 0 for anyone with an event.'];
  if (byCluster.size > 1) {
    plots.push(spreadPanel(byCluster));
    captions.push('Boxes span the quartiles, and dots lie over 1.5 box lengths beyond them.');
  }
  if (fit.design.clusterLabels.length > 0) {
    plots.push(clusterEffectPanel(clusterRows(fit, 'clusterEffect', 0.95), '(c) Cluster effects'));
    captions.push('Cluster effects are posterior means with 95% intervals.');
  }
  const options = { title: 'Structural zeros', columns: 1, rowHeight: 210, layout: { width: 900 } };
  return panels(plots, { ...options, caption: captions.join(' ') });
}
