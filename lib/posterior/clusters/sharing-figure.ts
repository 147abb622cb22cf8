import type { Trace } from '../../display/charts.js';
import { Figure } from '../../display/figure.js';
import { clusterAxis, clustersAcross } from './by-cluster-figure.js';
import type { ClusterRow } from './by-cluster.js';
import type { SharingAnswer } from './sharing.js';

const MOST_PLOTTED = 150;

/** From white to dark blue, one for each tenth of probability. */
const SHADES = [
  '#f7fbff',
  '#e1edf8',
  '#cadef0',
  '#abcfe5',
  '#82bbdb',
  '#59a1cf',
  '#3787c0',
  '#1c6aaf',
  '#0b4d94',
  '#08306b',
];

/** A matrix as shaded rectangles, with neighbours of one shade in a row joined. */
function shadedCells(size: number, probability: (row: number, column: number) => number): Trace[] {
  const outlines = SHADES.map(() => ({ x: [] as (number | null)[], y: [] as (number | null)[] }));
  for (let row = 0; row < size; row++) {
    const shade = (column: number): number => Math.min(9, Math.floor(10 * probability(row, column)));
    for (let from = 0, to = 1; from < size; from = to++) {
      while (to < size && shade(to) === shade(from)) to++;
      outlines[shade(from)].x.push(from - 0.5, to - 0.5, to - 0.5, from - 0.5, null);
      outlines[shade(from)].y.push(row - 0.5, row - 0.5, row + 0.5, row + 0.5, null);
    }
  }
  return outlines.map(({ x, y }, k) => ({
    type: 'scatter',
    mode: 'lines',
    name: `${(k / 10).toFixed(1)} to ${((k + 1) / 10).toFixed(1)}`,
    x: x.length > 0 ? x : [null],
    y: y.length > 0 ? y : [null],
    fill: 'toself',
    fillcolor: SHADES[k],
    line: { width: 0.3, color: SHADES[k] },
    hoverinfo: 'skip',
  }));
}

/** The clusters stand in the order of their `effects`. */
export function sharingFigure(
  { fit, probability }: SharingAnswer,
  effects: readonly ClusterRow[],
  meaning: string,
): Figure {
  const { clusterLabels: labels, clusters } = fit.design;
  const means = new Map(effects.map((row) => [row.cluster, row.mean]));
  const step = Math.ceil(clusters / MOST_PLOTTED);
  const order = labels
    .map((_, j) => j)
    .sort((a, b) => means.get(labels[a])! - means.get(labels[b])!)
    .filter((_, rank) => rank % step === 0);
  const shown = order.map((j) => labels[j]);
  const [title, range] = ['Cluster, in order of its effect', [-0.5, order.length - 0.5]];
  const side = clusters > 30 ? 820 : 560;
  const layout = {
    title: { text: 'How often two clusters share an atom' },
    width: side + 80,
    height: side,
    xaxis: { ...clustersAcross(title, shown), range },
    yaxis: { ...clusterAxis(title, shown), range },
    legend: { title: { text: 'Probability' }, traceorder: 'reversed' },
  };
  return new Figure(
    shadedCells(order.length, (row, column) => probability(order[row], order[column])),
    layout,
    { caption: step > 1 ? `${meaning} One cluster in ${step} is shown.` : meaning },
  );
}
