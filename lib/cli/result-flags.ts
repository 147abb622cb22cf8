import { resolve } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../base/input-error.js';
import type { Posterior } from '../posterior/posterior.js';
import { checkOutput, type FitFlags } from './fit-flags.js';
import { number } from './flag-values.js';
import { EXIT, printJson, printResult, printWarnings } from './output.js';

export interface ResultFlags extends FitFlags {
  level?: number;
  json?: boolean;
  exportDraws?: string;
  exportCmdstan?: string;
  exportLogLikelihood?: string;
}

/** Adds the flags that say how to print and export a fit. */
export const withResultFlags = (command: Command): Command =>
  command
    .option('--level <probability>', 'of the intervals (default: 0.95)', number)
    .option('--json', 'print JSON')
    .option('--export-draws <file>', "write the draws as CSV for R's posterior")
    .option('--export-cmdstan <file>', 'write them as CmdStan does, one file a chain')
    .option('--export-log-likelihood <file>', "write each participant's log likelihood as CSV for R's loo");

/** Refuses before the fit what would fail after it. */
export async function checkResultFlags(file: string, flags: ResultFlags): Promise<void> {
  const { checkedLevel } = await import('../posterior/options.js');
  checkedLevel('summary', { level: flags.level });
  const { save, exportDraws, exportCmdstan, exportLogLikelihood } = flags;
  const paths = [save, exportDraws, exportCmdstan, exportLogLikelihood].filter((path) => path !== undefined);
  const twice = paths.find((path, k) => paths.slice(0, k).some((other) => resolve(other) === resolve(path)));
  if (twice) throw new InputError(`Two flags would both write ${twice}. Give each a file of its own.`);
  await checkOutput(save, 'posterior', file, flags);
  for (const path of [exportDraws, exportCmdstan, exportLogLikelihood]) await checkOutput(path, 'csv', file, flags);
}

/** Prints the summary and the warnings, sets the exit code, and writes the files that were asked for. */
export async function deliver(posterior: Posterior, flags: ResultFlags): Promise<void> {
  const summary = posterior.summary({ level: flags.level });
  const { converged, warnings } = posterior.diagnostics();
  if (flags.json) {
    printJson({ converged, warnings: [...new Set([...posterior.trial.warnings, ...warnings])], rows: summary.rows });
  } else {
    printResult(summary);
    const { samplingInWords } = await import('../posterior/convergence/diagnostics-result.js');
    console.log(`\n${samplingInWords(posterior.fitted)}`);
  }
  printWarnings(warnings);
  if (!converged) process.exitCode = EXIT.notConverged;

  if (flags.save) await posterior.save(flags.save);
  if (flags.exportDraws) await posterior.exportDraws(flags.exportDraws);
  if (flags.exportCmdstan) await posterior.exportDraws(flags.exportCmdstan, { format: 'cmdstan' });
  if (flags.exportLogLikelihood) await posterior.exportLogLikelihood(flags.exportLogLikelihood);
}
