import { formatNumber } from '../base/format.js';
import { interruptible } from '../display/interrupt.js';
import { startProgress } from '../display/progress.js';
import { InputError } from '../base/input-error.js';
import { compileDesign } from '../model/compile.js';
import type { Design } from '../model/design.js';
import { drawSize } from '../model/draw.js';
import { LIMITS } from '../model/limits.js';
import type { ModelSpec } from '../model/spec.js';
import { type Criteria, shortfall } from '../posterior/convergence/criteria.js';
import { Posterior } from '../posterior/posterior.js';
import { sample, SAMPLER_VERSION } from '../sampler/sample.js';
import type { SampleOptions } from '../sampler/types.js';
import { cachedSamples } from '../storage/cache.js';
import type { Trial } from '../trial/trial.js';
import { checkFitOptions, type FitOptions } from './options.js';

function checkStorage(design: Design, chains: number, draws = 0): void {
  const most = Math.floor(LIMITS.storedNumbers / drawSize(design));
  if (chains * draws <= most) return;
  throw new InputError(
    `${chains} chains of ${formatNumber(draws)} draws are too many to keep: the limit for this model is ` +
      `${formatNumber(most)} draws in all. Ask for fewer, or leave \`draws\` out.`,
  );
}

/** All of a design that bears on its draws. Ids, labels, other columns and messages do not. */
function whatIsSampled({
  subjects,
  clusterLabels: _labels,
  notes: _notes,
  warnings: _warnings,
  ...rest
}: Design): object {
  return {
    ...rest,
    subjects: subjects.map(({ id: _id, covariates: _covariates, changes: _changes, ...outcomes }) => outcomes),
  };
}

/** Spec → design → draws → posterior. Without `draws`, sampling goes on until the `criteria` are met. */
export async function fitSpec(
  trial: Trial,
  spec: ModelSpec,
  options?: FitOptions,
  label = 'Fitting',
  criteria?: Partial<Criteria>,
): Promise<Posterior> {
  const { seed, chains, warmup, draws, threads, ...rest } = checkFitOptions(options);
  const signal = interruptible(rest.signal);
  signal.throwIfAborted();
  const design = compileDesign(trial, spec);
  checkStorage(design, chains, draws);
  const progress = startProgress(label, rest.progress);
  const settings: SampleOptions = {
    seed,
    chains,
    warmup,
    draws,
    threads,
    signal,
    onProgress: progress.update,
    shortfall: (drawn) => shortfall(design, drawn, criteria),
  };
  const key = { design: whatIsSampled(design), seed, chains, warmup, draws, criteria, sampler: SAMPLER_VERSION };
  try {
    const samples = await (rest.cache === undefined
      ? sample(design, settings)
      : cachedSamples(rest.cache, key, (resumption) => sample(design, { ...settings, ...resumption })));
    return new Posterior({ trial, spec, design, samples });
  } finally {
    progress.done();
  }
}
