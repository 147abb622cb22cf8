import { forest, type Panel, panels, plain } from '../display/charts.js';
import type { Figure } from '../display/figure.js';
import type { StudyRow } from './rows.js';
import { trialsInWords } from './shortcomings.js';

interface Measure {
  axis: string;
  reference?: number;
  isShare?: boolean;
  read(row: StudyRow): [value: number, mcse: number];
}

const MEASURES: Measure[] = [
  { axis: 'Bias', reference: 0, read: (row) => [row.bias, row.meanMcse] },
  {
    axis: 'Coverage of 95% intervals (%)',
    reference: 95,
    isShare: true,
    read: (row) => [100 * row.coverage, 100 * row.coverageMcse],
  },
  { axis: 'Power (%)', isShare: true, read: (row) => [100 * row.power, 100 * row.powerMcse] },
];

function panelOf(rows: StudyRow[], { axis, reference, isShare, read }: Measure, isFirst: boolean): Panel {
  const [least, most] = isShare ? [0, 100] : [-Infinity, Infinity];
  const points = rows.map((row) => {
    const [estimate, mcse] = read(row);
    const [lower, upper] = [Math.max(least, estimate - 2 * mcse), Math.min(most, estimate + 2 * mcse)];
    return { label: row.name, series: row.model, estimate, lower, upper };
  });
  const { data, layout } = forest(points, {
    axis,
    reference,
    title: isFirst ? plain(trialsInWords(rows[0])) : undefined,
  });
  const start = Math.min(80, ...points.map(({ lower }) => lower).filter(Number.isFinite));
  const margin = (100 - start) / 25;
  const xaxis = isShare ? { ...layout.xaxis, range: [start - margin, 100 + margin] } : layout.xaxis;
  return { data, layout: { ...layout, xaxis, yaxis: { ...layout.yaxis, showticklabels: isFirst } } };
}

/** Bias, coverage and power of every slope, quantity and model: a row of panels for each design and size. */
export function studyFigure(title: string, rows: StudyRow[]): Figure {
  const groups = [...new Set(rows.map(trialsInWords))].map((words) =>
    rows.filter((row) => trialsInWords(row) === words),
  );
  const plots = groups.flatMap((group) => MEASURES.map((measure, m) => panelOf(group, measure, m === 0)));
  const slopes = Math.max(...groups.map((group) => new Set(group.map((row) => row.name)).size));
  const models = new Set(rows.map((row) => row.model)).size;
  return panels(plots, {
    title: plain(title),
    rowHeight: Math.max(140, slopes * (14 + 7 * models)),
    caption: 'Bars reach two Monte Carlo errors to each side. Dashed lines mark no bias and the nominal coverage.',
  });
}
