import { checkChoice, checkOptions, quoted } from '../base/checks.js';
import { InputError } from '../base/input-error.js';
import type { TimeUnit } from './data.js';

/** One value of a status column. */
export type StatusCode = number | string | boolean;

/** A yes/no column, or the codes of a status column that mean yes: `{ column: 'status', is: [2, 3] }`. */
export type Outcome = string | { column: string; is: StatusCode | readonly StatusCode[] };

/** What a row must hold in each of these columns: a value, or any of a list. `null` is a missing value. */
export type Conditions = Readonly<Record<string, StatusCode | null | readonly (StatusCode | null)[]>>;

/** An array of objects, one a row, or a danfo.js DataFrame. */
export type Rows = readonly object[] | { columns: readonly string[]; values: readonly unknown[] };

/** Which column holds what, and how to read them. Names are matched whatever their letter case. */
export interface Columns {
  /** The participant's id; `id` unless set. */
  id?: string;
  /** Where ids start again at each site: the column of sites. Id 7 at site A becomes `A/7`. */
  idWithin?: string;
  /** The cluster. Left out, a column called `cluster` or `practice` is used; `null` means none. */
  cluster?: string | null;
  /** When an at-risk interval starts; `start` unless set. */
  start?: string;
  /** When an at-risk interval stops; `stop` unless set. */
  stop?: string;
  /** In place of `start` and `stop`: the time since entry of each event, and of the end of follow-up. */
  time?: string;
  /** In place of `time`: the time since the participant's previous row, in the order of the file. */
  gap?: string;
  /**
   * Whether the row ends in an event; `event` unless set. With `events`, it picks rows of that table. With `where`, the
   * rows that meet every condition are events. `null` means that there are none.
   */
  event?: Outcome | { where: Conditions } | null;
  /** In place of `event`: how many events there were in the row's interval, at unknown times. */
  count?: string;
  /**
   * Whether the row ends in death; `death` unless set. With `date`, a participant died if that column is filled in.
   * `null` means that deaths were not recorded.
   */
  death?: Outcome | { where: Conditions } | { date: string } | null;
  /** Codes of the `event` and `death` columns that mean neither, besides 0 and "no". */
  censored?: readonly StatusCode[];
  /** Keeps only the rows that meet every condition: `{ PARAMCD: ['HOSP1', 'HOSP2'] }`. */
  where?: Conditions;
  /** The events, where each participant's end of follow-up is given once. */
  events?: {
    /** A table with one row an event. Left out, the events are in the participants' own table. */
    table?: string | Rows;
    /** Its time; named as the participants' unless set. */
    time?: string;
    /** Its id; named as the participants' unless set. */
    id?: string;
    /** Its sheet. */
    sheet?: string | number;
    /** How many events there were since the row before. */
    count?: string;
    /** Keeps only its rows that meet every condition. */
    where?: Conditions;
    /** In place of a table: times or dates of events, side by side in the participant's row. */
    columns?: readonly string[];
    /** When an episode ended. Until then the participant is not at risk. */
    end?: string;
  };
  /** The unit of the times, or the unit to turn dates into. */
  unit?: TimeUnit;
  /** Each participant's entry date, where times are dates. */
  origin?: string;
  /** The study day of entry: 1 as in CDISC's, or 0, which it is unless set. */
  firstDay?: 0 | 1;
  /** Whether 01/02/2024 is in February (`dmy`) or January (`mdy`). */
  dateOrder?: 'dmy' | 'mdy';
  /** The decimal mark, where a file such as one with 1.234 leaves it open. */
  decimal?: '.' | ',';
  /** The code page of a text file that is not Unicode, such as `windows-1250`. */
  encoding?: string;
  /** The sheet of a workbook, by name or counting from 1. */
  sheet?: string | number;
  /**
   * For participants who lack a covariate that the model uses. `drop` leaves them out. `indicator` fills in the mean and
   * adds a slope for being missing: it suits baseline covariates of a randomised trial, and never the treatment.
   */
  missing?: 'drop' | 'indicator';
  /** The codes that stand for a missing value in each column: `{ age: [-99, 999] }`. */
  missingCodes?: Readonly<Record<string, StatusCode | readonly StatusCode[]>>;
  /** The covariates that may change from row to row, or `'first'` to use the first value of any that does. */
  varying?: 'first' | readonly string[];
  /** A participant's first `start` is when they were first seen alive, as with age as the time scale. */
  lateEntry?: boolean;
  /** Leave out what is recorded after a participant's death or end of follow-up. */
  eventsAfterEnd?: 'drop';
  /** Leave out what is recorded before a participant's entry. */
  eventsBeforeEntry?: 'drop';
  /** Leave out the rows of `events` that have no time. */
  eventsWithoutTime?: 'drop';
}

type Check = (what: string, value: unknown) => void;

const rule =
  (wanted: string, holds: (value: unknown) => boolean): Check =>
  (what, value) => {
    if (!holds(value)) throw new InputError(`${what} must be ${wanted}, not ${quoted(value)}.`);
  };
const oneOf =
  (...choices: string[]): Check =>
  (what, value) =>
    checkChoice(what, value, choices);
const orNull =
  (check: Check): Check =>
  (what, value) =>
    value === null || check(what, value);

const isText = (value: unknown): boolean => typeof value === 'string' && value.trim() !== '';
const isCode = (value: unknown): boolean => ['number', 'string', 'boolean'].includes(typeof value);

const name = rule('the name of a column', isText);
const sheet = rule("a sheet's name or number", (value) => isText(value) || Number.isInteger(value));
const table = rule('a path or rows', (value) => isText(value) || (typeof value === 'object' && value !== null));
const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const hasOnly = (value: unknown, ...keys: string[]): value is Record<string, unknown> =>
  isRecord(value) && String(Object.keys(value).sort()) === String(keys);
const isSome = (value: unknown, isOne: (one: unknown) => boolean): boolean =>
  [value].flat().length > 0 && [value].flat().every(isOne);

const conditions = rule(
  "columns with the values wanted, such as { PARAMCD: ['HOSP1', 'HOSP2'], CNSR: 0 }",
  (value) =>
    isRecord(value) &&
    isSome(Object.keys(value), (key) => isSome(value[key as string], (one) => one === null || isCode(one))),
);

const outcome: Check = (what, value) => {
  const isDeath = what === '`death`';
  if (hasOnly(value, 'where')) return conditions(`The \`where\` of ${what}`, value.where);
  if (isDeath && hasOnly(value, 'date')) return name(`The \`date\` of ${what}`, value.date);
  if (isText(value) || (hasOnly(value, 'column', 'is') && isText(value.column) && isSome(value.is, isCode))) return;
  throw new InputError(
    `${what} must be the name of a yes/no column, codes such as { column: 'status', is: [2, 3] }, ` +
      `${isDeath ? "{ date: 'death_date' }, " : ''}or conditions such as { where: { CNSR: 0 } }, not ${quoted(value)}.`,
  );
};

function checkAll(what: string, prefix: string, options: unknown, checks: Record<string, Check>): void {
  checkOptions(what, options, Object.keys(checks));
  for (const [key, value] of Object.entries(options as object))
    if (value !== undefined) checks[key](`\`${prefix}${key}\``, value);
}

const CHECKS: Record<keyof Columns, Check> = {
  id: name,
  idWithin: name,
  cluster: orNull(name),
  start: name,
  stop: name,
  time: name,
  gap: name,
  event: orNull(outcome),
  count: name,
  death: orNull(outcome),
  censored: rule('a list of codes', (value) => Array.isArray(value) && value.every(isCode)),
  where: conditions,
  events(what, value) {
    const columns = rule('a list of columns', (list) => Array.isArray(list) && isSome(list, isText));
    const checks = { table, time: name, id: name, sheet, count: name, where: conditions, columns, end: name };
    checkAll(what, 'events.', value, checks);
    const given = value as NonNullable<Columns['events']>;
    if (!given.columns && !given.time && given.sheet === undefined) table('`events.table`', given.table);
  },
  unit: oneOf('days', 'weeks', 'months', 'years'),
  origin: name,
  firstDay: rule('0 or 1', (value) => value === 0 || value === 1),
  dateOrder: oneOf('dmy', 'mdy'),
  decimal: oneOf('.', ','),
  encoding: rule("the name of a code page, such as 'windows-1250'", isText),
  sheet,
  missing: oneOf('drop', 'indicator'),
  missingCodes: rule(
    'columns with their codes, such as { age: [-99, 999] }',
    (value) => isRecord(value) && Object.values(value).flat().every(isCode),
  ),
  varying: rule(
    "a list of columns, such as ['dose'], or 'first'",
    (value) => value === 'first' || (Array.isArray(value) && value.every(isText)),
  ),
  lateEntry: rule('true or false', (value) => typeof value === 'boolean'),
  eventsAfterEnd: oneOf('drop'),
  eventsBeforeEntry: oneOf('drop'),
  eventsWithoutTime: oneOf('drop'),
};

const isSameName = (a: unknown, b: string): boolean => typeof a === 'string' && a.toLowerCase() === b.toLowerCase();

/** The options that cannot go together, each with its message. */
function conflictsOf(columns: Columns): [isThere: unknown, message: string][] {
  const { time, gap, start, stop, event, count, events, origin, firstDay, unit } = columns;
  return [
    [time && (start || stop), 'Name either `time` or `start` and `stop`, not both: they belong to different layouts.'],
    [gap && (start || stop), '`gap` stands in place of `start` and `stop`. Leave those out.'],
    [gap && time && !isSameName(time, gap), '`gap` stands in place of `time`. Name only one of them.'],
    [gap && events, '`gap` is for rows that are each an event or the end of follow-up. With `events`, name `time`.'],
    [gap && (origin || firstDay), 'A `gap` is a length of time and no date. Leave out `origin` and `firstDay`.'],
    [events && !time, "With `events`, name `time`: the column that holds each participant's end of follow-up."],
    [
      count && event && !events && !isSameName(columnOf(event), count),
      'Name either `event` or `count`, not both: a count stands in place of a yes or a no.',
    ],
    [
      event === null && (events || count),
      '`event: null` says that there are no events. Leave out `events` and `count`.',
    ],
    [
      events?.columns &&
        (events.table || events.sheet || events.time || events.id || events.end || events.count || count),
      "`events.columns` are times of events in the participants' own rows. Name no table of events, nor any other column of one.",
    ],
    [events?.end && (events.count || count), 'Counted events have no times, so no ends. Leave out `events.end`.'],
    [
      firstDay && !origin && unit && unit !== 'days',
      `\`firstDay\` is for times in days, and these are in ${unit}. Leave it out, or set \`unit: 'days'\`.`,
    ],
    [
      columns.lateEntry && (time || gap),
      "`lateEntry` takes each participant's entry from `start`: name `start` and `stop`, not `time`.",
    ],
    [
      Array.isArray(columns.varying) && events,
      'With `events` a participant has one row, so nothing can change. For `varying`, give start–stop rows.',
    ],
  ];
}

export function checkColumns(columns: Columns): void {
  checkAll('Reading a trial', '', columns, CHECKS);
  const conflict = conflictsOf(columns).find(([isThere]) => isThere);
  if (conflict) throw new InputError(conflict[1]);
}

/** The one column that tells of an outcome, unless conditions do. */
export function columnOf(outcome: Outcome): string;
export function columnOf(outcome: Columns['death']): string | undefined;
export function columnOf(outcome: Columns['death']): string | undefined {
  if (typeof outcome === 'string') return outcome;
  if (!outcome || 'where' in outcome) return undefined;
  return 'date' in outcome ? outcome.date : outcome.column;
}

export const dateOf = (death: Columns['death']): string | undefined =>
  typeof death === 'object' && death !== null && 'date' in death ? death.date : undefined;
