// Plotly inside jsdom. Both are slow to load, so import this file only when a figure is drawn.
import { readFileSync } from 'node:fs';
import { JSDOM, VirtualConsole } from 'jsdom';
import seedrandom from 'seedrandom';
import { plotlyPath, type PlotlyFigure } from './plotly.js';
import { speedSelectors } from './selectors.js';
import { fontSize, ownBox, pageBox } from './svg-geometry.js';
import { textWidth } from './font.js';

const { window } = new JSDOM('<!doctype html><body></body>', {
  runScripts: 'outside-only',
  virtualConsole: new VirtualConsole(),
});
Object.assign(window, { TextDecoder, TextEncoder, structuredClone });
window.URL.createObjectURL = () => '';
window.HTMLCanvasElement.prototype.getContext = () => null;
Object.assign(window.SVGElement.prototype, {
  getBBox(this: Element) {
    return ownBox(this);
  },
  getBoundingClientRect(this: Element) {
    return pageBox(this);
  },
  getComputedTextLength(this: Element) {
    return textWidth(this.textContent ?? '', fontSize(this));
  },
});
speedSelectors(window.Element.prototype);
window.eval(readFileSync(plotlyPath(), 'utf8'));

let previous: Promise<unknown> = Promise.resolve();

/** The figure as Plotly's own SVG. Figures are drawn one at a time. */
export function draw(figure: PlotlyFigure): Promise<string> {
  const json = JSON.stringify(figure);
  const { width, height } = figure.layout;
  const drawing = previous.then((): Promise<string> => {
    // Plotly names its clip paths at random. Seeded by the figure, the same figure gives the same file.
    window.Math.random = seedrandom.alea(json);
    return window.Plotly.toImage(window.JSON.parse(json), { format: 'svg', imageDataOnly: true, width, height });
  });
  previous = drawing.catch(() => undefined);
  return drawing;
}
