// Every time of a trial on one scale: time since entry, in the trial's unit.
import { plural } from '../../base/format.js';
import { InputError } from '../../base/input-error.js';
import { warning } from '../../base/warning.js';
import { option } from '../advice.js';
import { isDate } from '../cells/dates.js';
import { numberOf } from '../cells/numbers.js';
import {
  DAYS_IN,
  firstCells,
  holdsDates,
  holdsDayNumbers,
  isDayNumber,
  mergeRounded,
  readDates,
  readDurations,
  type TimeColumn,
} from '../cells/times.js';
import { isMissing, yesNo } from '../cells/words.js';
import { cellError, rowsWhere, type SourceTable, type Warn } from '../files/source-table.js';
import { quote } from '../names.js';
import type { Columns } from '../options.js';
import { namesEntry, unitNamed } from '../usual-names.js';
import type { Findings } from './findings.js';
import { constantOf } from './people.js';
import type { Sheet, Sheets } from './sheets.js';

/** A time for each row, or NaN. */
export interface Times {
  /** In the participants' table. */
  stop: Float64Array;
  start?: Float64Array;
  /** A death whose time cannot be placed has Infinity. */
  death?: Float64Array;
  /** In the table of events. */
  events?: Float64Array;
  ends?: Float64Array;
}

interface Source extends TimeColumn {
  key: keyof Times;
  sheet: Sheet;
}

const always = (): boolean => true;
const cellsOf = ({ table, column }: TimeColumn) => table.columns[column];

function sourcesOf({ main, events }: Sheets): Source[] {
  const { start, stop, end } = main.roles;
  const hasDied = (row: number): boolean => end !== undefined && !isMissing(main.table.columns[end][row]);
  const spare = (row: number): boolean => events?.event?.[row] === 0;
  const all: [keyof Times, Sheet | undefined, number | undefined, Partial<TimeColumn>][] = [
    ['stop', main, stop, { optional: end !== undefined && main.merged ? always : hasDied, isNeeded: true }],
    ['start', main, start, {}],
    ['death', main, end, { optional: always }],
    ['events', events, events?.roles.stop, { spare, optional: always }],
    ['ends', events, events?.roles.end, { spare, optional: always }],
  ];
  return all.flatMap(([key, sheet, column, needs]) =>
    sheet && column !== undefined ? [{ key, sheet, table: sheet.table, column, ...needs }] : [],
  );
}

/** The column that most likely holds the dates of entry, if it is of this kind. */
export function likelyOrigin({ table, roles }: Pick<Sheet, 'table' | 'roles'>, holds = holdsDates): string | undefined {
  const isOne = (name: string, k: number): boolean => k !== roles.stop && namesEntry(name) && holds(table.columns[k]);
  const startsAreDates = roles.start !== undefined && holds(table.columns[roles.start]);
  return table.names.find(isOne) ?? (startsAreDates ? table.names[roles.start!] : undefined);
}

/** A column of yes and no would make everybody dead. */
function checkDeathDates(table: SourceTable, column: number): void {
  const cells = table.columns[column];
  const first = firstCells(cells);
  if (!first.some((cell) => yesNo(cell) === 0) || first.some((cell) => yesNo(cell) === undefined)) return;
  const wayOut = `If it says whether they died, set ${option('death', table.names[column])}.`;
  throw cellError(table, column, [cells.findIndex((cell) => yesNo(cell) === 0)], 'which is no date of death', wayOut);
}

/** Without an origin, a date of death says only that they died. */
function unplacedDeaths({ table, column }: TimeColumn): Float64Array {
  const cells = table.columns[column];
  const strays = rowsWhere(table.length, (row) => !isMissing(cells[row]) && !isDate(cells[row]));
  if (strays.length > 0) throw cellError(table, column, strays, 'which is not a date', 'Write it as 2024-01-31.');
  return Float64Array.from(cells, (cell) => (isMissing(cell) ? NaN : Infinity));
}

/** CDISC has no day 0: the day before day 1 is day −1. */
const sinceDayOne = (day: number): number => (day >= 0 ? day - 1 : day);

function withoutOrigin(sources: Source[], main: Sheet, { firstDay }: Columns, warn: Warn): Float64Array[] {
  const forDates = (): string => {
    const origin = likelyOrigin(main);
    return `Name each participant's entry date with \`origin\`${origin === undefined ? '' : `, as in ${option('origin', origin)}`}.`;
  };
  return sources.map((source) => {
    if (source.key === 'death' && holdsDates(cellsOf(source))) return unplacedDeaths(source);
    const times = readDurations(source, source.sheet.numbers(source.column, warn), forDates);
    return firstDay ? times.map(sinceDayOne) : times;
  });
}

function readStudyDays(source: Source, { firstDay, unit = 'days' }: Columns, warn: Warn): Float64Array {
  const { table, column, sheet } = source;
  const where = `${table.source}: column ${quote(table.names[column])} holds numbers beside dates`;
  const days = readDurations(source, sheet.numbers(column, warn), () => '');
  const named = unitNamed(table.names[column]);
  if (named ? named !== 'days' : unit !== 'days' && days.some((day) => Math.abs(day % 1) > 0))
    throw new InputError(
      `${where}. Those are days since entry, but these look like ${named ?? unit}. Write them as days or as dates.`,
    );
  if (firstDay === undefined) {
    const wayOut =
      "If entry is day 1, as in CDISC's study days, set `firstDay: 1`; if it is day 0, `firstDay: 0` says so.";
    warn(warning('studyDays', `${where}, so they are read as days since entry. ${wayOut}`));
  }
  return firstDay ? days.map(sinceDayOne) : days;
}

/** Whether a column beside dates holds days since entry. Larger numbers are some program's way to write a date. */
function holdsStudyDays(source: Source): boolean {
  const numbers = firstCells(cellsOf(source)).map((cell) => numberOf(String(cell).replace(',', '.')));
  const small = numbers.filter((value) => value < 1e6 && !isDayNumber(value));
  return 2 * small.length > numbers.length;
}

const FAR = 30 * DAYS_IN.years;

/** A wrong century, or the day 0 of some program, lies far from all the other dates. */
function warnOfFarDates(sources: TimeColumn[], days: Float64Array[], warn: Warn): void {
  const known = days.flatMap((all) => [...all.subarray(0, 1000)]).filter((day) => !Number.isNaN(day));
  const middle = Float64Array.from(known).sort()[known.length >> 1];
  sources.forEach(({ table, column, spare }, k) => {
    const far = rowsWhere(table.length, (row) => Math.abs(days[k][row] - middle) > FAR && !spare?.(row));
    if (far.length === 0) return;
    warn(
      warning(
        'farDates',
        `${table.source}: column ${quote(table.names[column])} has ${plural(far.length, 'date')} more than 30 years from the others`,
        { identifying: ` (${quote(table.columns[column][far[0]])} at ${table.place(far[0])})` },
        '. They are believed. If they are mistakes, or stand for an unknown date, write the real ones.',
      ),
    );
  });
}

/** Days on one calendar, whichever it is. */
function readCalendar(sources: (TimeColumn & { sheet: Sheet })[], columns: Columns, warn: Warn): Float64Array[] {
  const days = holdsDayNumbers(cellsOf(sources[0]))
    ? sources.map((source) =>
        readDurations(
          source,
          source.sheet.numbers(source.column, warn),
          () => 'The entry dates are serial numbers: write all dates one way.',
        ),
      )
    : readDates(sources, columns.dateOrder);
  // With late entry, the origin may be the date of birth.
  const from = columns.lateEntry ? 1 : 0;
  warnOfFarDates(sources.slice(from), days.slice(from), warn);
  return days;
}

/** A column as days since entry, and whether a row has a day but no time of day. */
interface Days extends Source {
  days: Float64Array;
  isBare: (row: number) => boolean;
}

/** A day with no time of day covers all of it: a fall at 09:30 on the day of death comes no later than that death. */
function settleSameDay(id: string, columns: Days[], main: Sheet, findings: Findings): void {
  const rows = main.rows.get(id)!;
  const [stop, death] = ['stop', 'death'].map((key) => columns.find((one) => one.key === key));
  const last = rows.filter((row) => !main.event?.[row]).sort((a, b) => stop!.days[b] - stop!.days[a])[0];
  const endings = [
    ...rows.filter((row) => main.death?.[row] || row === last).map((row) => [stop, row] as const),
    ...rows.map((row) => [death, row] as const),
  ];
  const ends = endings.flatMap(([column, row]) => (column?.isBare(row) ? column.days[row] : []));
  for (const { key, sheet, days, isBare } of columns) {
    for (const row of sheet.rows.get(id) ?? []) {
      const day = days[row];
      const settled = isBare(row)
        ? day < 0 && day > -1
          ? 0
          : day
        : (ends.find((end) => day > end && day < end + 1) ?? day);
      if (settled !== day && !Number.isNaN(day) && key !== 'ends')
        findings.about(id)('sameDay', row, { table: sheet.table });
      days[row] = settled;
    }
  }
}

function withOrigin(sources: Source[], main: Sheet, columns: Columns, findings: Findings, warn: Warn): Float64Array[] {
  const { table, roles } = main;
  const dated = sources.filter((source) => !holdsStudyDays(source));
  const origin = { sheet: main, table, column: roles.origin!, optional: always, isNeeded: true };
  const [origins, ...dates] = readCalendar([origin, ...dated], columns, warn);
  const all = sources.map((source): Days => {
    const read = dates[dated.indexOf(source)];
    const days = read ? new Float64Array(read.length) : readStudyDays(source, columns, warn);
    return { ...source, days, isBare: (row) => Number.isInteger((read ?? days)[row]) };
  });
  const fromDates = all.filter((_, k) => dated.includes(sources[k]));
  const hasClocks = [origins, ...dates].some((days) => days.some((day) => Math.abs(day % 1) > 0));
  for (const [id, rows] of main.rows) {
    const { value, changes } = constantOf(rows, (row) => (Number.isNaN(origins[row]) ? null : origins[row]));
    // Where the entry date is the column of starts, it is the earliest of them.
    const earliest = roles.origin === roles.start && rows.reduce((day, row) => Math.min(day, origins[row]), Infinity);
    if (value === null) findings.about(id)('noOrigin', rows[0]);
    if (changes !== undefined && earliest === false) findings.about(id)('twoOrigins', changes);
    const entry = earliest === false ? (value ?? 0) : earliest;
    fromDates.forEach(({ sheet, days }, k) => {
      for (const row of sheet === main ? rows : (sheet.rows.get(id) ?? [])) days[row] = dates[k][row] - entry;
    });
    if (hasClocks) settleSameDay(id, all, main, findings);
  }
  const unit = DAYS_IN[columns.unit ?? 'days'];
  for (const { days } of all) for (let row = 0; row < days.length; row++) days[row] /= unit;
  return all.map(({ days }) => days);
}

/** Turns times since the row before into times since entry, in place. */
function addUp(gaps: Float64Array, { rows }: Sheet, findings: Findings): void {
  for (const [id, own] of rows) {
    const negative = own.find((row) => gaps[row] < 0);
    if (negative !== undefined) findings.about(id)('negativeGap', negative);
    // Fifteen digits drop the dust of binary sums: 0.1 + 0.2 is 0.3.
    for (let k = 1; k < own.length; k++) {
      const sum = gaps[own[k - 1]] + Math.abs(gaps[own[k]]);
      gaps[own[k]] = Number.isInteger(sum) ? sum : Number(sum.toPrecision(15));
    }
  }
}

export function readTimes(sheets: Sheets, columns: Columns, findings: Findings, warn: Warn): Times {
  const { main } = sheets;
  const sources = sourcesOf(sheets);
  if (main.roles.end !== undefined) checkDeathDates(main.table, main.roles.end);
  const times =
    main.roles.origin === undefined
      ? withoutOrigin(sources, main, columns, warn)
      : withOrigin(sources, main, columns, findings, warn);
  if (columns.gap) addUp(times[0], main, findings);
  mergeRounded(times);
  return { stop: times[0], ...Object.fromEntries(sources.map(({ key }, k) => [key, times[k]])) };
}
