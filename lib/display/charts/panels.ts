import type { Warning } from '../../base/warning.js';
import { Figure } from '../figure.js';
import { LEGEND_UNDER } from '../layout/fit.js';
import { GAP, placeOn, suffixOf } from '../layout/grid.js';
import type { Layout, Trace } from '../theme.js';

/** A Figure, or its `data` and `layout`. Its title, `xaxis`, `yaxis`, shapes and annotations are kept. */
export interface Panel {
  data: Trace[];
  layout: Layout;
}

export interface PanelOptions {
  title?: string;
  /** Panels in a row; up to three if left out. */
  columns?: number;
  /** The height in pixels of each row's plotting area: one for all, or one a row. */
  rowHeight?: number | number[];
  /** The last row is a table, and needs less room. */
  lastHasNoAxis?: boolean;
  /** Settings for the whole figure, such as `width` or `barmode`. */
  layout?: Layout;
  caption?: string;
  warnings?: readonly Warning[];
}

/** Points a shape or an annotation at the axes of its panel. */
function onAxes(item: Layout, suffix: string): Layout {
  const move = (letter: string, ref = letter): string =>
    ref === 'paper' ? `${letter}${suffix} domain` : ref.replace(letter, letter + suffix);
  return { ...item, xref: move('x', item.xref), yref: move('y', item.yref) };
}

/** Several plots in one figure, row by row, with one legend. */
export function panels(plots: readonly Panel[], options: PanelOptions = {}): Figure {
  const { title, columns = Math.min(3, plots.length), rowHeight = 260 } = options;
  const rows = Math.ceil(plots.length / columns);
  const heights = typeof rowHeight === 'number' ? new Array<number>(rows).fill(rowHeight) : rowHeight;
  const width = options.layout?.width ?? (columns > 1 ? 900 : 760);
  const margin = { l: 70, r: 24, t: title ? 80 : 44, b: options.lastHasNoAxis ? 8 : 60 };
  const layout: Layout = { meta: { panels: plots.length }, shapes: [], annotations: [] };
  const inLegend = new Set<string>();

  const data = plots.flatMap((plot, i) => {
    const suffix = suffixOf(i);
    layout[`xaxis${suffix}`] = { ...plot.layout.xaxis, anchor: `y${suffix}` };
    layout[`yaxis${suffix}`] = { ...plot.layout.yaxis, anchor: `x${suffix}` };
    const text = plot.layout.title?.text;
    const heading = { text, xref: 'paper', yref: 'paper', x: 0, y: 1, xanchor: 'left', yanchor: 'bottom', yshift: 4 };
    const notes = [
      ...(plot.layout.annotations ?? []),
      ...(text ? [{ ...heading, name: 'heading', showarrow: false }] : []),
    ];
    layout.annotations.push(...notes.map((note) => onAxes(note, suffix)));
    layout.shapes.push(...(plot.layout.shapes ?? []).map((shape: Layout) => onAxes(shape, suffix)));
    return plot.data.map((trace) => {
      const showlegend = Boolean(trace.name) && trace.showlegend !== false && !inLegend.has(trace.name);
      if (showlegend) inLegend.add(trace.name);
      return { legendgroup: trace.name, ...trace, showlegend, xaxis: `x${suffix}`, yaxis: `y${suffix}` };
    });
  });

  if (title) layout.title = { text: title, yref: 'container', y: 1, yanchor: 'top', pad: { t: 14 } };
  layout.showlegend = inLegend.size > 0 && plots.some((plot) => plot.layout.showlegend !== false);
  if (layout.showlegend) layout.legend = { ...LEGEND_UNDER };
  placeOn(
    {
      count: plots.length,
      columns,
      heights,
      gap: { ...GAP, ...(options.lastHasNoAxis && { down: 76 }) },
      margin,
      width,
    },
    layout,
  );
  return new Figure(data, { ...layout, ...options.layout }, { caption: options.caption }).setDoubts(
    options.warnings ?? [],
  );
}
