// Times that may not be times since entry.
import { listSome } from '../../base/format.js';
import { warning } from '../../base/warning.js';
import { sum } from '../../math/statistics.js';
import { option } from '../advice.js';
import { dayOf, type DateOrder } from '../cells/dates.js';
import { numberOf } from '../cells/numbers.js';
import { firstCells, holdsDates, holdsDayNumbers, isDayNumber } from '../cells/times.js';
import { findColumn, type SourceCell } from '../files/source-table.js';
import { likelyOrigin } from '../layouts/timeline.js';
import { quote } from '../names.js';
import { namesEpisodeEnd, namesOrder, plainName, stemOf } from '../usual-names.js';
import { columnAt, severalRows, unusedColumns, type Column, type Reading, type Suspicion } from './reading.js';

/** SAS, Stata and Unix count a date and time in seconds or less, from 1960 or 1970. */
const LEAST_CLOCK = 6e8;

export function dayNumbers({ main, events, times, columns }: Reading): Suspicion[] {
  if (columns.origin || columns.gap || columns.lateEntry) return [];
  const candidates = [
    [main, main.roles.stop, times.stop],
    [main, main.roles.end, times.death],
    [events, events?.roles.stop, times.events],
  ] as const;
  for (const [sheet, index, values] of candidates) {
    if (!sheet || index === undefined || !values?.some(Number.isFinite)) continue;
    const { where } = columnAt(sheet, index);
    if (!values.some((value) => value < LEAST_CLOCK)) {
      const message = `${where} holds numbers so large that they look like dates, counted in seconds. They are read as times since entry.`;
      return [
        {
          warning: warning(
            'datesAsNumbers',
            `${message} If they are dates, write them as 2024-01-31, and name \`origin\`.`,
          ),
        },
      ];
    }
    if (values.some((value) => !Number.isNaN(value) && !isDayNumber(value))) continue;
    const origin = likelyOrigin(main, holdsDayNumbers);
    const message =
      `${where} looks like dates, as the day numbers of Excel, SAS or Stata, but is read as times since entry. ` +
      `If it holds dates, name the entry dates with ${origin === undefined ? '`origin`' : option('origin', origin)}.`;
    return [{ warning: warning('datesAsNumbers', message), likely: origin === undefined ? undefined : { origin } }];
  }
  return [];
}

const isAscending = (values: number[]): boolean => values.every((value, k) => k === 0 || value >= values[k - 1]);

/** The column that numbers each participant's rows, if it orders them otherwise than their times do. */
function rivalOrder(reading: Reading, people: number[][]): string | undefined {
  const { main, times } = reading;
  const disagrees = (order: number[], rows: number[]): boolean =>
    rows.some((row, k) => k > 0 && order[k] < order[k - 1] && times.stop[row] > times.stop[rows[k - 1]]);
  return unusedColumns(main, reading).find(
    ({ name, cells }) =>
      namesOrder(name) &&
      people.some((rows) =>
        disagrees(
          rows.map((row) => numberOf(cells[row])),
          rows,
        ),
      ),
  )?.name;
}

export function gapTimes(reading: Reading): Suspicion[] {
  const { main, times, columns } = reading;
  if (columns.events || columns.origin) return [];
  const people = severalRows(main);
  const { name, where } = columnAt(main, main.roles.stop);
  if (people.length === 0) return [];
  if (columns.gap) {
    const order = rivalOrder(reading, people);
    const message = `${where} is added up in the order of the file, but column ${quote(order)} orders the rows otherwise. If that is right, sort the file by it.`;
    return order === undefined ? [] : [{ warning: warning('gapOrder', message) }];
  }
  if (times.start) {
    if (people.some((rows) => rows.some((row) => times.start![row] !== 0) || times.stop[rows.at(-2)!] === 0)) return [];
    const message =
      `${main.table.source}: every interval starts at 0. In place of \`start\` and \`stop\`, set ${option('gap', name)} if that column ` +
      `is the time since the row before, or ${option('time', name)} if it is the time since entry.`;
    const key = people.every(isAscending) ? 'time' : 'gap';
    return [{ warning: warning('gapTimes', message), likely: { start: undefined, stop: undefined, [key]: name } }];
  }
  // Gaps are written in the order in which they came, with the end of follow-up last, but their sizes have no order.
  const inFile = (rows: number[]): number[] => rows.toSorted((a, b) => a - b);
  const endsLast = (rows: number[]): boolean =>
    inFile(rows).every((row, k) => k === rows.length - 1 || main.event?.[row] === 1);
  const isUnsorted = people.some((rows) => !isAscending(rows));
  const order = rivalOrder(reading, people);
  const signs: [isThere: boolean, sign: string][] = [
    [order !== undefined, `it goes down where column ${quote(order)} goes up`],
    [isUnsorted && people.every(endsLast), "it goes down between a participant's rows"],
    [/(^|_)gap|since_(last|prev)|interarrival/.test(plainName(name)), 'its name says so'],
  ];
  const sign = signs.find(([isThere]) => isThere)?.[1];
  if (sign === undefined) return [];
  const message =
    `${where} is read as the time since entry, but it looks like the time since the row before: ${sign}. ` +
    `If it is, set ${option('gap', name)} in place of ${option('time', name)}.`;
  return [{ warning: warning('gapTimes', message), likely: { time: undefined, gap: name } }];
}

const PADDING = [0, -1, -9, -99, -999, 99, 999, 9999];

/** Of events side by side: columns of the series that were not named, and codes that fill the spare cells. */
export function paddedTimes(reading: Reading): Suspicion[] {
  const { main, columns } = reading;
  const named = columns.events?.columns;
  if (!named) return [];
  const { source } = main.table;
  const suspicions: Suspicion[] = [];
  const stems = named.map(stemOf).filter((stem) => stem !== undefined);
  const forgotten = unusedColumns(main, reading)
    .filter(({ name, cells }) => stems.includes(stemOf(name) ?? '') && firstCells(cells, 1).length > 0)
    .map(({ name }) => name);
  if (forgotten.length > 0) {
    const message = `${source}: ${listSome(forgotten.map(quote))} may hold more events. If so, set ${option('events.columns', [...named, ...forgotten])}.`;
    suspicions.push({ warning: warning('unusedEventColumns', message) });
  }
  const later = named
    .slice(1)
    .map((name) =>
      Float64Array.from(main.table.columns[findColumn(main.table, name, 'events.columns')], (cell) => numberOf(cell)),
    );
  const timesOf = (code: number): number => sum(later.map((times) => times.filter((time) => time === code).length));
  const filled = later.at(-1)?.filter((time) => !Number.isNaN(time)).length ?? 0;
  const padding = PADDING.find((code) => timesOf(code) > (code <= 0 ? 0 : Math.max(1, filled / 3)));
  if (padding !== undefined) {
    const missingCodes = { ...columns.missingCodes, ...Object.fromEntries(named.map((name) => [name, [padding]])) };
    const message = `${source}: each ${padding} among the events side by side counts as an event at that time. If it means none, set ${option('missingCodes', missingCodes)}.`;
    suspicions.push({ warning: warning('paddedTimes', message), likely: { missingCodes } });
  }
  return suspicions;
}

/** A column beside the events' times that comes no earlier than they do, such as the day of discharge. */
export function unusedEpisodeEnds(reading: Reading): Suspicion[] {
  const { events, columns } = reading;
  if (!events || events.count || events.roles.end !== undefined || columns.events!.columns) return [];
  const { cells: starts } = columnAt(events, events.roles.stop);
  const isDated = holdsDates(starts);
  const rows = [...events.rows.values()].slice(0, 1000).flat();
  const lasts = ({ cells }: Column, order: DateOrder): boolean => {
    const timeOf = (cell: SourceCell): number => (isDated ? dayOf(cell, order) : numberOf(cell));
    const lengths = rows.map((row) => timeOf(cells[row]) - timeOf(starts[row]));
    return lengths.some((length) => length > 0) && !lengths.some((length) => length < 0);
  };
  const column = unusedColumns(events, reading).find(
    (one) => namesEpisodeEnd(one.name) && holdsDates(one.cells) === isDated && (lasts(one, 'dmy') || lasts(one, 'mdy')),
  );
  if (!column) return [];
  const message =
    `${column.where} is not used, so a participant is at risk again as soon as an event starts. ` +
    `If they are not until then, set ${option('events.end', column.name)}.`;
  return [{ warning: warning('unusedEpisodeEnds', message) }];
}
