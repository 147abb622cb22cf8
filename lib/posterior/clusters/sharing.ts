import type { Trace } from '../../display/charts.js';
import { Figure } from '../../display/figure.js';
import { formatNumber, formatPercent } from '../../base/format.js';
import { Result } from '../../display/result.js';
import { InputError } from '../../base/input-error.js';
import { mean, sorted } from '../../math/statistics.js';
import { clusterAxis, clustersAcross, type ClusterRow } from './by-cluster.js';
import { estimate } from '../estimate.js';
import { drawsUsed, type Fitted } from '../fitted.js';

/** How often two clusters have the same effect. */
export interface SharingRow {
  /** One cluster. */
  cluster: string;
  /** The other. Each pair has one row. */
  other: string;
  /** The posterior probability that they share an atom. */
  probability: number;
}

const MOST_CLUSTERS = 1500;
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

export function occupiedAtomsInWords(fit: Fitted): string {
  const counts = fit.thinned(Infinity).map(({ clusterEffect }) => new Set(clusterEffect).size);
  const [median, lower, upper] = (['median', 'lower', 'upper'] as const).map((key) =>
    Math.round(estimate(counts)[key]),
  );
  const alike = formatPercent(mean(counts.map((count) => +(count === 1))));
  return `Occupied atoms: ${median} (95% interval ${lower} to ${upper}). All clusters share one atom in ${alike} of the draws.`;
}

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

export function sharing(fit: Fitted, effects: readonly ClusterRow[]): Result<SharingRow> {
  const { structure, clusterLabels: labels, clusters } = fit.design;
  if (structure.clusterEffects.kind !== 'dirichlet') {
    throw new InputError(
      "sharing() does not apply: normal cluster effects have no atoms. Fit with .clusterEffects('dirichlet').",
    );
  }
  if (clusters > MOST_CLUSTERS) {
    throw new InputError(
      `sharing() has a row for each pair, so it takes at most ${formatNumber(MOST_CLUSTERS)} clusters, not ` +
        `${formatNumber(clusters)}. The notes of clusterEffects() give the number of occupied atoms.`,
    );
  }
  const draws = fit.thinned();
  const together = new Uint32Array(clusters * clusters);
  for (const { clusterEffect } of draws) {
    for (let j = 0; j < clusters; j++) {
      for (let k = j; k < clusters; k++) together[j * clusters + k] += +(clusterEffect[j] === clusterEffect[k]);
    }
  }
  const probability = (j: number, k: number): number =>
    together[Math.min(j, k) * clusters + Math.max(j, k)] / draws.length;
  const rows = labels.flatMap((cluster, j) =>
    labels.slice(j + 1).map((other, k) => ({ cluster, other, probability: probability(j, j + 1 + k) })),
  );
  const ascending = sorted(rows.map((row) => row.probability));
  const meaning =
    `Clusters that share an atom have the same effect. Its probability runs from ${formatNumber(ascending[0], 2)} to ` +
    `${formatNumber(ascending[ascending.length - 1], 2)} over the pairs; the data show distinct groups only if some are near 0.`;

  const plot = (): Figure => {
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
  };
  const notes = [meaning, occupiedAtomsInWords(fit), drawsUsed(fit, draws.length)];
  return new Result<SharingRow>({ title: 'Clusters that share an atom', rows, notes, warnings: fit.doubts, plot });
}
