#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { printable } from '../display/escape.js';
import { InputError } from '../base/input-error.js';
import { VERSION } from '../base/version.js';
import { register as describe } from './describe.js';
import { EXIT, inFlags, Stopped } from './output.js';
import { register as fit } from './fit.js';
import { register as init } from './init.js';
import { register as kernel } from './kernel.js';
import { register as questions } from './questions.js';
import { heedEveryWord } from './repeats.js';
import { register as report } from './report.js';
import { register as run } from './run.js';
import { register as standard } from './standard.js';
import { register as study } from './study.js';

const program = new Command('bmzdp')
  .description('Bayesian joint models for clustered recurrent events with structural zeros and death')
  .version(VERSION)
  .showHelpAfterError('Add --help to see what the command takes.')
  .exitOverride();
for (const register of [describe, fit, report, standard, questions, run, kernel, init, study]) register(program);
heedEveryWord(program);

// A reader such as `head` may close the pipe early; files that were asked for must still be written.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

program.parseAsync().catch((error: unknown) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT.mistake;
  } else if (error instanceof InputError || error instanceof Stopped) {
    console.error(printable(inFlags(error.message)));
    process.exitCode = error instanceof Stopped ? error.exitCode : EXIT.mistake;
  } else {
    console.error('bmzdp failed for a reason that is not your mistake. Please report this:\n', error);
    process.exitCode = EXIT.fault;
  }
});
