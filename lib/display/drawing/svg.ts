import { InputError } from '../../base/input-error.js';
import { escapeHtml } from '../escape.js';
import { wrap } from '../../base/format.js';
import type { PlotlyFigure } from './plotly.js';
import { textWidth } from './font.js';
import { FONT } from '../theme.js';

/** Plotly's other traces need a canvas, WebGL or the geometry of curves. */
const DRAWABLE = ['scatter', 'bar', 'box', 'histogram', 'pie', 'waterfall', 'funnel'];

/** The type of the first trace that only a browser can draw, if there is one. */
export const needsBrowser = ({ data }: PlotlyFigure): string | undefined =>
  data.map((trace) => trace.type ?? 'scatter').find((type) => !DRAWABLE.includes(type));

/** Plotly spends 200 bytes on each round marker. A run of equal markers becomes circles that share one style. */
function shareMarkerStyles(svg: string): string {
  const place = 'transform="translate\\(([-\\d.]+),([-\\d.]+)\\)"';
  const look = '(style="opacity: ([\\d.]+); ([^"]*)" d="M([\\d.]+),0A[^"MLH]*0,1 [\\d.]+,0Z")';
  const run = new RegExp(`<path class="point" ${place} ${look}/>(?:<path class="point" ${place} \\3/>)*`, 'g');
  return svg.replace(run, (markers, _x, _y, _look, opacity: string, style: string, radius: string) => {
    const faded = style.replace(/(?<=-opacity: )[\d.]+/g, (own) => String(Number(own) * Number(opacity)));
    const places = [...markers.matchAll(new RegExp(place, 'g'))];
    return `<g style="${faded}">${places.map(([, x, y]) => `<circle cx="${x}" cy="${y}" r="${radius}"/>`).join('')}</g>`;
  });
}

/** Draws a figure without a browser. */
export async function renderSvg(figure: PlotlyFigure): Promise<string> {
  const type = needsBrowser(figure);
  if (type)
    throw new InputError(
      `Only a browser can draw a "${type}" trace. Save the figure as .html, or use one of: ${DRAWABLE.join(', ')}.`,
    );
  const { draw } = await import('./headless-plotly.js');
  return shareMarkerStyles(await draw(figure));
}

const LINE = 16;

function footnoteLines(width: number, caption: string, warnings: readonly string[]): { text: string; fill: string }[] {
  const paragraph = (text: string, fill: string): { text: string; fill: string }[] =>
    wrap(text, width - 24, (line) => textWidth(line, 12)).map((line) => ({ text: line, fill }));
  return [
    ...warnings.flatMap((warning) => paragraph(`Warning: ${warning}`, '#a33f00')),
    ...(caption ? paragraph(caption, '#444444') : []),
  ];
}

export function footnotesHeight(width: number, caption: string, warnings: readonly string[]): number {
  const { length } = footnoteLines(width, caption, warnings);
  return length > 0 ? LINE * (length + 1) : 0;
}

/** Lengthens a drawing to hold its warnings and caption, so that they go wherever the file goes. */
export function withFootnotes(svg: string, caption: string, warnings: readonly string[]): string {
  const [width, height] = ['width', 'height'].map((name) => Number(svg.match(` ${name}="([\\d.]+)"`)![1]));
  const lines = footnoteLines(width, caption, warnings);
  if (lines.length === 0) return svg;
  const total = height + footnotesHeight(width, caption, warnings);
  const texts = lines.map(
    ({ text, fill }, i) => `<text x="12" y="${height + LINE * (i + 1)}" fill="${fill}">${escapeHtml(text)}</text>`,
  );
  return (
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${total}" viewBox="0 0 ${width} ${total}">` +
    `<rect width="${width}" height="${total}" fill="#ffffff"/>${svg}` +
    `<g font-family="${FONT}" font-size="12">${texts.join('')}</g></svg>`
  );
}
