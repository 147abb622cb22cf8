import { sum } from '../../math/statistics.js';
import type { Layout } from '../theme.js';

/** The usual room between panels, in pixels. */
export const GAP = { across: 85, down: 100 };

/** Where the plotting areas of a figure stand, in pixels. */
export interface Grid {
  count: number;
  columns: number;
  /** One for each row. */
  heights: number[];
  gap: { across: number; down: number };
  margin: { l: number; r: number; t: number; b: number };
  width: number;
}

/** Plotly numbers its axes x, x2, x3. */
export const suffixOf = (panel: number): string => (panel === 0 ? '' : String(panel + 1));

export const columnWidth = ({ width, margin, columns, gap }: Grid): number =>
  (width - margin.l - margin.r - (columns - 1) * gap.across) / columns;

export const heightOf = ({ heights, gap, margin }: Grid): number =>
  sum(heights) + (heights.length - 1) * gap.down + margin.t + margin.b;

/** Sets the figure's size and margins, and each panel's place. */
export function placeOn(grid: Grid, layout: Layout): void {
  const { columns, heights, gap, margin, width } = grid;
  const height = heightOf(grid);
  const inner = { width: width - margin.l - margin.r, height: height - margin.t - margin.b };
  for (let i = 0; i < grid.count; i++) {
    const row = Math.floor(i / columns);
    const left = ((i % columns) * (columnWidth(grid) + gap.across)) / inner.width;
    const top = 1 - (sum(heights.slice(0, row)) + row * gap.down) / inner.height;
    layout[`xaxis${suffixOf(i)}`].domain = [left, Math.min(1, left + columnWidth(grid) / inner.width)];
    layout[`yaxis${suffixOf(i)}`].domain = [Math.max(0, top - heights[row] / inner.height), top];
  }
  Object.assign(layout, { width, height, margin: { ...margin } });
}

/** The grid of a figure as it stands, with any change that a user made to its size. A plain figure has one panel. */
export function gridOf(layout: Layout): Grid {
  const count: number = layout.meta?.panels ?? 1;
  const margin = { l: 80, r: 80, t: 100, b: 80, ...layout.template?.layout?.margin, ...layout.margin };
  const inner = layout.height - margin.t - margin.b;
  const spans = Array.from({ length: count }, (_, i): number[] => layout[`yaxis${suffixOf(i)}`]?.domain ?? [0, 1]);
  const rows = spans.filter(([, top], i) => i === 0 || top !== spans[i - 1][1]);
  return {
    count,
    columns: spans.filter(([, top]) => top === spans[0][1]).length,
    heights: rows.map(([bottom, top]) => (top - bottom) * inner),
    gap: { across: GAP.across, down: rows.length > 1 ? (rows[0][0] - rows[1][1]) * inner : GAP.down },
    margin,
    width: layout.width,
  };
}
