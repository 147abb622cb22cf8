import { listSome } from '../../base/format.js';
import { InputError } from '../../base/input-error.js';
import { warning } from '../../base/warning.js';
import { quote } from '../names.js';
import { findHeader, HEAD_ROWS, TableBuilder, type Reading } from './grid.js';
import { RECALCULATE, SheetDoubts } from './sheet-doubts.js';
import { visitRows } from './sheet-rows.js';
import { likeliestSheet, sheetNamed } from './sheets.js';
import type { SourceCell, SourceTable } from './source-table.js';
import { openWorkbook, type Sheet, type Workbook } from './workbook-parts.js';

interface Header {
  cells: SourceCell[];
  number: number;
  /** How many of the expected names it has. */
  matches: number;
}

async function headerOf(book: Workbook, sheet: Sheet, expected: string[]): Promise<Header> {
  const head: SourceCell[][] = Array.from({ length: HEAD_ROWS }, () => []);
  await visitRows(book, sheet, HEAD_ROWS, ({ number, cells }) => (head[number - 1] = cells));
  const { index, matches } = findHeader(
    head.map((cells) => Object.values(cells)),
    expected,
  );
  return { cells: Array.from(head[index] ?? [], (cell) => cell ?? null), number: index + 1, matches };
}

/** The sheet that was asked for, or else the visible one whose header has the most expected names. */
async function chooseSheet(source: string, book: Workbook, { sheet, expected, warn }: Reading): Promise<Sheet> {
  if (sheet !== undefined) {
    const named = sheetNamed(source, 'sheet', book.sheets, sheet);
    if (named.hidden)
      warn(warning('hiddenSheet', `${source}: sheet ${quote(named.name)} is read, though it is hidden.`));
    return named;
  }
  const matches = new Map<Sheet, number>();
  for (const one of book.sheets) matches.set(one, (await headerOf(book, one, expected)).matches);
  const visible = book.sheets.filter(({ hidden }) => !hidden);
  const hidden = book.sheets.filter((one) => one.hidden && matches.get(one)! > 0);
  const passedOver = `hidden sheets are read only if \`sheet\` or \`events.sheet\` names them (${listSome(hidden.map(({ name }) => quote(name)))})`;
  if (visible.length === 0 || (hidden.length > 0 && visible.every((one) => matches.get(one) === 0)))
    throw new InputError(`${source}: no visible sheet has the columns, and ${passedOver}. Name the one to read.`);
  const chosen = likeliestSheet(
    source,
    'sheet',
    visible,
    visible.map((one) => matches.get(one)!),
  );
  if (hidden.length > 0) warn(warning('hiddenSheet', `${source}: sheet ${quote(chosen.name)} is read; ${passedOver}.`));
  return chosen;
}

export async function tableOfWorkbook(file: string, bytes: Buffer, reading: Reading): Promise<SourceTable> {
  const book = await openWorkbook(file, bytes);
  const sheet = await chooseSheet(file, book, reading);
  const source = book.sheets.length > 1 ? `${file}, sheet ${quote(sheet.name)}` : file;
  const header = await headerOf(book, sheet, reading.expected);
  const builder = new TableBuilder(source, 'row', header.cells);
  const doubts = new SheetDoubts(source, header.cells);
  let uncalculated = false;
  await visitRows(book, sheet, Infinity, (row) => {
    uncalculated ||= row.calculated.includes(false);
    if (row.number <= header.number) return;
    builder.add(row.cells, row.number);
    doubts.add(row);
  });
  const { footers, ...table } = builder.finish(reading.warn);
  if (uncalculated && table.length === 0)
    throw new InputError(`${source} holds only formulas with no calculated result. ${RECALCULATE}`);
  doubts.warnings().forEach((one) => reading.warn(one));
  return { ...table, ...(book.sheets.length > 1 && { sheet: sheet.name }), faults: doubts.faults(book.stale, footers) };
}
