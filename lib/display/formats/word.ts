// docx is slow to load, so import this file only when a Word file is wanted.
import { Document, Footer, ImageRun, Packer, PageNumber, Paragraph, Table, TableCell, TableRow, TextRun } from 'docx';
import type { IParagraphOptions, IParagraphStyleOptions, IStylesOptions } from 'docx';
import { missingGlyphs } from '../drawing/font.js';
import { pngOf } from '../drawing/png.js';
import { POINTS_PER_MM, TEXT_WIDTH } from '../drawing/paper.js';
import { bodyOf, CELL_PADDING, fitColumns, isKeptWhole, TABLE_FONT, type SizedColumn } from './columns.js';
import { drawingOf, GUTTER, type Caption, type Element, type PlacedFigure, type TextElement } from './elements.js';

const DPI = 220;

/** Word measures in twentieths of a point, and type in half points. */
const twips = (points: number): number => Math.round(20 * points);
const SMALL = { size: 2 * TABLE_FONT };

const spaced = (before: number, after: number) => ({ spacing: { before: twips(before), after: twips(after) } });
const headline = (points: number, before: number) => ({
  run: { size: 2 * points, bold: true, color: '000000' },
  paragraph: { ...spaced(before, 3), keepNext: true },
});
const style = (id: string, rest: Partial<IParagraphStyleOptions>) => ({ id, name: id, basedOn: 'Normal', ...rest });

const STYLES: IStylesOptions = {
  default: {
    document: { run: { font: 'Arial', size: 19, language: { value: 'en-GB' } } },
    title: headline(16, 0),
    heading1: headline(13, 14),
    heading2: headline(10.5, 6),
  },
  paragraphStyles: [
    { id: 'Normal', name: 'Normal', paragraph: spaced(0, 4) },
    style('Answer', { run: { bold: true } }),
    style('Caption', { run: SMALL, paragraph: { ...spaced(5, 3), keepLines: true } }),
    style('Note', { run: SMALL, paragraph: spaced(3, 2) }),
    style('Cell', { run: SMALL, paragraph: spaced(1.5, 1) }),
    style('Code', { run: { font: 'Courier New', size: 16 } }),
    style('Warning', { run: SMALL, paragraph: { ...spaced(3, 3), keepLines: true, indent: { left: twips(6) } } }),
  ],
};

const PARAGRAPHS: Record<TextElement['kind'], IParagraphOptions> = {
  title: { heading: 'Title' },
  section: { heading: 'Heading1' },
  heading: { heading: 'Heading2' },
  paragraph: { style: 'Normal' },
  answer: { style: 'Answer' },
  note: { style: 'Note' },
  code: { style: 'Code' },
  warning: {
    style: 'Warning',
    shading: { type: 'clear', fill: 'FCF0E6' },
    border: { left: { style: 'single', size: 18, color: 'D55E00', space: 4 } },
  },
};

const runs = (text: string, bold?: boolean): TextRun[] =>
  text.split('\n').map((line, k) => new TextRun({ text: line, bold, break: k > 0 ? 1 : undefined }));

const NONE = { style: 'none', size: 0 } as const;
const NO_RULES = { top: NONE, bottom: NONE, left: NONE, right: NONE, insideHorizontal: NONE, insideVertical: NONE };
const rule = (points: number) => ({ style: 'single', size: 8 * points, color: '000000' }) as const;

const caption = ({ number, title }: Caption, note: string, keepNext: boolean): Paragraph =>
  new Paragraph({
    style: 'Caption',
    keepNext,
    children: [...runs(`${number} ${title}${note && '. '}`.trimStart(), true), ...runs(note)],
  });

function grid(columns: SizedColumn[]): Table {
  const lines = [columns.map(({ label }) => label), ...bodyOf(columns, String)];
  const columnWidths = columns.map(({ width }) => twips(width));
  const rows = lines.map((line, r) => {
    const keepNext = r === 0 || (isKeptWhole(columns) && r < lines.length - 1);
    const children = line.map((text, k) => {
      const alignment = columns[k].isNumeric ? 'right' : 'left';
      return new TableCell({
        children: [new Paragraph({ style: 'Cell', alignment, keepNext, children: runs(text, r === 0) })],
        width: { size: columnWidths[k], type: 'dxa' },
        ...(r === 0 && { verticalAlign: 'bottom', borders: { top: rule(1), bottom: rule(0.5) } }),
      });
    });
    return new TableRow({ children, cantSplit: true, ...(r === 0 && { tableHeader: true }) });
  });
  return new Table({
    rows,
    columnWidths,
    width: { size: columnWidths.reduce((a, b) => a + b), type: 'dxa' },
    layout: 'fixed',
    borders: { ...NO_RULES, top: rule(1), bottom: rule(1) },
    margins: { left: twips(CELL_PADDING), right: twips(CELL_PADDING) },
  });
}

async function figure(placed: PlacedFigure): Promise<Paragraph[]> {
  const { svg, width, height } = await drawingOf(placed);
  const png = { type: 'png', data: await pngOf(svg, (DPI * width) / 25.4, DPI) } as const;
  const image = new ImageRun({
    // Word draws an SVG with its own fonts, which have the letters that ours lacks.
    ...(missingGlyphs(svg).length > 0 ? { type: 'svg', data: Buffer.from(svg), fallback: png } : png),
    transformation: { width: (96 * width) / 25.4, height: (96 * height) / 25.4 },
    altText: { name: placed.number, title: placed.title, description: placed.title },
  });
  return [new Paragraph({ children: [image], keepNext: true, ...spaced(6, 0) }), caption(placed, placed.note, false)];
}

async function sideBySide(figures: PlacedFigure[]): Promise<Table> {
  const columnWidths = figures.map(({ width }, k) =>
    twips((width + (k < figures.length - 1 ? GUTTER : 0)) * POINTS_PER_MM),
  );
  const children: TableCell[] = [];
  for (const [k, placed] of figures.entries()) {
    const margins = { left: 0, right: columnWidths[k] - twips(placed.width * POINTS_PER_MM) };
    children.push(
      new TableCell({ children: await figure(placed), margins, width: { size: columnWidths[k], type: 'dxa' } }),
    );
  }
  const width = { size: twips(TEXT_WIDTH * POINTS_PER_MM), type: 'dxa' } as const;
  return new Table({
    rows: [new TableRow({ children, cantSplit: true })],
    columnWidths,
    width,
    layout: 'fixed',
    borders: NO_RULES,
  });
}

async function partsOf(element: Element): Promise<(Paragraph | Table)[]> {
  switch (element.kind) {
    case 'table':
      return fitColumns(element.columns, TEXT_WIDTH * POINTS_PER_MM).flatMap((part, k) => [
        caption(k === 0 ? element : { ...element, title: '(continued)' }, '', true),
        grid(part),
      ]);
    case 'figures':
      return element.figures.length > 1 ? [await sideBySide(element.figures)] : figure(element.figures[0]);
    case 'contents':
      return [
        new Paragraph({ ...PARAGRAPHS.heading, text: 'Contents', pageBreakBefore: true }),
        new Paragraph({ ...PARAGRAPHS.paragraph, children: runs(element.sections.join('\n')) }),
      ];
    default: {
      const label = element.kind === 'warning' ? runs('Warning: ', true) : [];
      return [new Paragraph({ ...PARAGRAPHS[element.kind], children: [...label, ...runs(element.text)] })];
    }
  }
}

/** A4 pages, numbered, with text and tables that can be edited. */
export async function wordOf(elements: Element[], title: string): Promise<Buffer> {
  const children: (Paragraph | Table)[] = [];
  for (const element of elements) children.push(...(await partsOf(element)));
  const number = new TextRun({ children: ['Page ', PageNumber.CURRENT, ' of ', PageNumber.TOTAL_PAGES] });
  const footers = {
    default: new Footer({ children: [new Paragraph({ style: 'Note', alignment: 'center', children: [number] })] }),
  };
  const side = twips(18 * POINTS_PER_MM);
  const page = { margin: { left: side, right: side, top: twips(42), bottom: twips(48), footer: twips(24) } };
  const sections = [{ properties: { page }, footers, children }];
  return Packer.toBuffer(new Document({ title, creator: 'bmzdp', lastModifiedBy: 'bmzdp', styles: STYLES, sections }));
}
