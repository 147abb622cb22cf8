import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Block } from '../display/show.js';
import { shellWord } from '../base/shell-word.js';
import { VERSION } from '../base/version.js';
import type { Posterior } from '../posterior/posterior.js';
import { SAMPLER_VERSION } from '../sampler/sample.js';
import type { Trial } from '../trial/trial.js';

/** A data file, without the folder that it was in. */
export interface DataFile {
  name: string;
  sha256: string;
}

/** What a report was made from: a command's words, unquoted, or code. */
export type Provenance = { files: DataFile[] } & ({ command: string[] } | { code: string });

/** A trial does not keep its file, so its rows stand for it. */
export const analysedRows = (trial: Trial): DataFile => ({
  name: 'trial.toCsv()',
  sha256: createHash('sha256').update(trial.toCsv()).digest('hex'),
});

export async function dataFile(path: string): Promise<DataFile> {
  if (!(await stat(path)).isFile()) return { name: basename(path), sha256: 'none: the data came through a pipe' };
  const hash = createHash('sha256');
  await pipeline(createReadStream(path), hash);
  return { name: basename(path), sha256: hash.digest('hex') };
}

/** The command in lines that fit a printed page, broken only before a flag. */
function shellLines(command: string[]): string {
  const lines = [''];
  for (const word of command.map(shellWord)) {
    if (word.startsWith('--') && lines.at(-1)!.length > 60) lines.push(' ');
    lines[lines.length - 1] += ` ${word}`;
  }
  return lines.join(' \\\n').trimStart();
}

/** The seed, versions and hashes. There is no date, so that the same inputs write the same file. */
export function reproduction({ samples }: Posterior, provenance: Provenance): Block[] {
  const facts = [
    ['Seed', String(samples.seed)],
    ['bmzdp', `${VERSION} (sampler ${SAMPLER_VERSION})`],
    ['Node.js', `${process.versions.node} on ${process.platform} ${process.arch}`],
    ...provenance.files.map(({ name, sha256 }) => [`SHA-256 of ${name}`, sha256]),
  ];
  return [
    { heading: 'Versions and data' },
    { rows: facts.map(([item, value]) => ({ item, value })) },
    { heading: 'The code that remakes this report' },
    ...('command' in provenance
      ? ['Run this in the folder that holds the data.', { preformatted: shellLines(provenance.command) }]
      : [
          'Read and label the data as before, into a variable named trial. Check its hash, and run this.',
          { preformatted: provenance.code },
        ]),
  ];
}
