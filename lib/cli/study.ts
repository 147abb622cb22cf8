import type { Command } from 'commander';
import type { Rerun } from '../studies/narrow.js';
import type { StudyRecord } from '../studies/records.js';
import type { SlurmOptions } from '../studies/slurm.js';
import type { Study } from '../studies/spec.js';
import { checkOutput } from './fit-flags.js';
import { addingUp, number } from './flag-values.js';
import { EXIT, printJson, printResult, printWarnings, untilStopped } from './output.js';

interface Flags extends Rerun {
  out?: string;
  json?: boolean;
  csv?: boolean;
  figure?: string;
}

/** Refuses before the fits what would fail after them. */
async function checkFlags({ json, csv, figure }: Flags): Promise<void> {
  if (json && csv) printWarnings(['--json and --csv each choose what is printed, and --json wins. Give one of them.']);
  if (figure === undefined) return;
  await checkOutput(figure, 'figure', '', {});
}

async function print(record: StudyRecord, flags: Flags, mostNamed?: number): Promise<void> {
  const { StudyResults } = await import('../studies/results.js');
  const results = new StudyResults(record, false, mostNamed);
  if (flags.json) printJson({ warnings: results.warnings, rows: results.rows });
  else if (flags.csv) process.stdout.write(results.toCsv());
  else printResult(results);
  printWarnings(results.warnings);
  if (flags.figure) await results.plot().save(flags.figure);
}

async function chosenStudy(file: string, flags: Flags): Promise<Study> {
  const { readStudy } = await import('../studies/files.js');
  const { narrowStudy } = await import('../studies/narrow.js');
  return narrowStudy(await readStudy(file), flags);
}

async function run(
  file: string,
  flags: Flags & { threads?: number; upTo?: number; progress?: boolean },
): Promise<void> {
  const { folderOf } = await import('../studies/files.js');
  const { runStudy } = await import('../studies/run.js');
  const study = await chosenStudy(file, flags);
  await checkFlags(flags);
  const { threads, upTo, progress } = flags;
  const folder = folderOf(file, flags.out);
  const record = await untilStopped(
    (signal) => runStudy(study, { folder, threads, upTo, progress, signal }),
    `The fits that had ended are in ${folder}, and the same command carries on.`,
  );
  await print(record, flags);
}

async function slurm(file: string, flags: Flags & SlurmOptions): Promise<void> {
  const { folderOf } = await import('../studies/files.js');
  const { submitStudy } = await import('../studies/slurm.js');
  console.log(await submitStudy(await chosenStudy(file, flags), folderOf(file, flags.out), flags));
}

async function merge(path: string, flags: Flags): Promise<void> {
  const { mergeStudy } = await import('../studies/files.js');
  const { missingTasks } = await import('../studies/records.js');
  await checkFlags(flags);
  const record = await mergeStudy(path, flags.out);
  await print(record, flags, Infinity);
  if (missingTasks(record).length > 0) process.exitCode = EXIT.notConverged;
}

async function batch(folder: string, file: string, threads: string, index: string): Promise<void> {
  const { runBatch } = await import('../studies/slurm.js');
  await runBatch(folder, file, Number(threads), Number(index));
}

const withOutput = (command: Command): Command =>
  command
    .option('--json', 'print JSON')
    .option('--csv', 'print CSV')
    .option('--figure <file>', 'save the figure as .svg, .png, .pdf or .html');

const another = addingUp<string[]>((label, earlier = []) => [...earlier, label]);

const withRerun = (command: Command): Command =>
  command
    .option('--design <label>', 'only this design of the study; may be repeated', another)
    .option('--model <label>', 'only this model of the study; may be repeated', another)
    .option('--replicates <count>', "in place of the study's, for every model and size", number)
    .option('--seed <number>', "in place of the study's, for fresh trials", number);

export function register(program: Command): void {
  const study = program.command('study').description('run a simulation study, here or on Slurm');
  const subcommand = (name: string, description: string): Command =>
    study
      .command(name)
      .description(description)
      .option('--out <folder>', "for the results (default: the study's file name without .json)");

  withRerun(
    withOutput(subcommand('run <study.json>', 'make the fits that are missing, on all cores, and print the results')),
  )
    .option('--threads <count>', 'fits at a time (default: one for each core)', number)
    .option('--up-to <replicate>', 'stop after this replicate; a later run carries on', number)
    .option('--progress', 'report progress even when standard error is not a terminal')
    .option('--no-progress', 'report no progress')
    .action(run);

  withRerun(
    subcommand('slurm <study.json>', 'submit the fits that are missing as a job array, and a merge that waits for it'),
  )
    .option('--partition <name>', 'as for sbatch')
    .option('--account <name>', 'as for sbatch')
    .option('--qos <name>', 'as for sbatch')
    .option('--time <limit>', 'for each task of the array, such as 2:00:00')
    .option('--memory <size>', 'for each task of the array, such as 2G')
    .option('--cpus <count>', 'for each task of the array (default: 1)', number)
    .option('--jobs <count>', "the most tasks in the array (default: 1000, or the cluster's limit if lower)", number)
    .option('--dry-run', 'write the job scripts and print the sbatch commands, without submitting')
    .action(slurm);

  withOutput(
    subcommand('merge <study-or-folder>', 'gather the fits so far, print the results and name what is missing'),
  ).action(merge);

  study.command('batch <folder> <submission> <threads> <index>', { hidden: true }).action(batch);
}
