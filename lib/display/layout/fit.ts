// Makes a figure's words fit its size. Text never shrinks: it is wrapped, and panels move under one another.
import { sum } from '../../math/statistics.js';
import type { PlotlyFigure } from '../drawing/plotly.js';
import type { Layout, Trace } from '../theme.js';
import { columnWidth, gridOf, heightOf, placeOn, suffixOf, type Grid } from './grid.js';
import { linesOf, widthOf, wrapped } from './plotly-text.js';
import { depthOfTicks, heightOfRows, listsRows, spreadTicks, widestTick, wrapRows } from './ticks.js';

/** In pixels. */
export interface Size {
  width: number;
  height?: number;
}

interface Panel {
  x: Layout;
  y: Layout;
  /** The annotation that heads it. */
  heading?: Layout;
  /** Its plotting area's height before the fit. */
  height: number;
}

const NARROWEST_PANEL = 150;
const LOWEST_PANEL = 60;
const TITLE_LINE = 17;

/** Wraps a title in place, and gives the height that its further lines take. */
function wrapTitle(title: Layout | undefined, width: number, size = 13): number {
  if (!title?.text) return 0;
  title.text = wrapped(String(title.text), width, size);
  return 1.3 * size * (linesOf(title.text).length - 1);
}

/** Moves a legend under the plot if there is no room beside it, and gives the height that it takes there. */
function fitLegend(data: Trace[], layout: Layout, width: number): number {
  const listed = data.filter(({ name, showlegend }) => name && showlegend !== false);
  if (!(layout.showlegend ?? (listed.length > 1 || listed.some(({ showlegend }) => showlegend)))) return 0;
  const legend: Layout = (layout.legend ??= {});
  const isUnder = legend.yref === 'container';
  const widest = (): number => Math.max(...listed.map(({ name }) => widthOf(name, 13)));
  const isPlaced = legend.x !== undefined || legend.y !== undefined;
  if (!isUnder && (isPlaced || (width >= 560 && widest() < width / 4))) return 0;
  for (const trace of listed) trace.name = wrapped(String(trace.name), width - 70, 13);
  Object.assign(legend, LEGEND_UNDER);
  const inOneRow = sum(listed.map(({ name }) => widthOf(name, 13) + 50)) < width - 100;
  const across = inOneRow ? listed.length : Math.max(1, Math.floor((width - 100) / (widest() + 50)));
  const lines = Math.max(...listed.map(({ name }) => linesOf(name).length));
  return 10 + Math.ceil(listed.length / across) * (3 + lines * TITLE_LINE);
}

export const LEGEND_UNDER = {
  orientation: 'h',
  traceorder: 'normal',
  xref: 'container',
  x: 0.02,
  yref: 'container',
  y: 0,
  yanchor: 'bottom',
};

/** The room that an upright axis takes beside its plot. */
function roomBeside({ y, height }: Panel, isFirst: boolean): number {
  if (y.showticklabels === false && !isFirst) return 0;
  const lines = y.title?.text ? linesOf(wrapped(y.title.text, height + 40, 13)).length : 0;
  return (y.ticktext ? widestTick(y) : 30) + 14 + (y.ticklabelstandoff ?? 0) + (lines > 0 ? 9 + TITLE_LINE * lines : 0);
}

/** The most columns, up to the figure's own, in which each panel is wide enough. */
function inColumns(own: Grid, panels: Panel[], width: number): Grid {
  // Numbers at risk must stay under a time axis.
  const hasTable = panels.some(({ x }) => x.visible === false);
  for (let columns = own.columns; ; columns = hasTable ? 1 : columns - 1) {
    for (const { y } of panels) wrapRows(y, (0.42 * width) / (y.showticklabels === false ? 1 : Math.sqrt(columns)));
    const beside = (isFirst: boolean): number[] =>
      panels.filter((_, i) => (i % columns === 0) === isFirst).map((panel) => roomBeside(panel, isFirst));
    const grid = {
      ...own,
      ...{ width, columns },
      margin: { ...own.margin, l: Math.max(own.margin.l, ...beside(true)) },
      gap: { ...own.gap, across: Math.max(own.gap.across, ...beside(false).map((room) => room + 16)) },
    };
    if (columns === 1 || columnWidth(grid) >= Math.min((hasTable ? 0.8 : 1) * NARROWEST_PANEL, columnWidth(own)))
      return grid;
  }
}

/** Wraps what stands above and below each panel, and widens the gaps and margins to hold it. */
function fitTitles(grid: Grid, panels: Panel[]): void {
  const width = columnWidth(grid);
  const above = panels.map(({ heading }) =>
    wrapTitle(heading && Object.assign(heading, { align: 'left' }), width + 20),
  );
  const below = panels.map(({ x }) => {
    spreadTicks(x, width, true);
    return wrapTitle(x.title, width + 40) + depthOfTicks(x);
  });
  const lastRow = grid.columns * Math.floor((grid.count - 1) / grid.columns);
  grid.margin.t += Math.max(...above.slice(0, grid.columns));
  grid.margin.b += Math.max(...below.slice(lastRow));
  grid.gap.down += Math.max(0, ...above.slice(grid.columns)) + Math.max(0, ...below.slice(0, lastRow));
}

function panelsOf(layout: Layout, { count, columns, heights }: Grid): Panel[] {
  return Array.from({ length: count }, (_, i) => ({
    x: (layout[`xaxis${suffixOf(i)}`] ??= {}),
    y: (layout[`yaxis${suffixOf(i)}`] ??= {}),
    heading: layout.annotations?.find(
      ({ name, xref }: Layout) => name === 'heading' && xref === `x${suffixOf(i)} domain`,
    ),
    height: heights[Math.floor(i / columns)],
  }));
}

/** Axes that a user has placed by hand, or added. Such a figure is only resized. */
const isHandMade = (layout: Layout): boolean =>
  !layout.meta?.panels && Object.entries(layout).some(([key, part]) => /^([xy]axis\d|grid)/.test(key) || part?.domain);

/**
 * Lays a figure out at a size, changing it in place. Without a height it takes the height that it needs. It gives the
 * least height that would do.
 */
export function fit({ data, layout }: PlotlyFigure, { width, height }: Size = { width: layout.width }): number {
  const own = gridOf(layout);
  const forLegend = fitLegend(data, layout, width);
  const forTitle = wrapTitle(layout.title, width - 24, 16);
  if (forTitle > 0) Object.assign(layout.title, { yref: 'container', y: 1, yanchor: 'top', pad: { l: 12, t: 24 } });
  if (isHandMade(layout)) {
    Object.assign(layout, { width, height: height ?? layout.height + forLegend + forTitle });
    return 0;
  }

  const panels = panelsOf(layout, own);
  const grid = inColumns(own, panels, width);
  if (grid.columns < own.columns) for (const { y } of panels.filter(({ y }) => listsRows(y))) y.showticklabels = true;
  grid.margin.t += forTitle;
  fitTitles(grid, panels);

  const shrink = Math.min(1, columnWidth(grid) / columnWidth(own), width / own.width + 0.25);
  const wanted = ({ y, height }: Panel): number =>
    listsRows(y) ? height : Math.max(Math.min(height, 190), shrink * height);
  const byRow = (of: (panel: Panel) => number): number[] =>
    Array.from({ length: Math.ceil(grid.count / grid.columns) }, (_, row) =>
      Math.max(...panels.slice(row * grid.columns, (row + 1) * grid.columns).map(of)),
    );
  const least = byRow(({ x, y }) => Math.max(x.visible === false ? 0 : LOWEST_PANEL, heightOfRows(y)));
  grid.heights = byRow(width < own.width ? wanted : (panel) => panel.height).map((one, k) => Math.max(one, least[k]));
  const lowest = heightOf({ ...grid, heights: least }) + forLegend;
  if (height !== undefined) {
    const spare = grid.heights.map((one, k) => one - least[k] + 1);
    grid.heights = least.map((one, k) => one + ((height - lowest) * spare[k]) / sum(spare));
  }

  for (const [i, { y }] of panels.entries()) {
    const length = grid.heights[Math.floor(i / grid.columns)];
    wrapTitle(y.title, length + 40);
    spreadTicks(y, length, false);
  }
  placeOn(grid, layout);
  layout.height = Math.round(layout.height + forLegend);
  return lowest;
}
