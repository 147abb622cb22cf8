import { listSome } from '../../base/format.js';
import { warning } from '../../base/warning.js';
import { checkLimit, checkTableSize, LIMITS } from '../limits.js';
import { quote } from '../names.js';
import type { Columns } from '../options.js';
import { toCell, type SourceCell, type SourceTable, type Warn } from './source-table.js';

/** What the reader of any format is told. */
export interface Reading extends Pick<Columns, 'encoding' | 'sheet'> {
  /** Column names that mark the header. */
  expected: string[];
  warn: Warn;
}

/** How far down the header may stand. */
export const HEAD_ROWS = 100;

const filled = (cells: SourceCell[]): number => cells.reduce<number>((count, cell) => count + +(cell !== null), 0);

/** The header is the first row with the most expected names, or with none, the first that is about full. */
export function findHeader(
  head: SourceCell[][],
  expected: string[],
): { index: number; matches: number; width: number } {
  const wanted = new Set(expected.map((name) => name.trim().toLowerCase()));
  const matches = head.map((cells) => {
    const names = new Set(cells.map((cell) => String(cell).toLowerCase()));
    const found = [...wanted].filter((name) => names.has(name)).length;
    // One such word among numbers, as in "7, 30, Death", is data.
    const isData = found === 1 && [...names].some((name) => /^\d[\d\W]*$/.test(name));
    return filled(cells) < 2 || isData ? 0 : found;
  });
  const most = Math.max(0, ...matches);
  const widest = Math.max(0, ...head.map(filled));
  const index = most > 0 ? matches.indexOf(most) : head.findIndex((cells) => filled(cells) > widest / 2);
  return { index, matches: most, width: index < 0 ? 0 : filled(head[index]) };
}

function isEmptyOrHeader(cells: SourceCell[], header: SourceCell[]): boolean {
  let [empty, repeated] = [true, true];
  for (let i = 0; i < header.length && (empty || repeated); i++) {
    empty &&= header[i] === null || (cells[i] ?? null) === null;
    repeated &&= header[i] === (cells[i] ?? null);
  }
  return empty || repeated;
}

/** Collects the rows under a header. Unnamed columns, empty rows, repeats of the header and a footer are left out. */
export class TableBuilder {
  readonly #header: SourceCell[];
  readonly #width: number;
  readonly #columns: SourceCell[][];
  readonly #numbers: number[] = [];
  /** Rows under the header with no digit in them, and so no time: units, or the columns' labels. */
  readonly #wordy: number[] = [];

  constructor(
    readonly source: string,
    readonly noun: 'line' | 'row',
    header: SourceCell[],
    /** The most rows to come, if that is known. Growing the columns would leave much garbage. */
    room = 0,
  ) {
    checkLimit(source, header.length, LIMITS.columns, 'columns');
    this.#header = header;
    this.#width = filled(header);
    this.#columns = header.map((name) => new Array<SourceCell>(name === null ? 0 : room));
  }

  /** `cells` may have holes, and is not kept. */
  add(cells: SourceCell[], number: number): void {
    const header = this.#header;
    if (isEmptyOrHeader(cells, header)) return;
    if (this.#numbers.length === 0 && !cells.some((cell) => cell instanceof Date || /\d/.test(String(cell))))
      return void this.#wordy.push(number);
    const rows = this.#numbers.push(number);
    if (rows % 1024 === 0) checkTableSize(this.source, rows, rows * this.#width);
    for (let i = 0; i < header.length; i++) if (header[i] !== null) this.#columns[i][rows - 1] = cells[i] ?? null;
  }

  /** The table, and the numbers of the rows that were its footer. */
  finish(warn: Warn): SourceTable & { footers: number[] } {
    const { source, noun } = this;
    const numbers = this.#numbers;
    const columns = this.#columns.filter((_, i) => this.#header[i] !== null);
    for (const column of columns) column.length = numbers.length;
    if (this.#wordy.length > 0 && numbers.length > 0)
      warn(
        warning(
          'labelRows',
          `${source}: ${noun} ${listSome(this.#wordy)} holds no numbers, so it is taken for labels and left out.`,
        ),
      );
    const footers: number[] = [];
    while (numbers.length > 1 && columns.length > 1) {
      const cells = columns.map((column) => column.at(-1)!).filter((cell) => cell !== null);
      const [first] = cells;
      const note =
        cells.length <= Math.max(1, columns.length / 3) &&
        /\p{L}\S* \S+ |\p{L}: |^[#*`=_-]\D|^end\b/iu.test(String(first));
      if (typeof first !== 'string' || !(note || /^(grand )?(totals?|sum):?$/i.test(first))) break;
      footers.push(numbers.pop()!);
      const quotation = { identifying: ` (${quote(first)})` };
      warn(
        warning('footer', `${source}: ${noun} ${footers.at(-1)}`, quotation, ' is taken for a footer, and left out.'),
      );
      for (const column of columns) column.pop();
    }
    const names = this.#header.filter((name) => name !== null).map(String);
    return { source, names, columns, footers, length: numbers.length, place: (row) => `${noun} ${numbers[row]}` };
  }
}

export const headOf = (grid: unknown[][]): SourceCell[][] =>
  grid.slice(0, HEAD_ROWS).map((row) => Array.from(row ?? [], toCell));

export function tableOfGrid(source: string, grid: unknown[][], { expected, warn }: Reading): SourceTable {
  checkLimit(source, grid.length - HEAD_ROWS, LIMITS.rows, 'rows');
  const head = headOf(grid);
  const { index } = findHeader(head, expected);
  const builder = new TableBuilder(source, 'row', head[index] ?? []);
  for (let row = index + 1; row < grid.length; row++) builder.add(Array.from(grid[row] ?? [], toCell), row + 1);
  return builder.finish(warn);
}
