import { execFile } from 'node:child_process';
import { mkdir, mkdtemp, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { checkCount } from '../base/checks.js';
import { InputError } from '../base/input-error.js';
import { shellWord } from '../base/shell-word.js';
import { readText, resumeRecord, writeRecord } from './folder.js';
import { builtFile } from './installation.js';
import { missingTasks, type Task } from './records.js';
import { makeFits, startStudy } from './run.js';
import type { Study } from './spec.js';

export interface SlurmOptions {
  partition?: string;
  account?: string;
  qos?: string;
  /** For each task of the array, as `sbatch --time` takes it. */
  time?: string;
  /** For each task of the array, as `sbatch --mem` takes it. */
  memory?: string;
  /** Cores for each task of the array. */
  cpus?: number;
  /** The most tasks in the array. */
  jobs?: number;
  /** Writes the scripts and submits nothing. */
  dryRun?: boolean;
}

/** What one submission is to do. Its jobs read this, so editing the study's own file does not reach them. */
interface Submission {
  study: Study;
  fingerprint: string;
  batches: Task[][];
}

const USUAL_ARRAY_LIMIT = 1000;

const run = promisify(execFile);

async function arrayLimit(): Promise<number> {
  const { stdout } = await run('scontrol', ['show', 'config']).catch(() => ({ stdout: '' }));
  const stated = [/^MaxArraySize\s*=\s*(\d+)/m, /max_array_tasks=(\d+)/].map((setting) => setting.exec(stdout)?.[1]);
  return Math.max(1, Math.min(...stated.map((limit) => Number(limit ?? Infinity))));
}

async function sbatch(args: string[], whatNow: string): Promise<string> {
  try {
    return (await run('sbatch', args)).stdout.trim().split('\n').at(-1)!.split(';')[0];
  } catch (error) {
    const { code, stderr } = error as { code: unknown; stderr: string };
    throw new InputError(
      code === 'ENOENT'
        ? "Slurm's sbatch is not on the PATH. Run this on the cluster's login node, or use `bmzdp study run` here."
        : `Slurm refused the job: ${stderr.trim()}\n${whatNow}`,
    );
  }
}

/** Writes the script of one `bmzdp study` subcommand into `folder`, and gives the arguments that submit it. */
async function writeJob(folder: string, [name, ...args]: string[]): Promise<string[]> {
  const [index, indexPattern] = name === 'batch' ? ['"$SLURM_ARRAY_TASK_ID"', '%a'] : ['', ''];
  const command = [process.execPath, builtFile('cli/main.js'), 'study', name, ...args].map(shellWord).join(' ');
  const stem = join(folder, name);
  await writeFile(`${stem}.sh`, `#!/bin/sh\nexec ${command} ${index} >> ${shellWord(stem)}${index}.log 2>&1\n`);
  // Slurm adds its own messages to the log. It reads % in that path as a pattern, and cannot open one with a backslash.
  const output = stem.includes('\\') ? '/dev/null' : `${stem.replaceAll('%', '%%')}${indexPattern}.log`;
  return ['--parsable', `--job-name=bmzdp-${name}`, '--open-mode=append', `--output=${output}`, `${stem}.sh`];
}

/** Consecutive runs of nearly equal length, so that each holds a mix of quick and slow models. */
function splitEvenly(tasks: Task[], count: number): Task[][] {
  const edge = (k: number): number => Math.floor((k * tasks.length) / count);
  return Array.from({ length: count }, (_, k) => tasks.slice(edge(k), edge(k + 1)));
}

/** Submits what is missing of a study as a job array, and a merge that waits for it. Says what it did. */
export async function submitStudy(study: Study, out: string, options: SlurmOptions): Promise<string> {
  const { partition, account, qos, time, memory, cpus = 1, jobs = USUAL_ARRAY_LIMIT, dryRun } = options;
  checkCount('--cpus', cpus, 1, 1024);
  checkCount('--jobs', jobs, 1);
  const record = await resumeRecord(out, startStudy(study).blank);
  await writeRecord(out, record);
  const tasks = missingTasks(record);
  if (tasks.length === 0) return `Nothing to submit: every fit is in ${out}.`;

  const batches = splitEvenly(tasks, Math.min(tasks.length, jobs, await arrayLimit()));
  const folder = resolve(out);
  await mkdir(join(folder, 'slurm'), { recursive: true });
  const own = await mkdtemp(join(folder, 'slurm', 'submission-'));
  const submission: Submission = { study, fingerprint: record.fingerprint, batches };
  await writeFile(join(own, 'submission.json'), JSON.stringify(submission));

  const resources = Object.entries({ partition, account, qos, time, mem: memory })
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `--${key}=${value}`);
  const batch = ['batch', folder, join(own, 'submission.json'), String(cpus)];
  const array = [
    `--array=0-${batches.length - 1}`,
    `--cpus-per-task=${cpus}`,
    ...resources,
    ...(await writeJob(own, batch)),
  ];
  const merge = [...resources, ...(await writeJob(own, ['merge', folder]))];
  // After any ending, not only success: a task that ran out of time has still saved what it finished.
  const mergeAfter = (id: string): string[] => [`--dependency=afterany:${id}`, ...merge];
  if (dryRun)
    return [array, mergeAfter('ARRAY_JOB_ID')].map((args) => ['sbatch', ...args].map(shellWord).join(' ')).join('\n');

  const arrayId = await sbatch(array, 'Nothing was submitted. Correct the options, or lower --jobs, and try again.');
  const mergeId = await sbatch(
    mergeAfter(arrayId),
    `The fits are job ${arrayId}. When it ends, run \`bmzdp study merge\`.`,
  );
  return `Submitted ${tasks.length} fits as array job ${arrayId} with ${batches.length} tasks, and their merge as job ${mergeId}. Logs: ${own}`;
}

/** One task of the array: makes those fits of its batch that the folder still lacks. */
export async function runBatch(folder: string, file: string, threads: number, index: number): Promise<void> {
  const { study, fingerprint, batches }: Submission = JSON.parse(await readText(file));
  const { cells, blank } = startStudy(study);
  if (blank.fingerprint !== fingerprint) {
    throw new InputError(
      'bmzdp has changed since these jobs were submitted. Submit the study again, to another folder.',
    );
  }
  const record = await resumeRecord(folder, blank);
  const lacks = ({ cell, replicate }: Task): boolean =>
    record.cells[cell].fits.every((fit) => fit.replicate !== replicate);
  await makeFits(cells, record, batches[index].filter(lacks), { folder, threads, progress: false });
}
