import { formatNumber, wrap } from '../../base/format.js';
import { textWidth } from '../drawing/font.js';
import type { Figure } from '../figure.js';
import type { Trace } from '../theme.js';
import { plain } from './marks.js';
import { panels, type Panel, type PanelOptions } from './panels.js';

export interface AtRisk {
  /** Where the first panel's time axis gets its ticks. */
  times: readonly number[];
  /** Each label is shown as typed, and has one count a time. */
  groups: readonly { label: string; color: string; counts: readonly number[] }[];
}

const [LINE, SIZE] = [16, 12];

/** In pixels: the widest label that stands beside its counts, and the widest line of one that stands above them. */
const [BESIDE, ABOVE] = [70, 290];

/** A line of the table: a label beside it, and what is written along the time axis. */
interface Row {
  label: string;
  trace: Trace;
}

function rowsOf({ times, groups }: AtRisk, start: number): Row[] {
  const widthOf = (text: string): number => textWidth(text, SIZE);
  const areShort = groups.every(({ label }) => widthOf(label) <= BESIDE);
  return groups.flatMap(({ label, color, counts }) => {
    const text = counts.map((count) => formatNumber(count));
    const numbers = { x: [...times], text, textfont: { color, size: SIZE } };
    if (areShort) return { label: plain(label), trace: numbers };
    const above = wrap(label, ABOVE, widthOf).map((line) => ({
      x: [start],
      text: [plain(line)],
      textposition: 'middle right',
      textfont: { size: SIZE },
    }));
    return [...above, numbers].map((trace) => ({ label: '', trace }));
  });
}

/** One row of panels, with the numbers at risk under the first, on its time axis. */
export function withAtRisk(
  plots: readonly Panel[],
  atRisk: AtRisk,
  { rowHeight = 260, ...options }: Omit<PanelOptions, 'columns' | 'rowHeight'> & { rowHeight?: number } = {},
): Figure {
  const [first, ...others] = plots;
  const { range } = first.layout.xaxis;
  const ticks = {
    tickvals: [...atRisk.times],
    ticktext: atRisk.times.map((time) => time.toLocaleString('en-US', { maximumSignificantDigits: 4 })),
  };
  const rows = rowsOf(atRisk, range[0]);
  const table: Panel = {
    data: rows.map(({ trace }, row) => ({
      ...{ type: 'scatter', mode: 'text', cliponaxis: false, hoverinfo: 'skip' },
      ...trace,
      y: trace.x.map(() => row),
    })),
    layout: {
      title: { text: 'Number at risk' },
      xaxis: { range, matches: 'x', visible: false },
      yaxis: {
        tickvals: rows.map((_, row) => row),
        ticktext: rows.map(({ label }) => label),
        range: [rows.length - 0.5, -0.5],
        // This keeps the labels clear of the first counts, which are centred on the axis.
        ticks: '',
        ticklabelstandoff: 20,
        showline: false,
        showgrid: false,
        fixedrange: true,
      },
    },
  };
  const curve = { ...first, layout: { ...first.layout, xaxis: { ...first.layout.xaxis, ...ticks } } };
  const rowHeights = [rowHeight, rows.length * LINE];
  return panels([curve, ...others, table], {
    ...options,
    columns: plots.length,
    rowHeight: rowHeights,
    lastHasNoAxis: true,
  });
}
