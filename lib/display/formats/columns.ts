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

/** The widths at which a column breaks no word and no number, has each cell on one line, and its heading too. */
function needs({ label, cells, isNumeric }: LaidColumn, room: number): { least: number; steps: number[] } {
  const widest = (texts: string[], scale = 1): number =>
    texts.reduce((most, text) => Math.max(most, scale * textWidth(text, TABLE_FONT)), 0) + 2 * CELL_PADDING + 1;
  const words = (text: string): string[] => text.split(/[ \n]/);
  const unbroken = Math.max(widest(words(label), BOLD), widest(isNumeric ? cells : cells.flatMap(words)));
  const [ofCells, ofLabel] = [widest(cells), widest([label], BOLD)];
  const least = Math.min(Math.max(unbroken, Math.min(ofCells, 0.16 * room)), 0.45 * room);
  return { least, steps: [Math.max(ofCells, ofLabel / 2), ofLabel] };
}

/** Widens the columns towards what they want by equal amounts, so that those which lack least are whole first. */
function widened(widths: number[], wanted: number[], room: number): number[] {
  const lacks = widths.map((width, k) => Math.max(0, wanted[k] - width));
  let spare = room - sum(widths);
  const order = [...lacks.keys()].sort((a, b) => lacks[a] - lacks[b]);
  const result = [...widths];
  for (const [done, k] of order.entries()) {
    const gain = Math.min(lacks[k], spare / (order.length - done));
    result[k] += gain;
    spare -= gain;
  }
  return result;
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
    const widths = [0, 1].reduce(
      (before, step) =>
        widened(
          before,
          part.map(({ steps }) => steps[step]),
          room,
        ),
      part.map(({ least }) => least),
    );
    return part.map(({ label, cells, isNumeric }, k) => ({
      label,
      cells,
      isNumeric,
      width: Math.floor(100 * widths[k]) / 100,
    }));
  });
}

/** A table of more rows, or of much text, may run over a page. */
export const isKeptWhole = (columns: LaidColumn[]): boolean =>
  columns[0].cells.length <= 18 && columns.every(({ cells }) => cells.join('').length < 800);

/** A table's cells, row by row, without its headings. */
export const bodyOf = <Cell>(columns: LaidColumn[], cell: (text: string, k: number) => Cell): Cell[][] =>
  columns[0].cells.map((_, row) => columns.map(({ cells }, k) => cell(cells[row], k)));
