// A figure of panels that is too tall for a page goes on over several, and is not shrunk.
import type { Figure } from '../figure.js';
import { tellApartInGrey } from '../layout/grey.js';
import { gridOf, heightOf, suffixOf } from '../layout/grid.js';
import type { Layout } from '../theme.js';
import { panels, type Panel } from './panels.js';

function panelOf({ data, layout }: Panel, index: number): Panel {
  const suffix = suffixOf(index);
  const unnumbered = (ref: string): string => ref.replace(/\d+/, '');
  const own = (items: Layout[] = []): Layout[] =>
    items
      .filter(({ xref = '' }) => xref.split(' ')[0] === `x${suffix}`)
      .map((item) => ({ ...item, xref: unnumbered(item.xref), yref: unnumbered(item.yref) }));
  const listed = new Set(data.filter(({ showlegend }) => showlegend).map(({ name }) => name));
  return {
    data: data
      .filter(({ xaxis }) => xaxis === `x${suffix}`)
      .map((trace) => ({ ...trace, showlegend: listed.has(trace.name) && trace.line?.width !== 0 })),
    layout: {
      ...{ xaxis: layout[`xaxis${suffix}`], yaxis: layout[`yaxis${suffix}`] },
      ...{ shapes: own(layout.shapes), annotations: own(layout.annotations) },
    },
  };
}

/** The figure in parts of whole rows, each at most about `tallest` pixels high. */
export function inParts(figure: Figure, tallest: number): Figure[] {
  const grid = gridOf(figure.layout);
  const { count, columns, heights } = grid;
  const parts = Math.min(heights.length, Math.ceil((heightOf(grid) - grid.margin.t) / tallest));
  if (parts < 2) return [figure];
  // One name keeps one look in every part.
  const data = structuredClone(figure.data);
  tellApartInGrey(data);
  const rows = Math.ceil(heights.length / parts);
  return Array.from({ length: Math.ceil(heights.length / rows) }, (_, k) => {
    const first = k * rows * columns;
    const plots = Array.from({ length: Math.min(rows * columns, count - first) }, (_, i) =>
      panelOf({ data, layout: figure.layout }, first + i),
    );
    const rowHeight = heights.slice(k * rows, (k + 1) * rows);
    return panels(plots, { columns, rowHeight, layout: { width: grid.width, barmode: figure.layout.barmode } });
  });
}
