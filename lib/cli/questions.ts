// The commands that put a question to a saved fit.
import type { Command } from 'commander';
import type { OverOption } from '../posterior/counterfactual/population.js';
import type { Posterior } from '../posterior/posterior.js';
import { checkFigure, showResult, withArmFlags, type ArmFlags } from './arm-flags.js';
import { listed, number, numbers } from './flag-values.js';
import { EXIT, untilStopped } from './output.js';

interface Flags extends ArmFlags, OverOption {
  by: string[];
  from?: number;
  withdrew?: string;
  factors?: number[];
}

async function load(file: string, flags: Flags): Promise<Posterior> {
  const { loadPosterior } = await import('../fit/load.js');
  checkFigure(flags);
  const posterior = await loadPosterior(file);
  if (!posterior.diagnostics().converged) process.exitCode = EXIT.notConverged;
  return posterior;
}

async function subgroups(file: string, flags: Flags): Promise<void> {
  const posterior = await load(file, flags);
  const { treatment, control, treated, at: time, level, over = 'population', by, from } = flags;
  const options = { control, treated, time, level, over, by, from };
  await showResult(await untilStopped((signal) => posterior.subgroups(treatment, { ...options, signal })), flags, []);
}

async function tippingPoint(file: string, flags: Flags): Promise<void> {
  const posterior = await load(file, flags);
  const { treatment, control, treated, at: time, level, over = 'population', withdrew, factors } = flags;
  const options = { control, treated, time, level, over, withdrew, factors };
  const result = await untilStopped((signal) => posterior.tippingPoint(treatment, { ...options, signal }));
  await showResult(result, flags, [], { tippingPoint: result.tippingPoint });
}

export function register(program: Command): void {
  const question = (name: string, description: string): Command =>
    withArmFlags(program.command(name).description(description).argument('<fit>', 'a fit that --save wrote')).option(
      '--over <whom>',
      'population (the default), or these participants',
    );
  question('subgroups', "compare a saved fit's rate ratio between subgroups")
    .requiredOption('--by <columns>', 'the columns to split by, one at a time', listed)
    .option('--from <time>', 'after late entry, when to start counting (default: the earliest entry)', number)
    .action(subgroups);
  question('tipping-point', 'find how much worse those who withdrew must have done to undo the result')
    .option('--withdrew <column>', 'a yes/no column of those who did (default: everyone censored early)')
    .option('--factors <numbers>', 'the factors on their rate to tabulate, as in 1,1.5,2', numbers)
    .action(tippingPoint);
}
