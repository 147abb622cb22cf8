import { createRequire } from 'node:module';
import type { Layout, Trace } from '../theme.js';

export const PLOTLY_MIME = 'application/vnd.plotly.v1+json';

/** What `Plotly.newPlot` takes, and what a notebook stores under Plotly's MIME type. */
export interface PlotlyFigure {
  data: Trace[];
  layout: Layout;
  config: object;
}

/** These are patients' data, so no button may upload them. */
const CONFIG = { showSendToCloud: false, displaylogo: false, toImageButtonOptions: { format: 'svg' } };

/** Where Plotly's script is. It runs only in a browser or in jsdom. */
export const plotlyPath = (): string => createRequire(import.meta.url).resolve('plotly.js-dist');

/** A copy as JSON, which has no typed arrays. Seven figures are finer than any screen, and keep notebooks small. */
export function plotlyFigure(data: Trace[], layout: Layout): PlotlyFigure {
  const tidy = (key: string, value: unknown): unknown => {
    // Plotly ignores a title that is a bare string, without a word.
    if (key === 'title' && typeof value === 'string') return { text: value };
    if (ArrayBuffer.isView(value)) return Array.from(value as Float64Array);
    return typeof value === 'number' && Math.abs(value) < 1e3 ? Number(value.toPrecision(7)) : value;
  };
  return JSON.parse(JSON.stringify({ data, layout, config: CONFIG }, tidy));
}
