import { axis, colour, errorBars, plain, type Layout, type Panel } from '../../display/charts.js';
import type { ClusterRow } from './by-cluster.js';

const MOST_LABELS = 100;

/** An axis with clusters at 0, 1, 2, …, labelled where the labels fit. */
export function clusterAxis(title: string, labels: readonly string[]): Layout {
  const ticks =
    labels.length > MOST_LABELS
      ? { tickvals: [] }
      : { tickvals: labels.map((_, j) => j), ticktext: labels.map(plain), ticklen: 2 };
  return axis(title, { ...ticks, range: [-1, labels.length], showgrid: false });
}

/** The same along the foot of a plot, where many labels must stand upright. */
export const clustersAcross = (title: string, labels: readonly string[]): Layout => ({
  ...clusterAxis(title, labels),
  ...(labels.length > 30 && { tickangle: -90 }),
});

/** Each cluster's mean and interval, from the lowest mean to the highest. */
export function caterpillar(rows: readonly ClusterRow[], layout: Layout): Panel {
  const ordered = rows.toSorted((a, b) => a.mean - b.mean);
  const [y, lower, upper] = (['mean', 'lower', 'upper'] as const).map((key) => ordered.map((row) => row[key]));
  const labels = ordered.map(({ cluster }) => cluster);
  const crowded = rows.length > MOST_LABELS;
  const trace = {
    type: 'scatter',
    mode: 'markers',
    x: ordered.map((_, j) => j),
    y,
    text: labels.map(plain),
    hoverinfo: 'text+y',
    showlegend: false,
    marker: { color: colour(0), size: crowded ? 3 : 5 },
    error_y: { ...errorBars(y, lower, upper, colour(5)), thickness: crowded ? 0.5 : 1.5 },
  };
  return { data: [trace], layout: { xaxis: clustersAcross('Cluster, in order of posterior mean', labels), ...layout } };
}
