// Reading as a user of the command does, but in this process.
import assert from 'node:assert/strict';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { trialFromFlags, withColumnFlags } from '../../lib/cli/column-flags.js';
import { inFlags } from '../../lib/cli/output.js';
import { scratch } from './helpers.js';

/** The words that a shell makes of a line. */
export const wordsOf = (line: string): string[] =>
  (line.match(/(?:'[^']*'|\\'|[^\s'])+/g) ?? []).map((word) => word.replace(/'([^']*)'|\\(')/g, '$1$2'));

/** Does something in a folder that holds these files. In a file's text, " / " ends a line. */
export async function among<T>(files: Record<string, string | Buffer>, action: () => Promise<T>): Promise<T> {
  const [before, folder] = [process.cwd(), mkdtempSync(join(scratch, 'among-'))];
  for (const [name, content] of Object.entries(files))
    writeFileSync(join(folder, name), typeof content === 'string' ? `${content.replaceAll(' / ', '\n')}\n` : content);
  process.chdir(folder);
  return action().finally(() => process.chdir(before));
}

export const total = (counts: object): number => Object.values(counts).reduce((sum, count) => sum + count, 0);

/** What `bmzdp describe` makes of these words: participants, events, deaths and time at risk, and what it says. */
export async function typed(words: string[]): Promise<{ counts?: number[]; said: string }> {
  const command = withColumnFlags(new Command().exitOverride()).parse(words, { from: 'user' });
  try {
    const trial = await trialFromFlags(command.args[0], command.opts());
    for (const { read, used, leftOut } of trial.account) assert.equal(total(used) + total(leftOut), read);
    const { participants, events, deaths, atRisk } = trial.describe();
    return { counts: [participants, events, deaths, +atRisk.toFixed(6)], said: inFlags(trial.warnings.join('\n')) };
  } catch (error) {
    if (error.name !== 'InputError') throw error;
    return { said: inFlags(error.message) };
  }
}
