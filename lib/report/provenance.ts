import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { formatNumber } from '../base/format.js';
import type { Block } from '../display/show.js';
import { shellWord } from '../base/shell-word.js';
import { VERSION } from '../base/version.js';
import type { Posterior } from '../posterior/posterior.js';
import { SAMPLER_VERSION } from '../sampler/sample.js';

/** A data file, without the folder that it was in. */
export interface DataFile {
  name: string;
  sha256: string;
}

/** What a report was made from. */
export interface Provenance {
  files: DataFile[];
  /** The command's words, unquoted. */
  command: string[];
}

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

/** The seed, versions and hashes. There is no date, so that the same command writes the same file. */
export function reproduction({ samples, fitted }: Posterior, { files, command }: Provenance): Block[] {
  const draws = formatNumber(fitted.drawCount / samples.chains.length);
  const facts = [
    ['Seed', String(samples.seed)],
    [
      'Chains',
      `${samples.chains.length}, each with ${formatNumber(samples.warmup)} warm-up iterations and ${draws} draws`,
    ],
    ['bmzdp', `${VERSION} (sampler ${SAMPLER_VERSION})`],
    ['Node.js', `${process.versions.node} on ${process.platform} ${process.arch}`],
    ...files.map(({ name, sha256 }) => [`SHA-256 of ${name}`, sha256]),
  ];
  return [
    'With these versions and data, this command gives the same numbers. Run it in the folder that holds the data.',
    { preformatted: shellLines(command) },
    { rows: facts.map(([item, value]) => ({ item, value })) },
  ];
}
