import Papa from 'papaparse';
import { listSome, plural } from '../../base/format.js';
import { InputError } from '../../base/input-error.js';
import { warning } from '../../base/warning.js';
import { checkTableSize } from '../limits.js';
import { toCell, type SourceCell, type SourceTable } from './source-table.js';
import { findHeader, HEAD_ROWS, TableBuilder, type Reading } from './grid.js';

const DELIMITERS = [',', ';', '\t', '|', ' '];

/** Takes off Excel's ="007", quotes after a space, and the apostrophe that keeps text from being a formula. */
function cellOf(text: string): SourceCell {
  const cell = toCell(text);
  if (typeof cell !== 'string' || !(cell[0] === '"' || cell[0] === '=' || cell[0] === "'")) return cell;
  const quoted = (text[0] === '"' ? null : /^=?"([^"]*)"$/.exec(cell))?.[1];
  return quoted === undefined ? cell.replace(/^'(?=[=+\-@])/, '') : toCell(quoted);
}

/** Columns that are lined up with spaces have no empty cells. */
const cellsOf = (row: string[], delimiter: string): SourceCell[] =>
  (delimiter === ' ' ? row.filter(Boolean) : row).map(cellOf);

/** A file written twice in text mode ends its lines with CR CR LF, and DOS ends a file with Ctrl-Z. */
function withPlainLineEnds(raw: string): string {
  const text = raw.replace(/\r{1,2}\n|[\r\u2028\u0085]/g, '\n');
  return text.trimEnd().endsWith('\x1a') ? text.slice(0, text.lastIndexOf('\x1a')) : text;
}

/** A title is prose: a quotation mark in it must not open a cell that swallows the header. */
function withPlainTitle(text: string, expected: string[]): string {
  const lines = text.slice(0, 1 << 16).split('\n', HEAD_ROWS);
  const names = expected.map((name) => name.toLowerCase());
  const header = lines.findIndex((line) => names.every((name) => line.toLowerCase().includes(name)));
  const title = lines.slice(0, Math.max(0, header)).join('\n');
  return Papa.parse(title, { delimiter: ',' }).errors.length === 0
    ? text
    : title.replaceAll('"', "'") + text.slice(title.length);
}

export function countOf(text: string, character: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}

/** The delimiter under which the best header appears, and the rows at the top under it. */
function sniff(text: string, expected: string[]): { delimiter: string; index: number; head: SourceCell[][] } {
  const candidates = DELIMITERS.map((delimiter) => {
    const config = { delimiter, newline: '\n', preview: HEAD_ROWS, fastMode: false } as const;
    const head = Papa.parse<string[]>(text.slice(0, 1 << 20), config).data.map((row) => cellsOf(row, delimiter));
    const { index, matches, width } = findHeader(head, expected);
    const fitting = head.filter((row) => row.length === head[index]?.length).length;
    // Spaces also pad other delimiters and fill titles, so they count only when nothing else will do.
    const score = delimiter === ' ' ? +(matches > 1) / 2 : width < 2 ? 0 : 1000 * matches + fitting;
    return { delimiter, index, head, score };
  });
  return candidates.reduce((best, candidate) => (candidate.score > best.score ? candidate : best));
}

export function tableOfDelimited(source: string, raw: string, { expected, warn }: Reading): SourceTable {
  const text = withPlainTitle(withPlainLineEnds(raw), expected.slice(0, 2));
  const { delimiter, index, head } = sniff(text, expected);
  if (index < 0) throw new InputError(`${source} is empty. It needs a header with the columns' names, and rows.`);
  const lines = countOf(text, '\n');
  checkTableSize(source, lines - index - 1, Math.max(lines + countOf(text, delimiter), lines * head[index].length));

  // R's write.table gives the row names no header cell, so that every row is one cell longer than the header.
  const body = head.slice(index + 1, head.length < HEAD_ROWS ? undefined : -1).filter((row) => row.length > 1);
  const rowNames =
    body.every((row) => row.length === head[index].length + 1) &&
    body.some((row) => row.at(-1) !== null) &&
    new Set(body.map((row) => row[0])).size === body.length &&
    (delimiter !== ',' || /\n"[^\n]*\s*$/.test(text.slice(-(1 << 16))));
  if (rowNames)
    warn(
      warning(
        'rowNames',
        `${source}: each row has one cell more than the header, so the first is taken for R's row name.`,
      ),
    );
  const header = rowNames ? [null, ...head[index]] : head[index];
  const named = header.findLastIndex((name) => name !== null) + 1;

  const builder = new TableBuilder(source, 'line', header);
  const short: number[] = [];
  let [row, nextLine, cursor] = [0, 1, 0];
  Papa.parse<string[]>(text, {
    delimiter,
    newline: '\n',
    fastMode: false,
    step({ data, errors, meta }) {
      const line = nextLine;
      nextLine += countOf(text.slice(cursor, (cursor = meta.cursor)), '\n');
      if (row++ <= index) return;
      if (errors.length > 0)
        throw new InputError(
          `${source}: the quotation marks at line ${line} do not pair up. ` +
            'Close the quoted cell, and double any quotation mark inside it.',
        );
      const cells = cellsOf(data, delimiter);
      if (cells.length > header.length && cells.slice(header.length).some((cell) => cell !== null))
        throw new InputError(
          `${source}: line ${line} has ${cells.length} cells, but the header has ${header.length}. ` +
            `Put quotation marks round any cell that holds ${delimiter === '\t' ? 'a tab' : `"${delimiter}"`}.`,
        );
      if (cells.length < named && cells.slice(1).some((cell) => cell !== null)) short.push(line);
      builder.add(cells, line);
    },
  });
  if (short.length > 0)
    warn(
      warning(
        'shortLines',
        `${source}: the last columns are taken as missing on ${plural(short.length, 'line')} with fewer cells than ` +
          `the header (${listSome(short)}). Check that no cell was left out in the middle.`,
      ),
    );
  return { ...builder.finish(warn), delimiter };
}
