import { readFileSync } from 'node:fs';
import { escapeHtml, scriptJson } from '../escape.js';
import { PAGE_STYLE } from './page-style.js';
import { PLOTLY_MIME, plotlyPath } from '../drawing/plotly.js';
import { outputsOf, type Block, type Output } from '../show.js';

const FIGURE = '<figure class="plot"';

/** The browser itself refuses to let a page reach the network. */
const POLICY =
  "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; style-src 'unsafe-inline'; img-src data: blob:";

/** Swaps each still drawing for an interactive one as it nears the screen. The still one remains for printing. */
const ENLIVEN = `
const watcher = new IntersectionObserver((entries) => {
  for (const { target } of entries.filter((entry) => entry.isIntersecting)) {
    watcher.unobserve(target);
    const live = target.appendChild(Object.assign(document.createElement('div'), { className: 'live' }));
    Plotly.newPlot(live, JSON.parse(target.querySelector('script').textContent));
    target.classList.add('drawn');
  }
}, { rootMargin: '600px' });
document.querySelectorAll('figure.plot').forEach((figure) => watcher.observe(figure));`;

/** A figure that a `page` makes interactive. Its still drawing, if it has one, is for printing. */
export function liveFigure(figure: object, svg: string, label: string): string {
  const data = `<script type="application/json">${scriptJson(figure)}</script>`;
  return `${FIGURE} aria-label="${escapeHtml(label)}">${svg && `<div class="still">${svg}</div>`}${data}</figure>`;
}

/** The richest form of a notebook's output that a page can hold. */
export function outputHtml(output: Output): string {
  const text = (type: string): string => String(output[type] ?? '');
  if (output[PLOTLY_MIME]) return liveFigure(output[PLOTLY_MIME], text('image/svg+xml'), text('text/plain'));
  if (output['text/html']) return text('text/html');
  if (output['image/svg+xml']) return `<figure>${text('image/svg+xml')}</figure>`;
  const image = ['image/png', 'image/jpeg', 'image/gif'].find((type) => output[type]);
  if (image) return `<figure><img alt="" src="data:${image};base64,${escapeHtml(text(image))}"></figure>`;
  return `<pre>${escapeHtml(text('text/plain'))}</pre>`;
}

/** Results, figures, paragraphs and warnings as HTML for the body of a `page`. */
export const embed = async (...blocks: Block[]): Promise<string> =>
  (await outputsOf(blocks)).map(outputHtml).join('\n');

/** One HTML file that needs nothing else, and prints well. `body` is HTML; `title` is text. */
export function page({ title, body }: { title: string; body: string }): string {
  const plotly = (): string => readFileSync(plotlyPath(), 'utf8').replace(/<(?=\/script|!--)/gi, '\\x3c');
  const scripts = body.includes(FIGURE) ? `<script>${plotly()}</script>\n<script>${ENLIVEN}</script>` : '';
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<link rel="icon" href="data:,">
<title>${escapeHtml(title)}</title>
<style>${PAGE_STYLE}</style>
</head>
<body>
<main>
${body}
</main>
${scripts}
</body>
</html>
`;
}
