import { resolve } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../base/input-error.js';
import { withIds } from '../base/warning.js';
import type { ModelSpec } from '../model/spec.js';
import type { CheckOptions } from '../posterior/checks/scope.js';
import type { Posterior } from '../posterior/posterior.js';
import type { Trial } from '../trial/trial.js';
import { checkOutput, type FitFlags } from './fit-flags.js';
import { listed, number } from './flag-values.js';
import { EXIT, printJson, printResult, printWarnings, untilStopped } from './output.js';

export interface ResultFlags extends FitFlags {
  level?: number;
  json?: boolean;
  check?: boolean;
  checkBy?: string;
  checkAgainst?: string[];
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

/** Adds the flags that ask for the predictive checks. */
export const withCheckFlags = (command: Command): Command =>
  command
    .option('--check', 'check the fit against trials simulated from it, and print the residuals')
    .option('--check-by <column>', 'check it in each group too, such as each arm')
    .option('--check-against <columns>', 'check it against columns that the model leaves out too', listed);

function checkOf({ check, checkBy: by, checkAgainst: against, level }: ResultFlags): CheckOptions | undefined {
  return check || by !== undefined || against !== undefined ? { by, against, level } : undefined;
}

/** Refuses before the fit the columns that a check could not take. */
export async function checkCheckFlags(trial: Trial, spec: ModelSpec, flags: ResultFlags): Promise<void> {
  const options = checkOf(flags);
  if (!options) return;
  const { compileDesign } = await import('../model/compile.js');
  const { unsampled } = await import('../fit/unsampled.js');
  const { checkScope } = await import('../posterior/checks/scope.js');
  checkScope(unsampled(trial, compileDesign(trial, spec)), options);
}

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

/** Prints the summary, any checks and the warnings, sets the exit code, and writes the files that were asked for. */
export async function deliver(posterior: Posterior, flags: ResultFlags): Promise<void> {
  const summary = posterior.summary({ level: flags.level });
  const { converged, warnings } = posterior.diagnostics();
  const asked = checkOf(flags);
  // A check can be stopped, and must not take the fit with it.
  if (flags.save && asked) await posterior.save(flags.save);
  const check =
    asked && (await untilStopped((signal) => posterior.check({ ...asked, progress: flags.progress, signal })));
  const misfits = check?.doubts.filter((one) => !posterior.fitted.doubts.includes(one)).map(withIds) ?? [];
  if (flags.json) {
    const checked = check && { check: check.rows, residuals: check.residuals().rows };
    const all = new Set([...posterior.trial.warnings, ...warnings, ...misfits]);
    printJson({ converged, warnings: [...all], rows: summary.rows, ...checked });
  } else {
    printResult(summary);
    const { samplingInWords } = await import('../posterior/convergence/diagnostics-result.js');
    console.log(`\n${samplingInWords(posterior.fitted)}`);
    for (const result of check ? [check, check.residuals()] : []) {
      console.log();
      printResult(result);
    }
  }
  printWarnings([...warnings, ...misfits]);
  if (!converged) process.exitCode = EXIT.notConverged;

  if (flags.save && !asked) await posterior.save(flags.save);
  if (flags.exportDraws) await posterior.exportDraws(flags.exportDraws);
  if (flags.exportCmdstan) await posterior.exportDraws(flags.exportCmdstan, { format: 'cmdstan' });
  if (flags.exportLogLikelihood) await posterior.exportLogLikelihood(flags.exportLogLikelihood);
}
