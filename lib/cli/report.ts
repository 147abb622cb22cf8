import { basename } from 'node:path';
import { InvalidArgumentError, type Command } from 'commander';
import { formatOf } from '../base/file-formats.js';
import { InputError } from '../base/input-error.js';
import type { ModelSpec } from '../model/spec.js';
import type { DataFile } from '../report/provenance.js';
import type { Question } from '../report/question.js';
import type { Trial } from '../trial/trial.js';
import { checkOutput, fitFromFlags, withFitFlags } from './fit-flags.js';
import { addingUp, listed, named, number, numbers, repeated, value } from './flag-values.js';
import { inFlags, untilStopped } from './output.js';
import { checkResultFlags, deliver, withResultFlags, type ResultFlags } from './result-flags.js';

interface Flags extends ResultFlags, Omit<Question, 'progress'> {
  out: string;
  adjust?: string[];
}

/** These change no number, and may name a private folder, so a report does not repeat them. */
const UNRECORDED = /^--(out|save|cache|threads|(no-)?progress|json|export-.*)$/;

function condition(text: string, before: Record<string, string | number> = {}): typeof before {
  const [column, given] = named(text);
  if (!given)
    throw new InvalidArgumentError(
      'Give a column and its value, as in female=1. To compare all its levels, use --subgroups.',
    );
  if (Object.hasOwn(before, column) && before[column] !== value(given))
    throw new InvalidArgumentError(
      `Conditions must all hold, and ${column} is already ${before[column]}. Give one value a column.`,
    );
  return { ...before, [column]: value(given) };
}

const reword = (sentence: string): string =>
  inFlags(sentence)
    .replace(
      /`(treatment|control|treated|times|from|subgroups?|adjust|withdrew|sensitivity|title|ids|interactive)`/g,
      '`--$1`',
    )
    .replace(/\.(recurrent|terminal)\(\)/g, '--$1');

/** The flags in the order typed, filled in as the command line is parsed. */
function recordFlags(command: Command): string[] {
  const words: string[] = [];
  for (const option of command.options.filter(({ long }) => !UNRECORDED.test(long!))) {
    command.on(`option:${option.name()}`, (text?: string) => {
      words.push(option.long!, ...(text === undefined ? [] : [option.long === '--events' ? basename(text) : text]));
    });
  }
  return words;
}

async function checkQuestion(trial: Trial, spec: ModelSpec, flags: Flags, command: string[]): Promise<void> {
  const { compileDesign } = await import('../model/compile.js');
  const { unsampled } = await import('../fit/unsampled.js');
  const { checkFormat, contrastsOf } = await import('../report/question.js');
  const { checkNamesNobody } = await import('../report/ids.js');
  const fit = unsampled(trial, compileDesign(trial, spec));
  try {
    contrastsOf(fit, flags);
    checkFormat(fit, formatOf('report', flags.out), flags);
    if (!flags.ids) checkNamesNobody(fit, flags, command);
  } catch (error) {
    throw error instanceof InputError ? new InputError(reword(error.message)) : error;
  }
}

async function report(file: string, flags: Flags, typed: string[]): Promise<void> {
  const { dataFile } = await import('../report/provenance.js');
  const { writeDocument } = await import('../display/formats/write.js');
  const { splitTerms } = await import('../model/terms/tokens.js');
  const { reportDocument } = await import('../report/report.js');
  await checkResultFlags(file, flags);
  await checkOutput(flags.out, 'report', file, flags);
  const command = ['bmzdp', 'report', basename(file), ...typed];
  let files: DataFile[] = [];
  let adjust: string[] | undefined;
  const posterior = await fitFromFlags(file, flags, async (trial, spec) => {
    adjust = flags.adjust?.flatMap((text) => splitTerms(text, Object.keys(trial.data.covariates)));
    await checkQuestion(trial, spec, { ...flags, adjust }, command);
    files = await Promise.all([...new Set([file, flags.events ?? file])].map(dataFile));
  });
  await deliver(posterior, flags);

  const provenance = { files, command };
  const { warmup, draws, threads, cache } = flags;
  const question = { ...flags, adjust, sensitivity: flags.sensitivity && { warmup, draws, threads, cache }, reword };
  const tree = await untilStopped((signal) => reportDocument(posterior, provenance, { ...question, signal }));
  await writeDocument(flags.out, tree, flags.interactive);
  console.error(`Wrote ${flags.out}.`);
}

export function register(program: Command): void {
  const command = program.command('report').description('fit a trial, and write a report as PDF, Word or HTML');
  withResultFlags(withFitFlags(command))
    .optionsGroup('Report:')
    .option('--out <file>', 'the report: .pdf, .docx or .html', 'report.html')
    .option('--treatment <column>', 'the column of the arms')
    .option('--control <value>', 'its value in the control arm (default: 0, or the reference level)', value)
    .option('--treated <value>', 'its value in the treated arm (default: 1, or each other level)', value)
    .option('--times <times>', 'to tabulate; the answer is about the last (default: round times)', numbers)
    .option('--from <time>', 'after late entry, when to start counting (default: the earliest entry)', number)
    .option(
      '--subgroup <column=value>',
      'average the counterfactuals over these people; may be repeated',
      addingUp(condition),
    )
    .option('--over <whom>', 'population (the default), or these participants')
    .option('--subgroups <columns>', 'give the ratio in each level of these columns too', listed)
    .option('--adjust <terms>', "of the standard analyses (default: the event rate's, if known at entry)", repeated)
    .option('--withdrew <column>', 'a yes/no column of those who did, for the tipping point')
    .option('--sensitivity', "refit under the paper's priors and its five scenarios")
    .option('--interactive', 'give an HTML report interactive figures, which adds 10 MB')
    .option('--title <text>', "the report's heading")
    .option('--ids', 'name participants: those in warnings, and those whom the model predicts worst');
  const typed = recordFlags(command);
  command.action((file: string, flags: Flags) => report(file, flags, typed));
}
