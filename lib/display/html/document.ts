import { untitled } from '../drawing/paper.js';
import { plotlyFigure } from '../drawing/plotly.js';
import { escapeHtml, escapeLines } from '../escape.js';
import { drawingOf, type Caption, type Element, type PlacedFigure } from '../formats/elements.js';
import { fit } from '../layout/fit.js';
import { blockHtml } from '../show.js';
import { columnsHtml } from '../table.js';
import { liveFigure, page } from './page.js';
import { PAGE_NUMBERS } from './page-style.js';

const anchor = (heading: string): string => `section-${parseInt(heading)}`;

const caption = ({ number, title }: Caption, note = ''): string =>
  `<figcaption><strong>${escapeLines(`${number} ${title}${note && '.'}`.trim())}</strong> ${escapeLines(note)}</figcaption>`;

/** The pixels that a millimetre of the printed page takes on a screen. */
const ON_SCREEN = 5.2;

async function figureHtml(placed: PlacedFigure, interactive: boolean): Promise<string> {
  const { svg } = await drawingOf(placed);
  if (!interactive)
    return `<figure aria-label="${escapeHtml(placed.title)}">${svg}${caption(placed, placed.note)}</figure>`;
  const { data, layout } = untitled(placed.figure);
  const live = plotlyFigure(data, layout);
  fit(live, { width: Math.round(ON_SCREEN * placed.width) });
  return `<figure>${liveFigure(live, svg, placed.title)}${caption(placed, placed.note)}</figure>`;
}

async function elementHtml(element: Element, interactive: boolean): Promise<string> {
  switch (element.kind) {
    case 'title':
      return `<h1>${escapeLines(element.text)}</h1>`;
    case 'section':
      return `<h2 id="${anchor(element.text)}">${escapeLines(element.text)}</h2>`;
    case 'heading':
      return `<h3>${escapeLines(element.text)}</h3>`;
    case 'paragraph':
      return blockHtml(element.text);
    case 'answer':
    case 'note':
      return `<p class="${element.kind}">${escapeLines(element.text)}</p>`;
    case 'warning':
      return blockHtml({ warning: { kind: 'worded', text: element.text } });
    case 'code':
      return blockHtml({ preformatted: element.text });
    case 'table':
      return `<figure class="captioned">${caption(element)}${columnsHtml(element.columns)}</figure>`;
    case 'figures': {
      const figures = await Promise.all(element.figures.map((placed) => figureHtml(placed, interactive)));
      return `<div class="figures">${figures.join('\n')}</div>`;
    }
    case 'contents':
      return `<style>${PAGE_NUMBERS}</style><nav>${element.sections.map((one) => `<a href="#${anchor(one)}">${escapeLines(one)}</a>`).join(' · ')}</nav>`;
  }
}

/** A document as one HTML page that needs nothing else. */
export async function htmlOf(elements: Element[], title: string, interactive = false): Promise<string> {
  const parts: string[] = [];
  for (const element of elements) parts.push(await elementHtml(element, interactive));
  return page({ title, body: `<article>\n${parts.join('\n')}\n</article>` });
}
