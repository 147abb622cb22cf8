import { access, constants, mkdir, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { Command } from 'commander';
import type { FitOptions } from '../fit/options.js';
import { fileError } from '../base/file-error.js';
import { checkExtension, formatOf, type FileFormat } from '../base/file-formats.js';
import { InputError } from '../base/input-error.js';
import type { ModelSpec } from '../model/spec.js';
import type { Posterior } from '../posterior/posterior.js';
import type { Trial } from '../trial/trial.js';
import { trialFromFlags, withColumnFlags, type ColumnFlags } from './column-flags.js';
import { number } from './flag-values.js';
import { modelFromFlags, withModelFlags, type ModelFlags } from './model-flags.js';
import { printWarnings, untilStopped } from './output.js';

export interface FitFlags extends ColumnFlags, ModelFlags, Omit<FitOptions, 'signal'> {
  save?: string;
}

/** Adds the data file and every flag of reading, building and fitting. */
export function withFitFlags(command: Command): Command {
  return withModelFlags(withColumnFlags(command))
    .optionsGroup('Fitting:')
    .option('--seed <number>', 'one seed gives the same draws (default: 1)', number)
    .option('--chains <count>', '(default: 4)', number)
    .option('--warmup <count>', 'iterations that each chain spends adapting', number)
    .option('--draws <count>', 'draws a chain (default: until the fit has converged)', number)
    .option('--threads <count>', 'worker threads (default: one a core)', number)
    .option('--progress', 'report progress even when not in a terminal')
    .option('--no-progress', 'report none')
    .option('--cache <folder>', 'reuse the same fit, and resume one that was stopped')
    .option('--save <file>', 'save the posterior, with the data, for loadPosterior')
    .optionsGroup('Options:');
}

/** Refuses, before a long fit, a file that could not be written, that would replace the data or that is misnamed. */
export async function checkOutput(
  path: string | undefined,
  format: FileFormat | 'figure' | 'report',
  file: string,
  flags: ColumnFlags,
): Promise<void> {
  if (path === undefined) return;
  if (path === '') throw new InputError('The name of a file to write is empty.');
  const [target, ...inputs] = await Promise.all(
    [path, file, flags.events ?? file].map((one) => stat(one).catch(() => undefined)),
  );
  if (target && inputs.some((input) => input?.ino === target.ino && input.dev === target.dev))
    throw new InputError(`Writing ${path} would replace the trial's data. Choose another name.`);
  if (format === 'figure' || format === 'report') formatOf(format, path);
  else checkExtension(path, format);
  try {
    if (target?.isDirectory()) throw Object.assign(new Error(), { code: 'EISDIR' });
    await mkdir(dirname(path), { recursive: true });
    await access(target ? path : dirname(path), constants.W_OK);
  } catch (error) {
    throw fileError(error, 'write', path);
  }
}

/** Reads the trial, prints its warnings and fits the model; Ctrl-C cancels. `check` may refuse before sampling starts. */
export async function fitFromFlags(
  file: string,
  flags: FitFlags,
  check?: (trial: Trial, spec: ModelSpec) => void | Promise<void>,
): Promise<Posterior> {
  const trial = await trialFromFlags(file, flags);
  printWarnings(trial.warnings);
  const builder = await modelFromFlags(trial, flags);
  await check?.(trial, builder.spec);
  const { seed, chains, warmup, draws, threads, progress, cache } = flags;
  return untilStopped(
    (signal) => builder.fit({ seed, chains, warmup, draws, threads, progress, cache, signal }),
    cache ? 'Run the same command again to carry on.' : 'With --cache FOLDER, a stopped fit can carry on.',
  );
}
