// The cells of one sheet, a row at a time, so that a stray cell far away costs nothing.
import { checkLimit, LIMITS } from '../limits.js';
import { clockText, dateText, DAY } from './calendar.js';
import { remembering } from './remember.js';
import { toCell, type SourceCell } from './source-table.js';
import { isTrue, RichText, unescaped, type Sheet, type Workbook } from './workbook-parts.js';

export interface SheetRow {
  /** As the spreadsheet numbers it. */
  number: number;
  hidden: boolean;
  /** These three have holes. */
  cells: SourceCell[];
  /** Which cells hold a date, and not text that looks like one. */
  dates: boolean[];
  /** Whether each formula has a stored result. */
  calculated: boolean[];
}

/** The index of the column in a reference such as AB12. */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) column = 26 * column + (reference.charCodeAt(at) & 31);
  return column - 1;
}

/** Excel counts a 29 February 1900 that never was, so its first 59 days are one later than the count from its epoch. */
const dateOfSerial = (serial: number, epoch: number): string =>
  dateText(epoch + DAY * (serial < 60 && epoch < Date.UTC(1900, 0) ? serial + 1 : serial));

const newRow = (number: number, hidden: boolean): SheetRow => ({
  number,
  hidden,
  cells: [],
  dates: [],
  calculated: [],
});

/** Hands `take` each row up to the one numbered `last`. */
export async function visitRows(
  book: Workbook,
  sheet: Sheet,
  last: number,
  take: (row: SheetRow) => void,
): Promise<void> {
  const rich = new RichText();
  const dateOf = remembering((serial: number) => dateOfSerial(serial, book.epoch));
  const textOf = remembering<string, SourceCell>(toCell);
  let row = newRow(0, false);
  let column = -1;
  let cell: Partial<Record<string, string>> = {};
  let value = '';
  let isFormula = false;
  let seen = 0;

  function numberCell(): SourceCell {
    const number = Number(value);
    if (Number.isNaN(number)) return toCell(value);
    const style = book.styles[Number(cell.s ?? 0)];
    if (style !== 'date') return style === 'clock' ? clockText(86_400 * number) : number;
    row.dates[column] = true;
    return dateOf(number);
  }

  function finishCell(): SourceCell {
    if (isFormula) row.calculated[column] = value !== '' || cell.t === 'str' || cell.t === 'inlineStr';
    if (cell.t === 'inlineStr') return textOf(rich.take() || unescaped(value));
    if (value === '' || cell.t === 'e') return null;
    if (cell.t === 'str') return textOf(unescaped(value));
    if (cell.t === 'b') return isTrue(value);
    if (cell.t === 'd') return dateText(Date.parse(/T[\d:.]+$/.test(value) ? `${value}Z` : value));
    if (cell.t !== 's') return numberCell();
    const text = book.texts[Number(value)];
    if (text === undefined) throw book.file.damaged('some of its text is lost');
    return text;
  }

  await book.visit(sheet.part, {
    open(tag, attributes) {
      if (tag === 'c') {
        cell = attributes();
        column = cell.r ? columnOf(cell.r) : column + 1;
        checkLimit(book.file.source, column + 1, LIMITS.columns, 'columns');
        value = '';
        isFormula = false;
      } else if (tag === 'f') isFormula = true;
      else if (tag === 'row') {
        const { r, hidden } = attributes();
        const number = r ? Number(r) : row.number + 1;
        if (!Number.isInteger(number) || number < 1) throw book.file.damaged('a row has no number');
        checkLimit(book.file.source, ++seen, LIMITS.rows, 'rows');
        row = newRow(number, isTrue(hidden));
        column = -1;
      }
    },
    close(tag, text) {
      if (tag === 'v') value = text.trim();
      else if (tag === 'c') {
        const content = finishCell();
        if (content !== null) row.cells[column] = content;
      } else if (tag !== 'row') rich.close(tag, text);
      else if (row.number <= last) take(row);
    },
    done: () => row.number > last,
  });
}
