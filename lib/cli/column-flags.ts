import { InvalidArgumentError, type Command } from 'commander';
import { InputError } from '../base/input-error.js';
import type { Columns, Outcome } from '../trial/options.js';
import type { Trial } from '../trial/trial.js';
import { addingUp, list, listed, named } from './flag-values.js';

const AS_NAMED = [
  ...['id', 'start', 'stop', 'time', 'event', 'censored', 'unit', 'origin', 'dateOrder', 'decimal', 'encoding'],
  ...['sheet', 'missing', 'eventsAfterEnd', 'count', 'lateEntry'],
] as const;

export interface ColumnFlags extends Omit<Columns, 'cluster' | 'death' | 'events' | 'varying'> {
  cluster?: string | false;
  death?: Outcome | false;
  events?: string;
  eventsTime?: string;
  eventsId?: string;
  eventsSheet?: string;
  eventsCount?: string;
  varying?: string[];
  categorical?: string[];
}

function outcome(text: string): Outcome {
  const [column, codes] = named(text);
  if (codes === undefined) return column;
  if (list(codes).length === 0) throw new InvalidArgumentError('Give codes after the =, as in status=2,3.');
  return { column, is: list(codes) };
}

function categorical(text: string, before: string[] = []): string[] {
  const [column, reference] = named(text);
  const [, other] = before.map(named).find((earlier) => earlier[0] === column && earlier[1] !== undefined) ?? [];
  if (reference !== undefined && other !== undefined && other !== reference)
    throw new InvalidArgumentError(`The reference of ${column} is already ${other}. Give one reference a column.`);
  return [...before, text];
}

/** Adds the data file and a flag for each option of `readTrial`. */
export function withColumnFlags(command: Command): Command {
  return command
    .argument('<file>', 'the data: CSV, TSV, xlsx or JSON')
    .optionsGroup('Columns:')
    .option('--id <column>', "the participant's id (default: id)")
    .option('--cluster <column>', 'the cluster (default: cluster or practice, if there is one)')
    .option('--no-cluster', 'use no clusters')
    .option('--start <column>', 'the start of an at-risk interval (default: start)')
    .option('--stop <column>', 'its end (default: stop)')
    .option('--time <column>', 'in place of those: the time of an event, or of the end of follow-up')
    .option('--event <column[=codes]>', 'a yes/no column, or codes as in status=1 (default: event)', outcome)
    .option('--count <column>', "in place of --event: the number of events in the row's interval")
    .option('--death <column[=codes]>', 'the same for death, as in status=2,3 (default: death)', outcome)
    .option('--no-death', 'deaths were not recorded')
    .option('--censored <codes>', 'codes that mean neither an event nor death', listed)
    .option('--events <file>', 'a second table, with one row an event')
    .option('--events-time <column>', 'its time (default: as --time)')
    .option('--events-id <column>', 'its id (default: as --id)')
    .option('--events-count <column>', 'its number of events since the row before')
    .option('--categorical <column[=reference]>', 'treat values as levels; may be repeated', addingUp(categorical))
    .optionsGroup('Reading:')
    .option('--unit <unit>', 'days, weeks, months or years')
    .option('--origin <column>', "each participant's entry date, where times are dates")
    .option('--date-order <order>', 'dmy or mdy')
    .option('--decimal <mark>', '. or , where the file leaves it open')
    .option('--encoding <name>', 'the code page of a file that is not Unicode')
    .option('--sheet <sheet>', "a workbook's sheet, by name or number")
    .option('--events-sheet <sheet>', 'the same for the table of events')
    .option('--missing <how>', 'drop those who lack a covariate of the model, or keep them with an indicator')
    .option('--varying <columns>', 'covariates that change over time; or first, to use the first value of each', listed)
    .option('--late-entry', "a participant's first start is when they were first seen alive")
    .option('--events-after-end <drop>', 'leave out records after death or the end of follow-up')
    .optionsGroup('Options:');
}

export async function trialFromFlags(file: string, flags: ColumnFlags): Promise<Trial> {
  const { readTrial } = await import('../trial/read.js');
  const { cluster, death, eventsTime: time, eventsId: id, eventsSheet: sheet, eventsCount: count } = flags;
  // A sheet of events with no file of its own is in the same workbook.
  const table = flags.events ?? (sheet === undefined ? undefined : file);
  if (table === undefined && (time ?? id ?? count)) throw new InputError('Name the table of events with --events.');
  const trial = await readTrial(file, {
    ...Object.fromEntries(AS_NAMED.map((name) => [name, flags[name]])),
    cluster: cluster === false ? null : cluster,
    death: death === false ? null : death,
    events: table === undefined ? undefined : { table, time, id, sheet, count },
    varying: String(flags.varying) === 'first' ? 'first' : flags.varying,
  });
  return (flags.categorical ?? [])
    .map(named)
    .reduce((before, [column, reference]) => before.categorical(column, { reference }), trial);
}
