import { quoted } from '../../base/checks.js';
import { InputError } from '../../base/input-error.js';
import type { Warning } from '../../base/warning.js';
import { checkedLevel, type LevelOption, type WorkOptions } from '../../posterior/options.js';
import { Posterior } from '../../posterior/posterior.js';
import { work } from '../../posterior/work.js';
import { historyKey } from '../../trial/history.js';
import type { Trial } from '../../trial/trial.js';
import { analysis, type Outcome } from './analysis.js';
import { METHODS, type StandardMethod } from './methods.js';
import { comparisonOf, type Comparison, type StandardQuestion } from './question.js';

/** The options of `standardAnalyses`. */
export interface StandardOptions extends StandardQuestion, LevelOption, Omit<WorkOptions, 'draws'> {
  /** A fit of the same trial, whose counterfactual ratios at `time`, over the population, are added as rows. */
  beside?: Posterior;
}

/** One method's ratio, treated over control. */
export interface Ratio {
  /** `model` and `modelWhileAlive` are the posterior's, where one stands `beside`. */
  method: StandardMethod | 'model' | 'modelWhileAlive';
  /** The ratio; of the model, its posterior median. */
  estimate: number;
  /** The lower end of the interval; NaN, with a warning, if there is none. */
  lower: number;
  /** The upper end of the interval. */
  upper: number;
  /** Two-sided, against a ratio of 1. NaN for the model. */
  pValue: number;
}

export interface StandardAnswer {
  comparison: Comparison;
  level: number;
  outcomes: Outcome[];
  model?: { ratios: Ratio[]; hasDeath: boolean; warnings: Warning[] };
}

function checkBeside(trial: Trial, beside: unknown): void {
  if (!(beside instanceof Posterior)) {
    const found = beside instanceof Promise ? 'a promise: put `await` before the fit' : quoted(beside);
    throw new InputError(`\`beside\` takes a posterior, as from model(trial).fit(), not ${found}.`);
  }
  const keyOf = ({ data }: Trial): string => data.participants.map((one) => one.id + historyKey(one)).join();
  if (keyOf(beside.trial) === keyOf(trial)) return;
  throw new InputError(
    'That fit is of other participants, times or outcomes, so its estimate cannot stand beside these. ' +
      'Analyse the trial that was fitted, read in the same way.',
  );
}

async function modelRatios(
  posterior: Posterior,
  { column, arms: [control, treated], time }: Comparison,
  { level, progress, signal }: StandardOptions,
): Promise<StandardAnswer['model']> {
  const options = { control, treated, times: [time], over: 'population', level, progress, signal } as const;
  const { rows, doubts } = await posterior.counterfactual(column, options);
  const ratios = rows.flatMap(({ quantity, median, lower, upper }): Ratio[] => {
    const method = quantity === 'ratio' ? 'model' : quantity === 'whileAliveRatio' ? 'modelWhileAlive' : undefined;
    return method ? [{ method, estimate: median, lower, upper, pValue: NaN }] : [];
  });
  return { ratios, hasDeath: posterior.design.structure.terminal, warnings: doubts };
}

const KNOWN = ['treatment', 'control', 'treated', 'adjust', 'time', 'level', 'beside', 'progress', 'signal'];

export async function standard(trial: Trial, options: StandardOptions): Promise<StandardAnswer> {
  const level = checkedLevel('standardAnalyses', options, KNOWN);
  const comparison = comparisonOf(trial.state, options ?? {});
  const { beside } = options;
  if (beside !== undefined) checkBeside(trial, beside);
  const model = beside && (await modelRatios(beside, comparison, options));
  const analyses = METHODS.map((method) => analysis(method, comparison.members, comparison, level));
  await work('Standard analyses', options, ...analyses);
  return { comparison, level, outcomes: analyses.map((one) => one.outcome()), model };
}
