import type { Command } from 'commander';
import { checkFigure, showResult, withArmFlags, type ArmFlags } from './arm-flags.js';
import { trialFromFlags, withColumnFlags, type ColumnFlags } from './column-flags.js';
import { repeated } from './flag-values.js';
import { untilStopped } from './output.js';

interface Flags extends ColumnFlags, ArmFlags {
  adjust?: string[];
  beside?: string;
}

async function standard(file: string, flags: Flags): Promise<void> {
  const { loadPosterior } = await import('../fit/load.js');
  const { standardAnalyses } = await import('../fit/standard-analyses.js');
  const { splitTerms } = await import('../model/terms/tokens.js');
  checkFigure(flags);
  const trial = await trialFromFlags(file, flags);
  const { treatment, control, treated, at: time, level } = flags;
  const adjust = flags.adjust?.flatMap((text) => splitTerms(text, Object.keys(trial.data.covariates)));
  const beside = flags.beside === undefined ? undefined : await loadPosterior(flags.beside);
  const options = { treatment, control, treated, adjust, time, level, beside };
  const result = await untilStopped((signal) => standardAnalyses(trial, { ...options, signal }));
  await showResult(result, flags, trial.warnings);
}

export function register(program: Command): void {
  const command = program
    .command('standard')
    .description('compare two arms by LWYY, the negative binomial, Ghosh–Lin, Cox models and the mean events');
  withArmFlags(withColumnFlags(command))
    .option('--adjust <terms>', "covariates to adjust for, as in age,female or 'ns(age, 3)'", repeated)
    .option('--beside <file>', 'a fit that --save wrote, whose estimates are added')
    .action(standard);
}
