import { InputError } from '../../base/input-error.js';
import type { TimeUnit } from '../data.js';
import { quote } from '../names.js';
import { cellError, rowsWhere, type SourceCell, type SourceTable, type Warn } from '../files/source-table.js';
import { dayOf, isDate, type DateOrder } from './dates.js';
import { numberOf } from './numbers.js';
import { isMissing } from './words.js';

export const DAYS_IN: Record<TimeUnit, number> = { days: 1, weeks: 7, months: 365.25 / 12, years: 365.25 };

/** Times that differ by less than this share of their size are the same time. */
export const ROUNDING = 1e-9;

/** A column of times or dates. */
export interface TimeColumn {
  table: SourceTable;
  column: number;
  /** Rows that need no value. */
  spare?: (row: number) => boolean;
}

function checkRead({ table, column, spare }: TimeColumn, values: Float64Array, what: string, wayOut: string): void {
  const cells = table.columns[column];
  const unread = rowsWhere(table.length, (row) => Number.isNaN(values[row]) && !spare?.(row));
  if (unread.length === 0) return;
  const strays = unread.filter((row) => !isMissing(cells[row]));
  if (strays.length === 0)
    throw cellError(table, column, unread, `where a ${what} is needed`, 'Fill in what is missing, or remove the row.');
  if (what === 'time' && isDate(cells[strays[0]]))
    throw cellError(table, column, strays, 'which is a date', "Name each participant's entry date with `origin`.");
  if (what === 'date' && !Number.isNaN(numberOf(cells[strays[0]])))
    throw cellError(
      table,
      column,
      strays,
      'which is a number and not a date',
      "If it is a program's serial number for a date, format the column as dates and save again. " +
        'If it is a time since entry, leave out `origin`.',
    );
  throw cellError(table, column, strays, `which is not a ${what}`, wayOut);
}

export function readDurations(
  source: TimeColumn,
  numbers: (column: number, warn: Warn) => Float64Array,
  warn: Warn,
): Float64Array {
  const values = numbers(source.column, warn);
  checkRead(source, values, 'time', 'Correct it: times are plain numbers, all with the same decimal mark.');
  return values;
}

function daysOf({ table, column }: TimeColumn, order: DateOrder): Float64Array {
  const known = new Map<unknown, number>();
  return Float64Array.from(table.columns[column], (cell) => {
    if (!known.has(cell)) known.set(cell, dayOf(cell, order));
    return known.get(cell)!;
  });
}

/** SAS's YYMMDD8 format writes 2024-01-31 as 24-01-31, which would pass for 24 January 2031. */
function checkYearIsLast(sources: TimeColumn[]): void {
  const cells = sources.flatMap(({ table, column }) => table.columns[column].filter((cell) => !isMissing(cell)));
  const mayLeadWithYear = (cell: SourceCell): boolean =>
    /^\d\d[-/.]\d\d[-/.]\d\d$/.test(String(cell)) && isDate(`20${cell}`);
  if (cells.length === 0 || !cells.every(mayLeadWithYear)) return;
  // Over a trial the day varies more than the year does.
  const kinds = (from: number): number => new Set(cells.map((cell) => String(cell).slice(from, from + 2))).size;
  if (kinds(0) > kinds(6)) return;
  throw new InputError(
    `${sources[0].table.source}: the year of ${quote(cells[0])} could be its first or its last number. ` +
      "If it is the last, set `dateOrder: 'dmy'` or `dateOrder: 'mdy'`; if the first, write years with four digits.",
  );
}

/** The order of day and month that the dates show, all columns taken together. */
function orderOf(sources: TimeColumn[]): DateOrder {
  checkYearIsLast(sources);
  const found: Partial<Record<DateOrder | 'open', string>> = {};
  for (const source of sources) {
    const { table, column } = source;
    const [dmy, mdy] = [daysOf(source, 'dmy'), daysOf(source, 'mdy')];
    dmy.forEach((day, row) => {
      if (Object.is(day, mdy[row])) return;
      const kind = Number.isNaN(day) ? 'mdy' : Number.isNaN(mdy[row]) ? 'dmy' : 'open';
      found[kind] ??=
        `${quote(table.columns[column][row])} (column ${quote(table.names[column])}, ${table.place(row)})`;
    });
  }
  const { source } = sources[0].table;
  if (found.dmy && found.mdy)
    throw new InputError(
      `${source}: ${found.dmy} has the day first, but ${found.mdy} has the month first. Spell all dates one way.`,
    );
  if (found.open && !found.dmy && !found.mdy)
    throw new InputError(
      `${source}: the day and month of ${found.open} could be either way round. ` +
        "Say which, with `dateOrder: 'dmy'` or `dateOrder: 'mdy'`.",
    );
  return found.mdy ? 'mdy' : 'dmy';
}

/** Each column as days since 1970. */
export function readDates(sources: TimeColumn[], given: DateOrder | undefined): Float64Array[] {
  const order = given ?? orderOf(sources);
  const check = given ? ', or check `dateOrder`' : '';
  return sources.map((source) => {
    const days = daysOf(source, order);
    checkRead(source, days, 'date', `Write it as 2024-01-31${check}.`);
    return days;
  });
}

/** Makes times that differ only by rounding equal, in place. The one with the shortest spelling stands for them. */
export function mergeRounded(columns: Float64Array[]): void {
  const all = new Float64Array(columns.reduce((count, times) => count + times.length, 0));
  columns.reduce((offset, times) => (all.set(times, offset), offset + times.length), 0);
  all.sort();
  const merged = new Map<number, number>();
  for (let first = 0, next = 1; first < all.length; first = next++) {
    while (next < all.length && all[next] - all[next - 1] <= ROUNDING * Math.abs(all[next])) next++;
    if (next - first === 1 || all[first] === all[next - 1]) continue;
    const near = [...new Set(all.subarray(first, next))];
    const plainest = near.reduce((best, time) => (String(time).length < String(best).length ? time : best));
    for (const time of near) merged.set(time, plainest);
  }
  for (const times of columns) {
    times.forEach((time, row) => (times[row] = time < 0 && time > -ROUNDING ? 0 : (merged.get(time) ?? time)));
  }
}
