import type { Command } from 'commander';
import { fitFromFlags, withFitFlags } from './fit-flags.js';
import {
  checkCheckFlags,
  checkResultFlags,
  deliver,
  withCheckFlags,
  withResultFlags,
  type ResultFlags,
} from './result-flags.js';

async function fit(file: string, flags: ResultFlags): Promise<void> {
  await checkResultFlags(file, flags);
  await deliver(await fitFromFlags(file, flags, (trial, spec) => checkCheckFlags(trial, spec, flags)), flags);
}

export function register(program: Command): void {
  const command = program.command('fit').description('fit the joint model to a trial, and print its summary');
  withCheckFlags(withResultFlags(withFitFlags(command))).action(fit);
}
