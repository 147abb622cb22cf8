import { access, constants, mkdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { checkPath, writeAtomically } from '../base/atomic.js';
import { fileError } from '../base/file-error.js';
import { warning } from '../base/warning.js';
import type { ChainDraws, Checkpoint, SampleOptions, Samples } from '../sampler/types.js';
import { joinChains, splitChains, type Stored } from './chains.js';
import { pack, unpack } from './container.js';
import { fingerprint } from './fingerprint.js';

const FORMAT = { kind: 'cache', version: 2 };

/** An entry, or nothing where it is absent or damaged: the fit can always be made again. */
async function read<T extends { chains: ChainDraws[] }>(path: string, key: string): Promise<T | undefined> {
  try {
    const { content, arrays } = unpack(path, await readFile(path), FORMAT);
    const entry = content as { key: string; value: Stored<T> };
    return entry.key === key ? joinChains(entry.value, arrays) : undefined;
  } catch {
    return undefined;
  }
}

async function write(path: string, key: string, entry: Samples | Checkpoint): Promise<void> {
  const [value, arrays] = splitChains(entry);
  await writeAtomically(path, await pack(FORMAT, { key, value }, arrays));
}

/**
 * The samples for `parts`, which must hold all that decides the draws: from the folder if they are there, and
 * otherwise from `run`, which carries on from where a cancelled or killed run left off.
 */
export async function cachedSamples(
  folder: string,
  parts: unknown,
  run: (resumption: Pick<SampleOptions, 'resume' | 'onCheckpoint'>) => Promise<Samples>,
): Promise<Samples> {
  const key = fingerprint([FORMAT, parts]);
  const [finished, unfinished] = ['fit', 'partial'].map((end) =>
    join(checkPath('`cache`', folder), `${key.slice(0, 32)}.${end}`),
  );
  const known = await read<Samples>(finished, key);
  if (known) return known;
  try {
    await mkdir(folder, { recursive: true });
    await access(folder, constants.W_OK);
  } catch (error) {
    throw fileError(error, 'write', folder);
  }

  // Writes go one after another, so that an older checkpoint never replaces a newer. One that fails costs no fit.
  let writing = Promise.resolve();
  const onCheckpoint = (checkpoint: Checkpoint): Promise<void> =>
    (writing = writing.then(() => write(unfinished, key, checkpoint)).catch(() => {}));
  const samples = await run({ resume: await read<Checkpoint>(unfinished, key), onCheckpoint }).finally(() => writing);
  try {
    await write(finished, key, samples);
    await rm(unfinished, { force: true });
    return samples;
  } catch (error) {
    // The reason holds the folder's path, which a report must not.
    const uncached = warning('uncached', 'The fit is not in the cache.', {
      identifying: ` ${(error as Error).message}`,
    });
    return { ...samples, warnings: [...samples.warnings, uncached] };
  }
}
