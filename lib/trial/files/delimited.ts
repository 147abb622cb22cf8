import { listSome, plural } from '../../base/format.js';
import { InputError } from '../../base/input-error.js';
import { warning } from '../../base/warning.js';
import { checkLimit, checkTableSize, LIMITS } from '../limits.js';
import { quote } from '../names.js';
import { WORD_NA, type SourceCell, type SourceTable } from './source-table.js';
import { findHeader, HEAD_ROWS, TableBuilder, type Reading } from './grid.js';
import { TextCells } from './text-cells.js';
import { countOf, TextRows } from './text-rows.js';
import { settleWordNa } from './word-na.js';

const DELIMITERS = [',', ';', '\t', '|', ' '];

/**
 * A file written twice in text mode ends its lines with CR CR LF, and DOS ends a file with Ctrl-Z. Unicode's own line
 * ends count only in a file with no others: elsewhere they were pasted into a cell.
 */
function withPlainLineEnds(raw: string): string {
  let text = raw;
  if (!/[\r\n]/.test(raw.trim())) text = raw.replace(/[\r\u2028\u2029\u0085]/g, '\n');
  else if (raw.includes('\r')) text = raw.replace(/\r{1,2}\n|\r/g, '\n');
  return text.trimEnd().endsWith('\x1a') ? text.slice(0, text.lastIndexOf('\x1a')) : text;
}

/** A title is prose: a quotation mark in it must not open a cell that swallows the header. */
function withPlainTitle(text: string, expected: string[]): string {
  const lines = text.slice(0, 1 << 16).split('\n', HEAD_ROWS);
  const names = expected.map((name) => name.toLowerCase());
  const header = lines.findIndex((line) => names.every((name) => line.toLowerCase().includes(name)));
  const title = lines.slice(0, Math.max(0, header)).join('\n');
  const rows = new TextRows(title, ',');
  while (rows.advance()) if (!rows.paired) return title.replaceAll('"', "'") + text.slice(title.length);
  return text;
}

/** The delimiter under which the best header appears, and the rows at the top under it. */
function sniff(text: string, expected: string[]): { delimiter: string; index: number; head: SourceCell[][] } {
  const reader = new TextCells();
  const candidates = DELIMITERS.map((delimiter) => {
    const rows = new TextRows(text.slice(0, 1 << 20), delimiter);
    const head: SourceCell[][] = [];
    while (head.length < HEAD_ROWS && rows.advance()) head.push(rows.cells.map((cell) => reader.read(cell)));
    const { index, matches, width } = findHeader(head, expected);
    const fitting = head.filter((row) => row.length === head[index]?.length).length;
    // Spaces also pad other delimiters and fill titles, so they count only when nothing else will do.
    const score = delimiter === ' ' ? +(matches > 1) / 2 : width < 2 ? 0 : 1000 * matches + fitting;
    return { delimiter, index, head, score };
  });
  return candidates.reduce((best, candidate) => (candidate.score > best.score ? candidate : best));
}

/**
 * A `"` typed for "as above", or left open, starts a cell that runs to the next one. Then the line after it is a whole
 * row, with numbers where this one has them; or, of two side by side, the cell is the delimiter and the row is short.
 */
function hasStrayQuote(
  { text, cells, quoted, start, line, lastLine }: TextRows,
  delimiter: string,
  width: number,
): boolean {
  if (cells.length < width && cells.some((cell, k) => quoted[k] && cell.trim() === delimiter.trim())) return true;
  if (lastLine === line) return false;
  const from = text.indexOf('\n', start) + 1;
  const own = text.slice(start, from).split(delimiter);
  const swallowed = text.slice(from, from + (1 << 16)).split('\n', lastLine - line);
  return swallowed.some((other) => {
    const row = other.split(delimiter);
    const numeric = own.flatMap((cell, k) => (/^\s*\d/.test(cell) ? [/^\s*\d/.test(row[k] ?? '')] : []));
    return Math.min(own.length, row.length) >= width && 2 * numeric.filter(Boolean).length > numeric.length;
  });
}

function checkQuotes(source: string, row: TextRows, delimiter: string, width: number): void {
  const ditto = 'If one stands for "as above", write out the value.';
  if (!row.paired)
    throw new InputError(
      `${source}: the quotation marks at line ${row.line} do not pair up. ${ditto} ` +
        'Otherwise close the quoted cell, and double any quotation mark inside it.',
    );
  if (hasStrayQuote(row, delimiter, width))
    throw new InputError(
      `${source}: a quotation mark at line ${row.line} opens a cell that swallows ` +
        `${row.lastLine > row.line ? `rows up to line ${row.lastLine}` : 'the next one'}. ${ditto} ` +
        'Otherwise close the quoted cell on its own line.',
    );
}

/** R leaves a missing value bare and puts text in quotes. Quotes say nothing in a file that has them round every cell. */
function keepQuotedNa({ source, names, columns }: SourceTable, hasBareCells: boolean, { warn }: Reading): void {
  for (const [k, cells] of columns.entries()) {
    if (!settleWordNa(cells, hasBareCells)) continue;
    const kept = `${source}: "NA" in column ${quote(names[k])} is in quotes, so it is kept as a value.`;
    warn(warning('quotedNa', `${kept} If it means missing, take off the quotes or empty those cells.`));
  }
}

export function tableOfDelimited(source: string, raw: string, reading: Reading): SourceTable {
  const { expected, warn } = reading;
  const text = withPlainTitle(withPlainLineEnds(raw), expected.slice(0, 2));
  const { delimiter, index, head } = sniff(text, expected);
  if (index < 0) throw new InputError(`${source} is empty. It needs a header with the columns' names, and rows.`);
  const lines = countOf(text, '\n', LIMITS.rows + HEAD_ROWS);
  checkLimit(source, head[index].length, LIMITS.columns, 'columns');
  checkTableSize(source, lines - index - 1, lines * head[index].length);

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

  const builder = new TableBuilder(source, 'line', header, lines + 1);
  const short: number[] = [];
  const reader = new TextCells();
  const cells: SourceCell[] = header.map(() => null);
  let hasBareCells = false;
  const row = new TextRows(text, delimiter);
  for (let skipped = 0; skipped <= index; skipped++) row.advance();
  const ends = new Int32Array(header.length);
  for (;;) {
    if (row.advancePlain(ends)) {
      for (let k = 0; k < ends.length; k++) {
        cells[k] = reader.read(text, k === 0 ? row.start : ends[k - 1] + 1, ends[k]);
        hasBareCells ||= cells[k] !== null;
      }
      builder.add(cells, row.line);
      continue;
    }
    if (!row.advance()) break;
    const { cells: texts, quoted, line } = row;
    checkLimit(source, texts.length, LIMITS.columns, 'columns');
    checkQuotes(source, row, delimiter, named);
    if (texts.length > header.length && texts.slice(header.length).some((one) => reader.read(one) !== null))
      throw new InputError(
        `${source}: line ${line} has ${texts.length} cells, but the header has ${header.length}. ` +
          `Put quotation marks round any cell that holds ${delimiter === '\t' ? 'a tab' : `"${delimiter}"`}.`,
      );
    for (let k = 0; k < header.length; k++) {
      const cell = k < texts.length ? reader.read(texts[k]) : null;
      cells[k] = quoted[k] && cell === 'NA' ? WORD_NA : cell;
      hasBareCells ||= cell !== null && !quoted[k];
    }
    if (texts.length < named && cells.slice(1).some((cell) => cell !== null)) short.push(line);
    builder.add(cells, line);
  }
  if (short.length > 0)
    warn(
      warning(
        'shortLines',
        `${source}: the last columns are taken as missing on ${plural(short.length, 'line')} with fewer cells than ` +
          `the header (${listSome(short)}). Check that no cell was left out in the middle.`,
      ),
    );
  const table = { ...builder.finish(warn), delimiter };
  keepQuotedNa(table, hasBareCells, reading);
  return table;
}
