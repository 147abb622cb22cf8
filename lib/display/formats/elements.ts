// A document in the order of reading, with its sections, tables and figures numbered. Every format sets these.
import { withIds } from '../../base/warning.js';
import { inParts } from '../charts/parts.js';
import { keysOf } from '../csv.js';
import type { DocumentBlock, DocumentTree } from '../document.js';
import { MM_PER_PIXEL, onPaper, TEXT_WIDTH, type Drawing } from '../drawing/paper.js';
import { printable } from '../escape.js';
import { Figure } from '../figure.js';
import { layOut, type Column, type LaidColumn, type Table } from '../table.js';
import { headingOf } from './headings.js';

/** "Table 2." and its title. Either may be empty. */
export interface Caption {
  number: string;
  title: string;
}

export interface PlacedFigure extends Caption {
  figure: Figure;
  /** How to read it. */
  note: string;
  /** In millimetres. */
  width: number;
}

export interface TextElement {
  kind: 'title' | 'section' | 'heading' | 'paragraph' | 'answer' | 'note' | 'warning' | 'code';
  text: string;
}

export interface TableElement extends Caption {
  kind: 'table';
  columns: LaidColumn[];
}

export type Element =
  | TextElement
  | TableElement
  /** Side by side. */
  | { kind: 'figures'; figures: PlacedFigure[] }
  /** It starts a new page. */
  | { kind: 'contents'; sections: string[] };

/** Between figures that stand side by side, and the tallest that leaves room for a caption; in millimetres. */
export const [GUTTER, TALLEST] = [4, 215];

/** A figure as a document sets it: its title is in its caption, and one too tall for a page is reduced. */
export async function drawingOf({ figure, width }: PlacedFigure): Promise<Drawing> {
  const drawing = await onPaper(figure, { width, untitled: true });
  const scale = Math.min(1, TALLEST / drawing.height);
  return { ...drawing, width: scale * drawing.width, height: scale * drawing.height };
}

const text = (kind: TextElement['kind'], words: string): TextElement => ({ kind, text: printable(words).normalize() });

const has = <Key extends string>(block: unknown, key: Key): block is Record<Key, unknown> =>
  typeof block === 'object' && key in block!;

const isNumber = (cell: string): boolean => /^$|^NA$|^[-−<>]?[\d∞][\d\s.,;%()∞e+−-]*( to .*)?$/.test(cell);

function tableOf(table: Table, caption: Caption): Element[] {
  const shown: readonly Column[] = table.columns ?? keysOf(table.rows).map((key) => ({ key }));
  const { laid, footer } = layOut({ ...table, columns: shown.map((one) => ({ label: headingOf(one.key), ...one })) });
  const columns = laid.map(({ label, cells, isNumeric }, k) => ({
    label: printable(label).normalize(),
    cells: cells.map((cell) => printable(cell).normalize()),
    isNumeric: isNumeric || (k > 0 && cells.every(isNumber)),
  }));
  const whole: Element[] =
    columns.length > 0 ? [{ kind: 'table', ...caption, columns }] : [text('heading', caption.title)];
  return footer ? [...whole, text('note', footer)] : whole;
}

/** Figures side by side, or one in as many parts as it needs; and then their warnings. */
function figuresOf(row: Figure[], number: () => string): Element[] {
  const width = (TEXT_WIDTH - GUTTER * (row.length - 1)) / row.length;
  const figures = row.map((figure) => {
    const [title, note] = [figure.title, figure.caption].map((words) => printable(words).normalize());
    return { number: number(), title, note, figure, width };
  });
  const parts = (whole: PlacedFigure): PlacedFigure[][] =>
    inParts(whole.figure, TALLEST / MM_PER_PIXEL).map((figure, k) => [
      { ...whole, figure, ...(k > 0 && { title: '(continued)', note: '' }) },
    ]);
  return [
    ...(row.length > 1 ? [figures] : parts(figures[0])).map((figures): Element => ({ kind: 'figures', figures })),
    ...row.flatMap(({ warnings }) => warnings.map((words) => text('warning', words))),
  ];
}

/** A heading with only warnings between it and a table is that table's title. What follows a table notes on it. */
export function elementsOf(
  blocks: readonly DocumentBlock[],
  number: (noun: 'Table' | 'Figure') => string = () => '',
): Element[] {
  const elements: Element[] = [];
  const rest = [...blocks];
  let isUnderTable = false;
  for (let block = rest.shift(); block !== undefined; block = rest.shift()) {
    const next = rest.findIndex((one) => !has(one, 'warning'));
    const isCaption = has(block, 'heading') && has(rest[next], 'rows');
    if (typeof block === 'string') elements.push(text(isUnderTable ? 'note' : 'paragraph', block));
    else if (block instanceof Figure || 'beside' in block) {
      elements.push(...figuresOf(block instanceof Figure ? [block] : block.beside, () => number('Figure')));
    } else if ('warning' in block) elements.push(text('warning', withIds(block.warning)));
    else if ('answer' in block) elements.push(text('answer', block.answer));
    else if ('preformatted' in block) elements.push(text('code', block.preformatted));
    else if ('rows' in block) elements.push(...tableOf(block, { number: number('Table'), title: '' }));
    else if (!isCaption) elements.push(text('heading', block.heading));
    else {
      const caption = { number: number('Table'), title: printable(block.heading).normalize() };
      elements.push(...tableOf(rest.splice(next, 1)[0] as Table, caption));
    }
    if (typeof block !== 'string' && !has(block, 'warning')) isUnderTable = isCaption || has(block, 'rows');
  }
  return elements;
}

export function documentElements({ title, lead, sections }: DocumentTree): Element[] {
  const counts = { Table: 0, Figure: 0 };
  const number = (noun: keyof typeof counts): string => `${noun} ${++counts[noun]}.`;
  const headings = sections.map(({ heading }, k) => text('section', `${k + 1}. ${heading}`));
  return [
    text('title', title),
    ...elementsOf(lead, number),
    { kind: 'contents', sections: headings.map((heading) => heading.text) },
    ...sections.flatMap(({ blocks }, k) => [headings[k], ...elementsOf(blocks, number)]),
  ];
}
