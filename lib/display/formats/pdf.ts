import type { Content, ContentTable, ContentText, StyleDictionary } from 'pdfmake/interfaces.js';
import { checkGlyphs } from '../drawing/font.js';
import { POINTS_PER_MM, TEXT_WIDTH } from '../drawing/paper.js';
import { bodyOf, CELL_PADDING, fitColumns, isKeptWhole, TABLE_FONT, type SizedColumn } from './columns.js';
import { drawingOf, GUTTER, type Caption, type Element, type PlacedFigure, type TableElement } from './elements.js';
import { pdfFile, vectors } from './pdf-file.js';

const MARGIN = 18 * POINTS_PER_MM;

const STYLES: StyleDictionary = {
  title: { fontSize: 16, bold: true, margin: [0, 0, 0, 2] },
  section: { fontSize: 13, bold: true, margin: [0, 14, 0, 4] },
  heading: { fontSize: 10.5, bold: true, margin: [0, 6, 0, 2] },
  paragraph: { margin: [0, 0, 0, 4] },
  answer: { bold: true, margin: [0, 0, 0, 4] },
  note: { fontSize: TABLE_FONT, margin: [0, 0, 0, 3] },
  code: { fontSize: TABLE_FONT, preserveLeadingSpaces: true, margin: [8, 2, 0, 6] },
};

const ROOM = TEXT_WIDTH * POINTS_PER_MM;

const caption = ({ number, title }: Caption, note = ''): ContentText => ({
  text: [{ text: `${number} ${title}${note && '.'}`.trim(), bold: true }, note && ` ${note}`],
  fontSize: TABLE_FONT,
  margin: [0, 3, 0, 3],
});

function grid(columns: SizedColumn[]): ContentTable {
  const cell = (text: string, k: number): ContentText => ({ text, alignment: columns[k].isNumeric ? 'right' : 'left' });
  const headings = columns.map(({ label }, k) => ({ ...cell(label, k), bold: true }));
  const body = [headings, ...bodyOf(columns, cell)];
  const widths = columns.map(({ width }) => width - 2 * CELL_PADDING);
  const rules = [0, 1, body.length];
  return {
    table: { widths, body, headerRows: 1, keepWithHeaderRows: 1, dontBreakRows: true },
    layout: {
      hLineWidth: (line) => (rules.includes(line) ? (line === 1 ? 0.4 : 0.8) : 0),
      vLineWidth: () => 0,
      paddingLeft: () => CELL_PADDING,
      paddingRight: () => CELL_PADDING,
      paddingTop: () => 1.5,
      paddingBottom: () => 1,
    },
    fontSize: TABLE_FONT,
    lineHeight: 1.05,
    margin: [0, 0, 0, 5],
  };
}

const table = (element: TableElement): Content[] =>
  fitColumns(element.columns, ROOM).map((part, k) => ({
    stack: [{ ...caption(k === 0 ? element : { ...element, title: '(continued)' }), headlineLevel: 1 }, grid(part)],
    unbreakable: isKeptWhole(part),
    margin: [0, 2, 0, 0],
  }));

async function figure(placed: PlacedFigure): Promise<Content> {
  const drawing = await drawingOf(placed);
  checkGlyphs(drawing.svg, '.html or .docx');
  return { stack: [vectors(drawing), caption(placed, placed.note)] };
}

const warning = (text: string): Content => ({
  table: {
    widths: ['*'],
    body: [[{ text: [{ text: 'Warning: ', bold: true }, text], fillColor: '#fcf0e6' }]],
    dontBreakRows: true,
  },
  layout: {
    hLineWidth: () => 0,
    vLineWidth: (line) => (line === 0 ? 2.5 : 0),
    vLineColor: '#d55e00',
    paddingLeft: () => 6,
  },
  fontSize: TABLE_FONT,
  margin: [0, 1, 0, 3],
});

async function contentOf(element: Element): Promise<Content> {
  switch (element.kind) {
    case 'table':
      return table(element);
    case 'figures': {
      const columns = await Promise.all(element.figures.map(figure));
      return { stack: [{ columns, columnGap: GUTTER * POINTS_PER_MM }], unbreakable: true, margin: [0, 4, 0, 4] };
    }
    case 'contents':
      return { toc: { title: { text: 'Contents', style: 'heading' } }, pageBreak: 'before' };
    case 'warning':
      return warning(element.text);
    case 'section':
      return { text: element.text, style: 'section', tocItem: true, outline: true, headlineLevel: 1 };
    default:
      return { text: element.text, style: element.kind };
  }
}

/** Whether it surely fits a page. What cannot be broken, and does not, would be cut off. */
function isShort(element: Element): boolean {
  if (element.kind === 'table') return isKeptWhole(element.columns) && fitColumns(element.columns, ROOM).length === 1;
  if (element.kind === 'contents') return false;
  return element.kind === 'figures' || (element.text.length < 4000 && element.text.split('\n').length < 40);
}

/** A4 pages, numbered. */
export async function pdfOf(elements: Element[], title: string): Promise<Buffer> {
  const content: Content[] = [];
  let headings: Content[] = [];
  for (const element of elements) {
    const own = await contentOf(element);
    if (element.kind === 'section' || element.kind === 'heading') headings.push(own);
    else {
      // A heading never ends a page.
      content.push(
        ...(headings.length > 0 && isShort(element)
          ? [{ stack: [...headings, own], unbreakable: true }]
          : [...headings, own]),
      );
      headings = [];
    }
  }
  content.push(...headings);
  checkGlyphs(JSON.stringify(content), '.html or .docx');
  return pdfFile({
    content,
    info: { title },
    language: 'en',
    pageSize: 'A4',
    pageMargins: [MARGIN, 42, MARGIN, 48],
    styles: STYLES,
    defaultStyle: { fontSize: 9.5, lineHeight: 1.12, color: '#111111' },
    footer: (page, pages) => ({ text: `Page ${page} of ${pages}`, alignment: 'center', fontSize: 8, marginTop: 12 }),
    // Nor do the headings and caption of a long table.
    pageBreakBefore: ({ headlineLevel, startPosition }) => headlineLevel === 1 && startPosition.verticalRatio > 0.87,
  });
}
