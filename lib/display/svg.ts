import { escapeHtml } from './escape.js';
import { wrap } from './format.js';
import { FONT, type Layout, type Trace } from './theme.js';

/** Draws a figure without a browser. jsdom and Plotly are loaded at the first call. */
export async function renderSvg(figure: { data: Trace[]; layout: Layout }): Promise<string> {
  const { draw } = await import('./headless-plotly.js');
  return draw(figure);
}

const LINE = 16;

/** Lengthens a drawing to hold its warnings and caption, so that they go wherever the file goes. */
export function withFootnotes(svg: string, caption: string, warnings: readonly string[]): string {
  const [width, height] = ['width', 'height'].map((name) => Number(svg.match(` ${name}="([\\d.]+)"`)![1]));
  const paragraph = (text: string, fill: string): { text: string; fill: string }[] =>
    wrap(text, (width - 24) / 5.9).map((line) => ({ text: line, fill }));
  const lines = [
    ...warnings.flatMap((warning) => paragraph(`Warning: ${warning}`, '#a33f00')),
    ...(caption ? paragraph(caption, '#444444') : []),
  ];
  if (lines.length === 0) return svg;
  const total = height + LINE * (lines.length + 1);
  const texts = lines.map(
    ({ text, fill }, i) => `<text x="12" y="${height + LINE * (i + 1)}" fill="${fill}">${escapeHtml(text)}</text>`,
  );
  return (
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${total}" viewBox="0 0 ${width} ${total}">` +
    `<rect width="${width}" height="${total}" fill="#ffffff"/>${svg}` +
    `<g font-family="${FONT}" font-size="12">${texts.join('')}</g></svg>`
  );
}
