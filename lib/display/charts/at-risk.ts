import { formatNumber, wrap } from '../../base/format.js';
import type { Figure } from '../figure.js';
import { axis, plain } from './marks.js';
import { panels, type Panel, type PanelOptions } from './panels.js';

export interface AtRisk {
  /** Where the first panel's time axis gets its ticks. */
  times: readonly number[];
  /** Each label is shown as typed, and has one count a time. */
  groups: readonly { label: string; color: string; counts: readonly number[] }[];
}

const LINE = 17;

/** One row of panels, with the numbers at risk under the first, on its time axis. */
export function withAtRisk(
  plots: readonly Panel[],
  { times, groups }: AtRisk,
  { rowHeight = 260, ...options }: Omit<PanelOptions, 'columns' | 'rowHeight'> & { rowHeight?: number } = {},
): Figure {
  const [first, ...others] = plots;
  const { range, title } = first.layout.xaxis;
  const ticks = {
    tickvals: [...times],
    ticktext: times.map((time) => time.toLocaleString('en-US', { maximumSignificantDigits: 4 })),
  };
  const labels = groups.map(({ label }) => wrap(label, 20));
  const table: Panel = {
    data: groups.map(({ color, counts }, g) => ({
      type: 'scatter',
      mode: 'text',
      x: [...times],
      y: times.map(() => g),
      text: counts.map((count) => formatNumber(count)),
      textfont: { color, size: 11 },
      cliponaxis: false,
      hoverinfo: 'skip',
    })),
    layout: {
      title: { text: 'Number at risk' },
      xaxis: axis(title.text, { ...ticks, range, matches: 'x', showgrid: false }),
      yaxis: {
        tickvals: groups.map((_, g) => g),
        ticktext: labels.map((lines) => lines.map(plain).join('<br>')),
        range: [groups.length - 0.4, -0.6],
        // Unseen ticks keep the labels clear of the first counts, which are centred on the axis.
        ticklen: 18,
        tickcolor: 'rgba(0,0,0,0)',
        showline: false,
        showgrid: false,
        fixedrange: true,
      },
    },
  };
  const curve = { ...first, layout: { ...first.layout, xaxis: { ...first.layout.xaxis, ...ticks } } };
  const height = (groups.length + 0.5) * LINE * Math.max(...labels.map((lines) => lines.length));
  return panels([curve, ...others, table], { ...options, columns: plots.length, rowHeight: [rowHeight, height] });
}
