import type { Result } from '../display/result.js';
import { standardResult, type StandardRow } from '../frequentist/standard/standard-result.js';
import { standard, type StandardOptions } from '../frequentist/standard/standard.js';
import type { Trial } from '../trial/trial.js';
import { checkTrial } from './check-trial.js';

/**
 * The usual frequentist analyses of two arms: LWYY, the negative binomial, Ghosh–Lin, Cox models and the mean events.
 * With clusters, the intervals are by the jackknife. The figure is a forest plot.
 *
 * @example
 * await standardAnalyses(trial, { treatment: 'treat', adjust: ['age'], beside: posterior });
 */
export async function standardAnalyses(trial: Trial, options: StandardOptions): Promise<Result<StandardRow>> {
  return standardResult(await standard(checkTrial('standardAnalyses', trial), options));
}
