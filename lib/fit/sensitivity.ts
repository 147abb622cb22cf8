import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../base/input-error.js';
import { RATIO_AT } from '../comparison/entry.js';
import { ownWarnings, posteriorEntry } from '../comparison/posterior-entry.js';
import { Sensitivity, type Refit } from '../comparison/sensitivity-result.js';
import { interruptible } from '../display/interrupt.js';
import { startProgress, type ProgressOption } from '../display/progress.js';
import { compileDesign } from '../model/compile.js';
import { withPriors, withScenario } from '../model/edits.js';
import { SCENARIOS, type ModelSpec } from '../model/spec.js';
import { contrastOf, type ContrastOptions } from '../posterior/counterfactual/contrast.js';
import { checkOver, type OverOption } from '../posterior/counterfactual/population.js';
import { checkFrom, checkTimes, type FromOption } from '../posterior/curves/times.js';
import type { LevelOption } from '../posterior/options.js';
import type { Trial } from '../trial/trial.js';
import { timeInWords } from '../trial/units.js';
import { checkFitOptions, type FitOptions } from './options.js';
import { fitSpec } from './run.js';
import { unsampled } from './unsampled.js';

/** The options of each fit, and of the counterfactual rate ratio. */
export interface SensitivityOptions extends FitOptions, ContrastOptions, OverOption, FromOption, LevelOption {
  /** The treatment's column. With it, the comparison has the counterfactual rate ratio under each choice of priors. */
  treatment?: string;
  /** The times of that ratio. A few round times within follow-up unless set. */
  times?: readonly number[];
}

const OF_THE_RATIO = ['times', 'from', 'control', 'treated', 'subgroup', 'over'] as const;

/** Finds any mistake in the question before the first fit, and not after it. */
function checkQuestion(trial: Trial, specs: ModelSpec[], options: SensitivityOptions): void {
  const designs = specs.map((spec) => compileDesign(trial, spec));
  if (options.treatment !== undefined) {
    const fit = unsampled(trial, designs[0]);
    contrastOf(fit, options.treatment, options);
    checkTimes(fit, options.times, checkFrom(fit, options));
    checkOver(options);
    return;
  }
  const stray = OF_THE_RATIO.find((key) => options[key] !== undefined);
  if (stray)
    throw new InputError(`\`${stray}\` belongs to the counterfactual rate ratio, so name the \`treatment\` too.`);
}

/** Fits one model and derives its column, telling `onProgress` how much of that is done. */
async function refitOf(
  label: string,
  trial: Trial,
  spec: ModelSpec,
  options: SensitivityOptions,
  onProgress: (done: number) => void,
): Promise<Refit> {
  const { treatment, times, from, control, treated, subgroup, over, level = 0.95, ...fitOptions } = options;
  const { signal } = options;
  const between =
    (start: number, end: number): ProgressOption =>
    (done) =>
      onProgress(start + (end - start) * done);
  const posterior = await fitSpec(trial, spec, { ...fitOptions, progress: between(0, 0.9) });
  const entry = await posteriorEntry(label, posterior, level, { signal, progress: between(0.9, 0.95) });
  const refit = { ...entry, posterior, ratioRows: [], ratioWarnings: [] };
  if (treatment === undefined) return refit;
  const counterfactual = await posterior.counterfactual(treatment, {
    times,
    from,
    control,
    treated,
    subgroup,
    over,
    level,
    signal,
    progress: between(0.95, 1),
  });
  const ratioRows = counterfactual.rows
    .filter(({ quantity, time }) => quantity === 'ratio' && time > 0)
    .map(({ time, mean, median, lower, upper }) => ({ time, mean, median, lower, upper }));
  const ratios = ratioRows.map(({ time, median, lower, upper }) => ({
    name: RATIO_AT + timeInWords(time, trial.data.unit),
    estimate: median,
    lower,
    upper,
  }));
  return { ...refit, ratioRows, ratios, ratioWarnings: ownWarnings(counterfactual) };
}

/** Fits a model under its own priors, the paper's, and scenarios (a) to (e). Two that are the same share one fit. */
export async function sensitivity(
  trial: Trial,
  spec: ModelSpec,
  options: SensitivityOptions = {},
): Promise<Sensitivity> {
  checkFitOptions(options, 'sensitivity', ['treatment', ...OF_THE_RATIO, 'level']);
  const labels = ['own', 'paper', ...SCENARIOS.map((scenario) => `(${scenario})`)];
  const specs = [spec, withPriors(spec, 'paper'), ...SCENARIOS.map((scenario) => withScenario(spec, scenario))];
  checkQuestion(trial, specs, options);

  const signal = interruptible(options.signal);
  const progress = startProgress('Sensitivity', options.progress);
  const refits: Refit[] = [];
  try {
    for (const [k, label] of labels.entries()) {
      const update = (done: number): void =>
        progress.update((k + done) / labels.length, `${label}, fit ${k + 1} of ${labels.length}`);
      const repeated = k > 0 && isDeepStrictEqual(specs[k], spec);
      refits.push(
        repeated ? { ...refits[0], label } : await refitOf(label, trial, specs[k], { ...options, signal }, update),
      );
      update(1);
    }
  } finally {
    progress.done();
  }
  return new Sensitivity(refits, options.level ?? 0.95);
}
