// How wide a table's columns are on paper. No format wraps a table that is too wide: each would cut it off.
import { sum } from '../../math/statistics.js';
import { textWidth } from '../drawing/font.js';
import type { LaidColumn } from '../table.js';

/** In points. */
export const TABLE_FONT = 8.5;
export const CELL_PADDING = 4;

export interface SizedColumn extends LaidColumn {
  /** In points, with the padding. */
  width: number;
}

/** Headings are bold, and so a little wider. */
const BOLD = 1.1;

/** The width of a column's longest word, or number with its interval; and of its longest cell. */
function needs({ label, cells, isNumeric }: LaidColumn, room: number): { least: number; most: number } {
  const widest = (texts: string[], scale = 1): number =>
    texts.reduce((most, text) => Math.max(most, scale * textWidth(text, TABLE_FONT)), 0) + 2 * CELL_PADDING + 1;
  const words = (text: string): string[] => text.split(/[ \n]/);
  const unbroken = Math.max(widest(words(label), BOLD), widest(isNumeric ? cells : cells.flatMap(words)));
  const most = Math.max(widest([label], BOLD), widest(cells));
  return { least: Math.min(Math.max(unbroken, Math.min(widest(cells), 0.16 * room)), 0.45 * room), most };
}

/** The table in as many parts as it takes to fit `room` points. Each part repeats the first column. */
export function fitColumns(columns: LaidColumn[], room: number): SizedColumn[][] {
  const [first, ...others] = columns.map((column) => ({ ...column, ...needs(column, room) }));
  const parts = [[first]];
  for (const column of others) {
    if (sum(parts.at(-1)!.map(({ least }) => least)) + column.least > room) parts.push([first]);
    parts.at(-1)!.push(column);
  }
  return parts.map((part) => {
    const [least, most] = [sum(part.map((one) => one.least)), sum(part.map((one) => one.most))];
    const share = most <= room ? 1 : (room - least) / (most - least);
    return part.map(({ least, most, ...column }) => ({ ...column, width: least + share * (most - least) }));
  });
}

/** A table's cells, row by row, without its headings. */
export const bodyOf = <Cell>(columns: LaidColumn[], cell: (text: string, k: number) => Cell): Cell[][] =>
  columns[0].cells.map((_, row) => columns.map(({ cells }, k) => cell(cells[row], k)));
