// Plotly inside jsdom. jsdom lays nothing out, so the sizes of text are worked out here.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { JSDOM, VirtualConsole } from 'jsdom';
import type { Layout, Trace } from './theme.js';

const { window } = new JSDOM('<!doctype html><body></body>', {
  runScripts: 'outside-only',
  virtualConsole: new VirtualConsole(),
});
window.URL.createObjectURL = () => '';
window.HTMLCanvasElement.prototype.getContext = () => null;
window.eval(readFileSync(createRequire(import.meta.url).resolve('plotly.js-dist'), 'utf8'));

export async function draw(figure: { data: Trace[]; layout: Layout }): Promise<string> {
  const url: string = await window.Plotly.toImage(window.JSON.parse(JSON.stringify(figure)), {
    format: 'svg',
    imageDataOnly: true,
    width: figure.layout.width,
    height: figure.layout.height,
  });
  return url;
}
