import type { Command } from 'commander';
import { InputError } from '../base/input-error.js';
import type { Trial } from '../trial/trial.js';
import { columnsFromFlags, trialFromFlags, withColumnFlags, type ColumnFlags } from './column-flags.js';
import { printJson, printResult, printWarnings } from './output.js';

type Flags = ColumnFlags & { by?: string; json?: boolean };

/** The flags that say nothing of which column holds what. With no others, the likeliest command is suggested. */
const NOT_OF_COLUMNS = 'by json sheet events eventsSheet encoding decimal dateOrder unit'.split(' ');

async function suggestion(file: string, flags: Flags, read?: Trial): Promise<string | undefined> {
  if (Object.keys(flags).some((name) => !NOT_OF_COLUMNS.includes(name))) return undefined;
  const { suggestionFor } = await import('./suggestion.js');
  return suggestionFor(file, columnsFromFlags(file, flags), read);
}

function print(trial: Trial, flags: Flags): void {
  const description = trial.describe({ by: flags.by });
  const { participants, clusters, events, deaths, followUp, atRisk, rows, notes, warnings } = description;
  printWarnings(warnings);
  if (flags.json)
    printJson({
      participants,
      clusters,
      events,
      deaths,
      followUp,
      atRisk,
      rows,
      notes,
      warnings,
      account: trial.account,
    });
  else printResult(description);
}

async function describe(file: string, flags: Flags): Promise<void> {
  const trial = await trialFromFlags(file, flags).catch(async (error: unknown) => {
    const likeliest = error instanceof InputError ? await suggestion(file, flags) : undefined;
    if (likeliest) console[flags.json ? 'error' : 'log'](`${likeliest}\n`);
    throw error;
  });
  print(trial, flags);
  const likeliest = await suggestion(file, flags, trial);
  if (likeliest) console.error(`\n${likeliest}`);
}

export function register(program: Command): void {
  withColumnFlags(program.command('describe').description("check a trial's data, and count people, events and deaths"))
    .option('--by <column>', 'a column to split the table by, such as the treatment')
    .option('--json', 'print JSON')
    .action(describe);
}
