import { DAY } from '../files/calendar.js';
import type { SourceCell } from '../files/source-table.js';

export type DateOrder = 'dmy' | 'mdy';

const MONTHS = 'january february march april may june july august september october november december'.split(' ');

const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +/;
const CLOCK = /(?:t|:|,? +)(\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))? ?([ap]m)? ?(?:z|utc|gmt|([+-])(\d\d):?(\d\d)?)?$/;
const YEAR_FIRST = /^(\d{4})[-/. ]([a-z]+|\d\d?)[-/. ](\d\d?)$/;
const COMPACT = /^((?:19|20)\d\d)(\d\d)(\d\d)$/;
const DAY_AND_NAME = /^(\d\d?)(?:st|nd|rd|th)?[-/. ]*([a-z]+)[-/., ]*(\d{4}|\d\d)$/;
const NAME_AND_DAY = /^([a-z]+)[-/. ]*(\d\d?)(?:st|nd|rd|th)?[-/., ]+(\d{4}|\d\d)$/;
const YEAR_LAST = /^(\d\d?)[-/.] ?(\d\d?)[-/.] ?(\d{4}|\d\d)$/;

function calendarDay(yearText: string, monthText: string, dayText: string): number {
  // Two-digit years turn at 69, as in POSIX and R.
  const year = yearText.length === 4 ? +yearText : +yearText + (+yearText < 69 ? 2000 : 1900);
  const named = monthText.length >= 3 ? MONTHS.findIndex((month) => month.startsWith(monthText)) : NaN;
  const month = /\d/.test(monthText) ? +monthText - 1 : named;
  const date = new Date(Date.UTC(year, month, +dayText));
  return date.getUTCMonth() === month && date.getUTCDate() === +dayText ? +date / DAY : NaN;
}

function dayOfText(text: string, order: DateOrder): number {
  let parts = YEAR_FIRST.exec(text) ?? COMPACT.exec(text);
  if (parts) return calendarDay(parts[1], parts[2], parts[3]);
  if ((parts = DAY_AND_NAME.exec(text))) return calendarDay(parts[3], parts[2], parts[1]);
  if ((parts = NAME_AND_DAY.exec(text))) return calendarDay(parts[3], parts[1], parts[2]);
  if (!(parts = YEAR_LAST.exec(text))) return NaN;
  return order === 'dmy' ? calendarDay(parts[3], parts[2], parts[1]) : calendarDay(parts[3], parts[1], parts[2]);
}

/** Days since 1970, or NaN for a cell that is no date in that order. */
export function dayOf(cell: SourceCell, order: DateOrder): number {
  if (cell instanceof Date) {
    // Local midnight means the calendar day: summer time must not make a day 23 hours long.
    const local = +cell - cell.getTimezoneOffset() * 60_000;
    return (local % DAY === 0 ? local : +cell) / DAY;
  }
  const text = String(cell).toLowerCase().replace(WEEKDAY, '');
  const clock = CLOCK.exec(text);
  if (!clock) return dayOfText(text, order);
  const [, hour, minute, second = 0, half, sign, zoneHour = 0, zoneMinute = 0] = clock;
  if (+hour > (half ? 12 : 24) || +minute > 59 || +second > 60) return NaN;
  const hours = half ? (+hour % 12) + (half === 'pm' ? 12 : 0) : +hour;
  const zone = (sign === '-' ? -1 : 1) * (60 * +zoneHour + +zoneMinute);
  return dayOfText(text.slice(0, clock.index), order) + (60 * hours + +minute - zone + +second / 60) / 1440;
}

export const isDate = (cell: SourceCell): boolean =>
  !Number.isNaN(dayOf(cell, 'dmy')) || !Number.isNaN(dayOf(cell, 'mdy'));
