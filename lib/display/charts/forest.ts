import { Figure } from '../figure.js';
import { wrap } from '../../base/format.js';
import type { Warning } from '../../base/warning.js';
import { SYMBOLS } from '../layout/grey.js';
import { axis, colour, errorBars, logAxis, plain, referenceLine } from './marks.js';

export interface ForestRow {
  /** Shown as typed: no need for `plain`. */
  label: string;
  /** A second line of the label, such as the numbers. */
  below?: string;
  estimate: number;
  lower: number;
  upper: number;
  /** Rows with one label and different series are drawn side by side, with a legend. Shown as typed. */
  series?: string;
}

export interface ForestOptions {
  title?: string;
  /** The title of the axis. */
  axis: string;
  /** A logarithmic axis, for ratios. */
  log?: boolean;
  /** Where "no effect" is; no line if left out. */
  reference?: number;
  /** The place of the first series among the colours, to match a figure beside this one. */
  firstColour?: number;
  caption?: string;
  warnings?: readonly Warning[];
}

/** Plotly's own range would put a reference line that lies beyond every interval on the very edge. */
function padded(values: number[]): { range?: number[] } {
  const finite = values.filter(Number.isFinite);
  const [low, high] = [Math.min(...finite), Math.max(...finite)];
  return high > low ? { range: [low - 0.05 * (high - low), high + 0.05 * (high - low)] } : {};
}

/** Estimates with their intervals, one label a line, from the top down. */
export function forest(rows: readonly ForestRow[], options: ForestOptions): Figure {
  const labels = [...new Set(rows.map((row) => row.label))];
  const series = [...new Set(rows.map((row) => row.series))];
  const data = series.map((name, s) => {
    const own = rows.filter((row) => row.series === name);
    const [x, lower, upper] = (['estimate', 'lower', 'upper'] as const).map((key) => own.map((row) => row[key]));
    const offset = (0.75 * (s - (series.length - 1) / 2)) / series.length;
    const color = colour(s + (options.firstColour ?? 0));
    return {
      type: 'scatter',
      mode: 'markers',
      name: plain(name ?? ''),
      showlegend: name !== undefined,
      x,
      y: own.map((row) => labels.indexOf(row.label) + offset),
      text: own.map((row) => plain(row.label)),
      hoverinfo: 'x+text+name',
      marker: { color, symbol: SYMBOLS[s % SYMBOLS.length], size: 7 },
      error_x: errorBars(x, lower, upper, color),
    };
  });
  const { title, log, reference } = options;
  const ends = rows.flatMap((row) => [row.lower, row.estimate, row.upper, reference ?? row.estimate]);
  const wrapped = labels.map((label) =>
    [...wrap(label, 40), rows.find((row) => row.label === label)!.below ?? []].flat(),
  );
  const forMarkers = series.length > 1 ? 12 + 10 * series.length : labels.length > 30 ? 16 : 26;
  const lineHeight = Math.max(forMarkers, ...wrapped.map((lines) => 16 * lines.length));
  const layout = {
    ...(title && { title: { text: title } }),
    height: Math.max(220, 130 + lineHeight * labels.length),
    xaxis: {
      ...(log ? logAxis(options.axis, ends) : axis(options.axis)),
      ...padded(log ? ends.map(Math.log10) : ends),
    },
    yaxis: {
      tickvals: labels.map((_, i) => i),
      ticktext: wrapped.map((lines) => lines.map(plain).join('<br>')),
      range: [labels.length - 0.4, -0.6],
      showgrid: series.length === 1,
    },
    shapes: reference === undefined ? [] : [referenceLine({ x: reference })],
  };
  return new Figure(data, layout, { caption: options.caption }).setDoubts(options.warnings ?? []);
}
