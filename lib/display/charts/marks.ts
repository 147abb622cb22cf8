import { printable } from '../escape.js';
import { GREY, PALETTE, type Layout, type Trace } from '../theme.js';

/** A user's text, escaped so that Plotly shows it as typed, not as a tag, a template or mathematics. */
export const plain = (text: string | number): string =>
  printable(String(text)).replace(/[&<>$]|%(?=\{)/g, (mark) => `&#${mark.charCodeAt(0)};`);

/** The i-th colour, starting again when they run out. */
export const colour = (i: number): string => PALETTE[i % PALETTE.length];

/** A `#rrggbb` colour that lets what is behind it show. */
export const translucent = (hex: string, opacity: number): string =>
  `rgba(${[1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16)).join(',')},${opacity})`;

export interface Band {
  x: ArrayLike<number>;
  /** The line through the band, if any. */
  y?: ArrayLike<number>;
  lower: ArrayLike<number>;
  upper: ArrayLike<number>;
  /** The legend's entry, as Plotly text; none if left out. */
  name?: string;
  color?: string;
  /** Draws steps, as for a Kaplan–Meier curve. */
  step?: boolean;
  dash?: string;
}

/** A line with its interval as a band: spread the traces into a figure's data. */
export function band({ x, y, lower, upper, name, color = PALETTE[0], step, dash }: Band): Trace[] {
  const shape = step ? 'hv' : 'linear';
  const common = { type: 'scatter', mode: 'lines', x: Array.from(x), name: name ?? '', legendgroup: name };
  const edge = { ...common, line: { width: 0, shape, color }, showlegend: false, hoverinfo: 'skip' };
  const named = name !== undefined;
  const traces: Trace[] = [
    { ...edge, y: Array.from(lower) },
    { ...edge, y: Array.from(upper), fill: 'tonexty', fillcolor: translucent(color, 0.2), showlegend: named && !y },
  ];
  if (!y) return traces;
  const line = { ...common, y: Array.from(y), line: { color, width: 2, shape, dash }, showlegend: named };
  if (x.length > 1) return [...traces, line];
  // A band at a single x has no area, so it becomes a point with a bar.
  return [{ ...line, mode: 'markers', marker: { color }, error_y: errorBars([y[0]], [lower[0]], [upper[0]], color) }];
}

/** Intervals around points, as a trace's `error_x` or `error_y`. */
export const errorBars = (middle: number[], lower: number[], upper: number[], color: string): Trace => ({
  type: 'data',
  array: upper.map((value, i) => value - middle[i]),
  arrayminus: lower.map((value, i) => middle[i] - value),
  color,
  thickness: 1.5,
  width: 0,
});

/** A dashed line across the plot, for `layout.shapes`: `{ y: 1 }` is level, `{ x: 0 }` upright. */
export function referenceLine(at: { x: number } | { y: number }): Layout {
  const line = { type: 'line', line: { color: GREY, width: 1, dash: 'dash' } };
  return 'x' in at
    ? { ...line, xref: 'x', x0: at.x, x1: at.x, yref: 'y domain', y0: 0, y1: 1 }
    : { ...line, yref: 'y', y0: at.y, y1: at.y, xref: 'x domain', x0: 0, x1: 1 };
}

/** An axis with its title (Plotly text), and any other of Plotly's settings. */
export const axis = (title: string, settings: Layout = {}): Layout => ({ title: { text: title }, ...settings });

/** A logarithmic axis for ratios, with ticks at round numbers that span the given values. */
export function logAxis(title: string, values: readonly number[]): Layout {
  const logs = values.map(Math.log10).filter(Number.isFinite);
  const [low, high] = [Math.floor(Math.min(...logs)), Math.ceil(Math.max(...logs))];
  const span = Math.max(...logs) - Math.min(...logs);
  if (!(span > 0.7)) return axis(title, { type: 'log', nticks: 4 });
  if (span > 6) return axis(title, { type: 'log', exponentformat: 'power' });
  const steps = span > 2.5 ? [1] : [1, 2, 5];
  const tickvals = Array.from({ length: high - low + 1 }, (_, i) => steps.map((k) => Number(`${k}e${low + i}`))).flat();
  return axis(title, { type: 'log', tickvals, ticktext: tickvals.map(String) });
}
