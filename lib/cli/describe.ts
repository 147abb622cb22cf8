import type { Command } from 'commander';
import { trialFromFlags, withColumnFlags, type ColumnFlags } from './column-flags.js';
import { printJson, printResult, printWarnings } from './output.js';

async function describe(file: string, flags: ColumnFlags & { by?: string; json?: boolean }): Promise<void> {
  const trial = await trialFromFlags(file, flags);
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

export function register(program: Command): void {
  withColumnFlags(program.command('describe').description("check a trial's data, and count people, events and deaths"))
    .option('--by <column>', 'a column to split the table by, such as the treatment')
    .option('--json', 'print JSON')
    .action(describe);
}
