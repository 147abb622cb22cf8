import type { Command } from 'commander';
import { checkOutput, fitFromFlags, withFitFlags, type FitFlags } from './fit-flags.js';
import { number } from './flag-values.js';
import { EXIT, printJson, printResult, printWarnings } from './output.js';

interface Flags extends FitFlags {
  level?: number;
  json?: boolean;
  exportDraws?: string;
  exportCmdstan?: string;
  exportLogLikelihood?: string;
}

async function fit(file: string, flags: Flags): Promise<void> {
  const { level, save, exportDraws, exportCmdstan, exportLogLikelihood } = flags;
  const { checkedLevel } = await import('../posterior/options.js');
  checkedLevel('summary', { level });
  for (const path of [exportDraws, exportCmdstan, exportLogLikelihood]) await checkOutput(path, file, flags);

  const posterior = await fitFromFlags(file, flags);
  const summary = posterior.summary({ level });
  const { converged, warnings, notes } = posterior.diagnostics();
  if (flags.json) {
    printJson({ converged, warnings: [...new Set([...posterior.trial.warnings, ...warnings])], rows: summary.rows });
  } else {
    printResult(summary);
    console.log(`\n${notes[0]}`);
  }
  printWarnings(warnings);
  if (!converged) process.exitCode = EXIT.notConverged;

  if (save) await posterior.save(save);
  if (exportDraws) await posterior.exportDraws(exportDraws);
  if (exportCmdstan) await posterior.exportDraws(exportCmdstan, { format: 'cmdstan' });
  if (exportLogLikelihood) await posterior.exportLogLikelihood(exportLogLikelihood);
}

export function register(program: Command): void {
  withFitFlags(program.command('fit').description('fit the joint model to a trial, and print its summary'))
    .option('--level <probability>', 'of the intervals (default: 0.95)', number)
    .option('--json', 'print JSON')
    .option('--export-draws <file>', "write the draws as CSV for R's posterior")
    .option('--export-cmdstan <file>', 'write them as CmdStan does, one file a chain')
    .option('--export-log-likelihood <file>', "write each participant's log likelihood as CSV for R's loo")
    .action(fit);
}
