import { InvalidArgumentError, type Command } from 'commander';
import { InputError } from '../base/input-error.js';
import type { Columns, Outcome } from '../trial/options.js';
import type { Trial } from '../trial/trial.js';
import { addingUp, listed, named, number } from './flag-values.js';
import { labelledByFlags, withLabelFlags, type LabelFlags } from './label-flags.js';

const AS_NAMED = [
  ...['id', 'idWithin', 'start', 'stop', 'time', 'gap', 'count', 'censored', 'where', 'unit', 'origin', 'firstDay'],
  ...['dateOrder', 'decimal', 'encoding', 'sheet', 'missing', 'missingCodes', 'lateEntry'],
  ...['eventsAfterEnd', 'eventsBeforeEntry', 'eventsWithoutTime'],
] as const;

type ByColumn = Record<string, string[]>;

export interface ColumnFlags extends LabelFlags, Omit<Columns, 'cluster' | 'event' | 'death' | 'events' | 'varying'> {
  cluster?: string | false;
  event?: Outcome | false;
  eventWhere?: ByColumn;
  death?: Outcome | false;
  deathWhere?: ByColumn;
  deathDate?: string;
  events?: string;
  eventsTime?: string;
  eventsId?: string;
  eventsSheet?: string;
  eventsCount?: string;
  eventsWhere?: ByColumn;
  eventsColumns?: string[];
  eventsEnd?: string;
  varying?: string[];
  categorical?: string[];
}

/** Values between commas. One that holds a comma stands in double quotes. */
const values = (text: string): string[] =>
  (text.match(/\s*"(?:[^"]|"")*"\s*(?=,|$)|[^,]+/g) ?? [])
    .map((item) => item.trim().replace(/^"(.*)"$/s, (_, inner: string) => inner.replaceAll('""', '"')))
    .filter(Boolean);

const moreValues = addingUp<string[]>((text, before = []) => [...before, ...values(text)]);

function outcome(text: string): Outcome {
  const [column, codes] = named(text);
  if (codes === undefined) return column;
  if (values(codes).length === 0) throw new InvalidArgumentError('Give codes after the =, as in status=2,3.');
  return { column, is: values(codes) };
}

const missingCodes = addingUp<ByColumn>((text, before = {}) => {
  const [column, codes] = named(text);
  if (codes === undefined) throw new InvalidArgumentError('Give the column and its codes, as in age=-99,999.');
  return { ...before, [column]: [...(Object.hasOwn(before, column) ? before[column] : []), ...values(codes)] };
});

/** Every condition must hold, so a second one about the same column could never be meant. */
const conditions = addingUp<ByColumn>((text, before = {}) => {
  const [column, codes = ''] = named(text);
  if (values(codes).length === 0 || /[!<>]$/.test(column) || codes.startsWith('='))
    throw new InvalidArgumentError('Give the column and the values that are wanted, as in PARAMCD=HOSP1,HOSP2.');
  if (Object.hasOwn(before, column) && String(before[column]) !== String(values(codes)))
    throw new InvalidArgumentError(
      `There is already a condition on ${column}. Give its values together, as in ${column}=a,b.`,
    );
  return { ...before, [column]: values(codes) };
});

function categorical(text: string, before: string[] = []): string[] {
  const [column, reference] = named(text);
  const [, other] = before.map(named).find((earlier) => earlier[0] === column && earlier[1] !== undefined) ?? [];
  if (reference !== undefined && other !== undefined && other !== reference)
    throw new InvalidArgumentError(`The reference of ${column} is already ${other}. Give one reference a column.`);
  return [...before, text];
}

/** Adds the data file and a flag for each option of `readTrial`. */
export function withColumnFlags(command: Command): Command {
  command
    .argument('<file>', 'the data: CSV, TSV, xlsx, JSON, SAS transport or Stata')
    .optionsGroup('Columns:')
    .option('--id <column>', "the participant's id (default: id)")
    .option('--id-within <column>', 'the site, where ids start again at each')
    .option('--cluster <column>', 'the cluster (default: cluster or practice, if there is one)')
    .option('--no-cluster', 'use no clusters')
    .option('--start <column>', 'the start of an at-risk interval (default: start)')
    .option('--stop <column>', 'its end (default: stop)')
    .option('--time <column>', 'in place of those: the time of an event, or of the end of follow-up')
    .option('--gap <column>', "in place of --time: the time since the participant's row before")
    .option('--event <column[=codes]>', 'a yes/no column, or codes as in status=1 (default: event)', outcome)
    .option(
      '--event-where <column=values>',
      'in place of --event: a condition that events meet; may be repeated',
      conditions,
    )
    .option('--no-event', 'the table holds no events')
    .option('--count <column>', "in place of --event: the number of events in the row's interval")
    .option('--death <column[=codes]>', 'the same for death, as in status=2,3 (default: death)', outcome)
    .option(
      '--death-where <column=values>',
      'in place of --death: a condition that deaths meet; may be repeated',
      conditions,
    )
    .option('--death-date <column>', 'in place of --death: dead if it is filled in')
    .option('--no-death', 'deaths were not recorded')
    .option('--censored <codes>', 'codes that mean neither an event nor death', moreValues)
    .option('--where <column=values>', 'keep only these rows; may be repeated', conditions)
    .option('--events <file>', 'a table with one row an event; it may be the same file')
    .option('--events-time <column>', 'its time (default: as --time)')
    .option('--events-id <column>', 'its id (default: as --id)')
    .option('--events-count <column>', 'its number of events since the row before')
    .option('--events-end <column>', 'when each episode ended; until then there is no risk')
    .option('--events-where <column=values>', 'keep only these of its rows; may be repeated', conditions)
    .option(
      '--events-columns <columns>',
      "in place of --events: times side by side in the participant's row",
      moreValues,
    )
    .option('--categorical <column[=reference]>', 'treat values as levels; may be repeated', addingUp(categorical))
    .optionsGroup('Reading:')
    .option('--unit <unit>', 'days, weeks, months or years')
    .option('--origin <column>', "each participant's entry date, where times are dates")
    .option('--first-day <day>', 'the study day of entry: 0, or 1 as in CDISC (default: 0)', number)
    .option('--date-order <order>', 'dmy or mdy')
    .option('--decimal <mark>', '. or , where the file leaves it open')
    .option('--encoding <name>', 'the code page of a file that is not Unicode')
    .option('--sheet <sheet>', "a workbook's sheet, by name or number")
    .option('--events-sheet <sheet>', 'the same for the table of events')
    .option('--missing <how>', 'drop those who lack a covariate of the model, or keep them with an indicator')
    .option(
      '--missing-codes <column=codes>',
      'codes of a missing value, as in age=-99,999; may be repeated',
      missingCodes,
    )
    .option('--varying <columns>', 'covariates that change over time; or first, to use the first value of each', listed)
    .option('--late-entry', "a participant's first start is when they were first seen alive")
    .option('--events-after-end <drop>', 'leave out records after death or the end of follow-up')
    .option('--events-before-entry <drop>', 'leave out records before entry')
    .option('--events-without-time <drop>', 'leave out events that have no time');
  return withLabelFlags(command).optionsGroup('Options:');
}

/** The one way in which the flags tell of an outcome. */
function oneOf<Value>(ways: Record<string, Value | false | undefined>): Value | null | undefined {
  const given = Object.entries(ways).filter(([, value]) => value !== undefined);
  const flags = given.map(([flag, value]) => (value === false ? flag.replace('--', '--no-') : flag));
  if (given.length > 1)
    throw new InputError(`${flags.join(' and ')} each say which rows count. Give only one of them.`);
  const value = given[0]?.[1];
  return value === false ? null : value;
}

/** The options of `readTrial` that the flags set. */
export function columnsFromFlags(file: string, flags: ColumnFlags): Columns {
  const { eventWhere, deathWhere, deathDate, eventsSheet: sheet, eventsTime: time, eventsColumns: columns } = flags;
  // A sheet of events with no file of its own is in the same workbook.
  const table = flags.events ?? (sheet === undefined ? undefined : file);
  const { eventsId: id, eventsCount: count, eventsWhere: where, eventsEnd: end } = flags;
  const hasEvents = (table ?? time ?? columns) !== undefined;
  if (!hasEvents && (id ?? count ?? where ?? end)) throw new InputError('Name the table of events with --events.');
  return {
    ...Object.fromEntries(AS_NAMED.map((name) => [name, flags[name]])),
    cluster: flags.cluster === false ? null : flags.cluster,
    event: oneOf<Columns['event']>({ '--event': flags.event, '--event-where': eventWhere && { where: eventWhere } }),
    death: oneOf<Columns['death']>({
      '--death': flags.death,
      '--death-where': deathWhere && { where: deathWhere },
      '--death-date': deathDate === undefined ? undefined : { date: deathDate },
    }),
    events: hasEvents ? { table, time, id, sheet, count, where, columns, end } : undefined,
    varying: String(flags.varying) === 'first' ? 'first' : flags.varying,
  };
}

export async function trialFromFlags(file: string, flags: ColumnFlags): Promise<Trial> {
  const { readTrial } = await import('../trial/read.js');
  const trial = (flags.categorical ?? [])
    .map(named)
    .reduce(
      (before, [column, reference]) => before.categorical(column, { reference }),
      await readTrial(file, columnsFromFlags(file, flags)),
    );
  return labelledByFlags(trial, flags);
}
