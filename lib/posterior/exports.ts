import { checkPath } from '../base/atomic.js';
import { checkExtension } from '../base/file-formats.js';
import { Pointwise } from '../likelihood/pointwise.js';
import { checkChoice, checkOptions } from '../base/checks.js';
import { writeForCmdStan, writeForPosterior, writeNumbered } from '../storage/draws-csv.js';
import type { Fitted } from './fitted.js';
import { checkedLevel } from './options.js';

/** The form of exported draws. */
export interface ExportOptions {
  /** `posterior`, the default: one file for R's posterior package. `cmdstan`: one file a chain, for ArviZ. */
  format?: 'posterior' | 'cmdstan';
}

export async function exportDraws(fit: Fitted, path: string, options: ExportOptions = {}): Promise<string[]> {
  checkOptions('exportDraws()', options, ['format']);
  const format = checkChoice('`format`', options.format ?? 'posterior', ['posterior', 'cmdstan']);
  const write = format === 'cmdstan' ? writeForCmdStan : writeForPosterior;
  return write(checkExtension(checkPath('The file to write', path), 'csv'), fit.reported, fit.samples);
}

/** It thins as `cpo` does, so that loo gives the same LPML. */
export async function exportLogLikelihood(fit: Fitted, path: string, options: { draws?: number } = {}): Promise<void> {
  checkedLevel('exportLogLikelihood', options, ['draws']);
  checkExtension(checkPath('The file to write', path), 'csv');
  // The rule that `cpo` uses, so that loo gives the same LPML from this file.
  const pointwise = Pointwise.forAverages(fit.design);
  const draws = fit.thinned(options.draws);
  function* rows(): Generator<[number, Float64Array]> {
    for (const [k, draw] of draws.entries())
      yield [Math.floor((k * fit.samples.chains.length) / draws.length), pointwise.evaluate(draw).logLikelihood];
  }
  const names = fit.design.subjects.map(({ id }) => `log_lik[${id}]`);
  await writeNumbered(path, names, rows());
}
