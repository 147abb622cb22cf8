import { plural } from '../../base/format.js';
import { InputError } from '../../base/input-error.js';
import { option } from '../advice.js';
import type { TimeUnit } from '../data.js';
import { quote } from '../names.js';
import { remembering } from '../files/remember.js';
import { cellError, rowsWhere, type SourceCell, type SourceTable } from '../files/source-table.js';
import { dayOf, isDate, type DateOrder } from './dates.js';
import { numberOf } from './numbers.js';
import { isMissing, labelOf } from './words.js';

export const DAYS_IN: Record<TimeUnit, number> = { days: 1, weeks: 7, months: 365.25 / 12, years: 365.25 };

/** Times that differ by less than this share of their size are the same time. */
export const ROUNDING = 1e-9;

/** A column of times or dates. */
export interface TimeColumn {
  table: SourceTable;
  column: number;
  /** Rows that need no value. */
  spare?: (row: number) => boolean;
  /** Rows whose value may be missing, but not wrong. */
  optional?: (row: number) => boolean;
  /** Whether each participant needs a value on some row all the same. */
  isNeeded?: boolean;
}

/** The rows whose cell is needed but was not read. Throws if all of them are missing. */
function straysOf({ table, column, spare, optional }: TimeColumn, values: Float64Array, what: string): number[] {
  const cells = table.columns[column];
  const unread = rowsWhere(
    table.length,
    (row) => Number.isNaN(values[row]) && !spare?.(row) && !(optional?.(row) && isMissing(cells[row])),
  );
  const strays = unread.filter((row) => !isMissing(cells[row]));
  if (unread.length === 0 || strays.length > 0) return strays;
  const those = unread.length === 1 ? 'the row' : `the ${plural(unread.length, 'row')}`;
  throw cellError(table, column, unread, `where a ${what} is needed`, `Fill in what is missing, or remove ${those}.`);
}

/** The first cells of a column that hold something. They tell what kind of column it is. */
export function firstCells(cells: readonly SourceCell[], most = 200): SourceCell[] {
  const first: SourceCell[] = [];
  for (let row = 0; row < cells.length && first.length < most; row++)
    if (!isMissing(cells[row])) first.push(cells[row]);
  return first;
}

export function holdsDates(cells: readonly SourceCell[]): boolean {
  const first = firstCells(cells);
  return 2 * first.filter(isDate).length > first.length;
}

/** SAS and Stata count days from 1960, R from 1970 and Excel from 1900. A trial's dates then lie in this range. */
export const isDayNumber = (value: number): boolean => value >= 7000 && value <= 60_000;

export function holdsDayNumbers(cells: readonly SourceCell[]): boolean {
  const first = firstCells(cells);
  return first.length > 0 && first.every((cell) => isDayNumber(numberOf(cell)));
}

/** `forDates` is the way out if the column holds dates. */
export function readDurations(source: TimeColumn, values: Float64Array, forDates: () => string): Float64Array {
  const { table, column } = source;
  const cells = table.columns[column];
  const strays = straysOf(source, values, 'time');
  // 20240131 passes for a number.
  if (holdsDates(cells)) {
    throw cellError(table, column, [cells.findIndex(isDate)], 'which is a date', forDates());
  }
  if (strays.length === 0) return values;
  if (isDate(cells[strays[0]]))
    throw cellError(table, column, strays, 'which is a date among numbers', 'Write the whole column one way.');
  const wayOut = 'Correct it: times are plain numbers, all with the same decimal mark.';
  throw cellError(table, column, strays, 'which is not a time', wayOut);
}

function daysOf({ table, column }: TimeColumn, order: DateOrder): Float64Array {
  const known = remembering((cell: SourceCell) => dayOf(cell, order));
  const cells = table.columns[column];
  const days = new Float64Array(cells.length);
  for (let row = 0; row < cells.length; row++) days[row] = known(cells[row]);
  return days;
}

/** SAS's YYMMDD8 format writes 2024-01-31 as 24-01-31, which would pass for 24 January 2031. */
function checkYearIsLast(sources: TimeColumn[], distinct: SourceCell[][]): void {
  const cells = distinct.flat().filter((cell) => !isMissing(cell));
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
  const distinct = sources.map(({ table, column }) => [...new Set(table.columns[column])]);
  checkYearIsLast(sources, distinct);
  const found: Partial<Record<DateOrder | 'open', string>> = {};
  sources.forEach(({ table, column }, k) => {
    for (const cell of distinct[k]) {
      const [dmy, mdy] = [dayOf(cell, 'dmy'), dayOf(cell, 'mdy')];
      if (Object.is(dmy, mdy)) continue;
      const kind = Number.isNaN(dmy) ? 'mdy' : Number.isNaN(mdy) ? 'dmy' : 'open';
      found[kind] ??=
        `${quote(cell)} (column ${quote(table.names[column])}, ${table.place(table.columns[column].indexOf(cell))})`;
    }
  });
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

/** Databases fill an unknown date with 1900-01-01 or a day near it, or with one far ahead such as 9999-12-31. */
const [LONG_AGO, FAR_AHEAD] = ['1900-01-02', '2099-01-01'].map((date) => dayOf(date, 'dmy'));
const isPlaceholder = (day: number): boolean => day <= LONG_AGO || day >= FAR_AHEAD;

function checkDates(source: TimeColumn, days: Float64Array, wayOut: string): void {
  const { table, column, spare, optional } = source;
  const cells = table.columns[column];
  const strays = straysOf(source, days, 'date');
  if (strays.length > 0 && Number.isNaN(numberOf(cells[strays[0]])))
    throw cellError(table, column, strays, 'which is not a date', wayOut);
  if (strays.length > 0)
    throw cellError(
      table,
      column,
      strays,
      'which is a number and not a date',
      "If it is a program's serial number for a date, format the column as dates and save again. " +
        'Days since entry need a column of their own, and if there are no dates at all, leave out `origin`.',
    );
  const placeholders = rowsWhere(table.length, (row) => isPlaceholder(days[row]) && !spare?.(row));
  if (placeholders.length === 0) return;
  const codes = { [table.names[column]]: [...new Set(placeholders.map((row) => labelOf(cells[row])))] };
  const orMissing =
    !source.isNeeded && optional?.(placeholders[0])
      ? `, or if there is none, set ${option('missingCodes', codes)}`
      : '';
  throw cellError(table, column, placeholders, 'which stands for an unknown date', `Write the real date${orMissing}.`);
}

/** Each column as days since 1970. */
export function readDates(sources: TimeColumn[], given: DateOrder | undefined): Float64Array[] {
  const order = given ?? orderOf(sources);
  return sources.map((source) => {
    const days = daysOf(source, order);
    checkDates(source, days, `Write it as 2024-01-31${given ? ', or check `dateOrder`' : ''}.`);
    return days;
  });
}

/** Whether these times have so few decimals that no two of them can differ by rounding alone. */
function isCoarse(times: Float64Array): boolean {
  for (const time of times) {
    const steps = Math.abs(time) < 100 ? 1e6 : Math.abs(time) < 1e6 ? 100 : NaN;
    if (Math.round(time * steps) / steps !== time && !Number.isNaN(time)) return false;
  }
  return true;
}

/** Makes times that differ only by rounding equal, in place. The one with the shortest spelling stands for them. */
export function mergeRounded(columns: Float64Array[]): void {
  if (columns.every(isCoarse)) return;
  const all = new Float64Array(columns.reduce((count, times) => count + times.length, 0));
  columns.reduce((offset, times) => (all.set(times, offset), offset + times.length), 0);
  all.sort();
  const merged = new Map<number, number>();
  for (let first = 0, next = 1; first < all.length; first = next++) {
    while (Number.isFinite(all[next]) && all[next] - all[next - 1] <= ROUNDING * Math.abs(all[next])) next++;
    if (next - first === 1 || all[first] === all[next - 1]) continue;
    const near = [...new Set(all.subarray(first, next))];
    const plainest = near.reduce((best, time) => (String(time).length < String(best).length ? time : best));
    for (const time of near) merged.set(time, plainest);
  }
  for (const times of columns) {
    for (let row = 0; row < times.length; row++) {
      if (times[row] < 0 && times[row] > -ROUNDING) times[row] = 0;
      else if (merged.size > 0) times[row] = merged.get(times[row]) ?? times[row];
    }
  }
}
