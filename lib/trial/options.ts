import { z } from 'zod';
import { InputError } from '../math/input-error.js';
import type { TimeUnit } from './data.js';
import { suggestion } from './names.js';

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
  /** Whether the row ends in death; `death` unless set. `null` means that deaths were not recorded. */
  death?: Outcome | null;
  /** Codes of the `event` and `death` columns that mean neither, besides 0 and "no". */
  censored?: readonly StatusCode[];
  /** A second table with one row an event. Its `id` and `time` have the first table's names unless set. */
  events?: { table: string | Rows; time?: string; id?: string; sheet?: string | number };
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
  /** Leave out participants who lack a covariate that the model uses. */
  missing?: 'drop';
  /** Use the first value of a covariate that changes within a participant. */
  varying?: 'first';
  /** Leave out what is recorded after a participant's death or end of follow-up. */
  eventsAfterEnd?: 'drop';
}

const name = z.string('the name of a column').min(1, 'the name of a column');
const code = z.union([z.number(), z.string(), z.boolean()]);
const sheet = z.union([z.string(), z.int()], "a sheet's name or number");
const outcome = z.union(
  [name, z.strictObject({ column: name, is: z.union([code, z.array(code).min(1)]) })],
  "the name of a yes/no column, or codes such as { column: 'status', is: [2, 3] }",
);
const oneOf = (...values: string[]): z.ZodType => z.enum(values, values.map((value) => `'${value}'`).join(' or '));
const table = z.custom((value) => typeof value === 'string' || (typeof value === 'object' && value), 'a path or rows');
const events = z.strictObject(
  { table, time: name.optional(), id: name.optional(), sheet: sheet.optional() },
  'an object such as { table, time }',
);

const schema = z
  .strictObject(
    {
      id: name,
      cluster: name.nullable(),
      start: name,
      stop: name,
      time: name,
      event: outcome,
      death: outcome.nullable(),
      censored: z.array(code, 'a list of codes'),
      events,
      unit: oneOf('days', 'weeks', 'months', 'years'),
      origin: name,
      dateOrder: oneOf('dmy', 'mdy'),
      decimal: oneOf('.', ','),
      encoding: z.string("the name of a code page, such as 'windows-1250'"),
      sheet,
      missing: oneOf('drop'),
      varying: oneOf('first'),
      eventsAfterEnd: oneOf('drop'),
    } satisfies Record<keyof Columns, z.ZodType>,
    "an object such as { cluster: 'practice' }",
  )
  .partial();

export function checkColumns(columns: Columns): void {
  const issue = schema.safeParse(columns).error?.issues[0];
  if (issue?.code === 'unrecognized_keys' && issue.path[0] !== 'event' && issue.path[0] !== 'death') {
    const known = Object.keys(issue.path.length > 0 ? events.shape : schema.shape);
    const [key] = issue.keys;
    throw new InputError(
      `There is no option \`${[...issue.path, key].join('.')}\`.${suggestion(key, known)} ` +
        `The options are ${known.join(', ')}.`,
    );
  }
  if (issue?.path[0] === 'event' || issue?.path[0] === 'death')
    throw new InputError(`\`${issue.path[0]}\` must be ${outcome.safeParse(0).error!.issues[0].message}.`);
  if (issue) throw new InputError(`\`${issue.path.join('.') || 'columns'}\` must be ${issue.message}.`);
  if (columns.time && (columns.start || columns.stop))
    throw new InputError('Name either `time` or `start` and `stop`, not both: they belong to different layouts.');
  if (columns.events && !columns.time)
    throw new InputError("With `events`, name `time`: the column that holds each participant's end of follow-up.");
}

export const columnOf = (outcome: Outcome): string => (typeof outcome === 'string' ? outcome : outcome.column);
