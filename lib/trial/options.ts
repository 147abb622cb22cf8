import { checkChoice, checkOptions, quoted } from '../base/checks.js';
import { InputError } from '../base/input-error.js';
import type { TimeUnit } from './data.js';

/** One value of a status column. */
export type StatusCode = number | string | boolean;

/** A yes/no column, or the codes of a status column that mean yes: `{ column: 'status', is: [2, 3] }`. */
export type Outcome = string | { column: string; is: StatusCode | readonly StatusCode[] };

/** An array of objects, one a row, or a danfo.js DataFrame. */
export type Rows = readonly object[] | { columns: readonly string[]; values: readonly unknown[] };

/** Which column holds what, and how to read them. Names are matched whatever their letter case. */
export interface Columns {
  /** The participant's id; `id` unless set. */
  id?: string;
  /** The cluster. Left out, a column called `cluster` or `practice` is used; `null` means none. */
  cluster?: string | null;
  /** When an at-risk interval starts; `start` unless set. */
  start?: string;
  /** When an at-risk interval stops; `stop` unless set. */
  stop?: string;
  /** In place of `start` and `stop`: the time since entry of each event, and of the end of follow-up. */
  time?: string;
  /** Whether the row ends in an event; `event` unless set. With `events`, it picks rows of that table. */
  event?: Outcome;
  /** In place of `event`: how many events there were in the row's interval, at unknown times. */
  count?: string;
  /** Whether the row ends in death; `death` unless set. `null` means that deaths were not recorded. */
  death?: Outcome | null;
  /** Codes of the `event` and `death` columns that mean neither, besides 0 and "no". */
  censored?: readonly StatusCode[];
  /** A second table with one row an event. Its `id` and `time` have the first table's names unless set. */
  events?: { table: string | Rows; time?: string; id?: string; sheet?: string | number; count?: string };
  /** The unit of the times, or the unit to turn dates into. */
  unit?: TimeUnit;
  /** Each participant's entry date, where times are dates. */
  origin?: string;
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
  /** The covariates that may change from row to row, or `'first'` to use the first value of any that does. */
  varying?: 'first' | readonly string[];
  /** A participant's first `start` is when they were first seen alive, as with age as the time scale. */
  lateEntry?: boolean;
  /** Leave out what is recorded after a participant's death or end of follow-up. */
  eventsAfterEnd?: 'drop';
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
const outcome = rule("the name of a yes/no column, or codes such as { column: 'status', is: [2, 3] }", (value) => {
  const { column, is, ...rest } = Object(value);
  const codes = [is].flat();
  return isText(value) || (isText(column) && codes.length > 0 && codes.every(isCode) && Object.keys(rest).length === 0);
});

function checkAll(what: string, prefix: string, options: unknown, checks: Record<string, Check>): void {
  checkOptions(what, options, Object.keys(checks));
  for (const [key, value] of Object.entries(options as object))
    if (value !== undefined) checks[key](`\`${prefix}${key}\``, value);
}

const CHECKS: Record<keyof Columns, Check> = {
  id: name,
  cluster: orNull(name),
  start: name,
  stop: name,
  time: name,
  event: outcome,
  count: name,
  death: orNull(outcome),
  censored: rule('a list of codes', (value) => Array.isArray(value) && value.every(isCode)),
  events(what, value) {
    checkAll(what, 'events.', value, { table, time: name, id: name, sheet, count: name });
    table('`events.table`', (value as Columns['events'])!.table);
  },
  unit: oneOf('days', 'weeks', 'months', 'years'),
  origin: name,
  dateOrder: oneOf('dmy', 'mdy'),
  decimal: oneOf('.', ','),
  encoding: rule("the name of a code page, such as 'windows-1250'", isText),
  sheet,
  missing: oneOf('drop', 'indicator'),
  varying: rule(
    "a list of columns, such as ['dose'], or 'first'",
    (value) => value === 'first' || (Array.isArray(value) && value.every(isText)),
  ),
  lateEntry: rule('true or false', (value) => typeof value === 'boolean'),
  eventsAfterEnd: oneOf('drop'),
};

export function checkColumns(columns: Columns): void {
  checkAll('Reading a trial', '', columns, CHECKS);
  if (columns.time && (columns.start || columns.stop))
    throw new InputError('Name either `time` or `start` and `stop`, not both: they belong to different layouts.');
  if (columns.events && !columns.time)
    throw new InputError("With `events`, name `time`: the column that holds each participant's end of follow-up.");
  if (columns.count && columns.event && !columns.events)
    throw new InputError('Name either `event` or `count`, not both: a count stands in place of a yes or a no.');
  if (columns.lateEntry && columns.time)
    throw new InputError(
      "`lateEntry` takes each participant's entry from `start`: name `start` and `stop`, not `time`.",
    );
  if (Array.isArray(columns.varying) && columns.events)
    throw new InputError(
      'With `events` a participant has one row, so nothing can change. For `varying`, give start–stop rows.',
    );
}

export const columnOf = (outcome: Outcome): string => (typeof outcome === 'string' ? outcome : outcome.column);
