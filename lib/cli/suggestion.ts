// The likeliest command for a file, in words.
import { existsSync, statSync } from 'node:fs';
import { plural, formatNumber } from '../base/format.js';
import { InputError } from '../base/input-error.js';
import { shellWord } from '../base/shell-word.js';
import { printable } from '../display/escape.js';
import type { Columns } from '../trial/options.js';
import { readTrial } from '../trial/read.js';
import { suggest, type Suggestion } from '../trial/suggestion/suggest.js';
import type { Trial } from '../trial/trial.js';
import { flagsFor } from './option-flags.js';
import { inFlags } from './output.js';

const DEFAULTS = { id: 'id', start: 'start', stop: 'stop', event: 'event', death: 'death' };

/** A larger file that the defaults read is not read a second time, to look for other flags. */
const MOST_ROWS_READ_TWICE = 100_000;

function commandOf({ path = 'PARTICIPANTS', columns }: Suggestion): string {
  const flags = Object.entries(columns).flatMap(([name, value]) => flagsFor(name, value));
  return `  bmzdp describe ${[path.replace(/^-/, './-'), ...flags].map(shellWord).join(' ')}`;
}

function countsOf(trial: Trial): string {
  const { participants, unit } = trial.data;
  const { clusters, events, deaths, followUp } = trial.describe();
  return (
    `It would give ${plural(participants.length, 'participant')}${clusters > 0 ? ` in ${plural(clusters, 'cluster')}` : ''}, ` +
    `${plural(events, 'event')} and ${plural(deaths, 'death')} in ${formatNumber(followUp)} ${unit ?? 'units'} of follow-up.`
  );
}

/** What a reading gives, and what it says that the reading at hand has not. */
async function outcomeOf({ path, columns }: Suggestion, read: Trial | undefined): Promise<string[]> {
  if (path === undefined)
    return ['This looks like a table of events. For PARTICIPANTS, name the file with each one’s end of follow-up.'];
  try {
    const trial = await readTrial(path, columns);
    const warnings = trial.warnings.filter((one) => !read?.warnings.includes(one));
    const noEvents =
      columns.event === null ? ['If the events are in another file, name that with `events` and no other flag.'] : [];
    return [`${countsOf(trial)} Check those counts.`, ...noEvents, ...warnings.map((one) => `It would warn: ${one}`)];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return [`It would stop: ${error.message}`];
  }
}

/** Undefined if nothing can be made of the file. `read` is the trial, where the defaults read one. */
export async function suggestionFor(file: string, given: Columns = {}, read?: Trial): Promise<string | undefined> {
  const inWords = (suggestion: Suggestion, lines: string[]): string =>
    printable(
      ['The likeliest command, which has not been applied:', commandOf(suggestion), ...lines.map(inFlags)].join('\n'),
    );
  if (read && read.account[0].read > MOST_ROWS_READ_TWICE) return undefined;
  // A pipe can be read only once.
  if (!existsSync(file) || !statSync(file).isFile()) return undefined;
  try {
    const suggestion = await suggest(file, given, read && DEFAULTS);
    return suggestion && inWords(suggestion, await outcomeOf(suggestion, read));
  } catch (error) {
    // The file cannot be read at all, which the command says itself.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
