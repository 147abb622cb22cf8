import { execFile } from 'node:child_process';
import { mkdir, mkdtemp, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { checkCount } from '../base/checks.js';
import { listSome } from '../base/format.js';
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
  /** For each task, as `sbatch --time` takes it. */
  time?: string;
  /** For each task, as `sbatch --mem` takes it. */
  memory?: string;
  /** Cores for each task. */
  cpus?: number;
  /** The most tasks, which share the fits. */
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

/** A job that Slurm took, and its cluster if sbatch named one. */
interface Job {
  id: string;
  cluster?: string;
}

/** The arguments of sbatch for the fits, as one array or a job a task, and for the merge that follows those ids. */
interface Calls {
  fits: string[][];
  merge: (ids: string[]) => string[];
}

/** Without arrays each task is a call to the controller, so there are fewer. */
const USUAL_TASKS = { inArray: 1000, apart: 100 };

/** How Slurm names its limits on jobs in the queue, of a user, an account or a QOS. Each task of an array is a job. */
const SUBMIT_LIMIT = /(Max|Grp)SubmitJob/;

const run = promisify(execFile);

/** The most tasks in an array, which is 0 where arrays are turned off. */
async function arrayLimit(): Promise<number> {
  const { stdout } = await run('scontrol', ['show', 'config']).catch(() => ({ stdout: '' }));
  const stated = [/^MaxArraySize\s*=\s*(\d+)/m, /max_array_tasks=(\d+)/].map((setting) => setting.exec(stdout)?.[1]);
  return Math.min(...stated.map((limit) => Number(limit ?? Infinity)));
}

async function sbatch(args: string[]): Promise<Job | { refusal: string }> {
  let answer: string;
  try {
    answer = (await run('sbatch', args)).stdout;
  } catch (error) {
    const { code, stderr } = error as { code: unknown; stderr: string };
    if (code !== 'ENOENT') return { refusal: stderr.trim() };
    throw new InputError(
      "Slurm's sbatch is not on the PATH. Run this on the cluster's login node, or use `bmzdp study run` here.",
    );
  }
  // A site may print a notice round the answer.
  const [, id, cluster] = [...answer.matchAll(/^(\d+)(?:;(\S+))?\s*$/gm)].at(-1) ?? [];
  if (id) return { id, cluster };
  throw new InputError(`sbatch gave no job id, but "${answer.trim()}". See with squeue what was submitted.`);
}

/** An id means something only on its own cluster, so all jobs go where the first went. */
const besideFirst = ([first]: Job[]): string[] => (first?.cluster ? [`--clusters=${first.cluster}`] : []);
const idsOf = (jobs: Job[]): string[] => jobs.map(({ id }) => id);

/** Submits the fits and then the merge, up to the first refusal. */
async function submitInTurn({ fits, merge }: Calls): Promise<{ jobs: Job[]; refusal?: string }> {
  const jobs: Job[] = [];
  while (jobs.length <= fits.length) {
    const answer = await sbatch([...besideFirst(jobs), ...(fits[jobs.length] ?? merge(idsOf(jobs)))]);
    if ('refusal' in answer) return { jobs, ...answer };
    jobs.push(answer);
  }
  return { jobs };
}

/** Cancels jobs, and says whether they are gone. */
async function withdraw(jobs: Job[]): Promise<boolean> {
  if (jobs.length === 0) return true;
  return run('scancel', [...besideFirst(jobs), ...idsOf(jobs)]).then(
    () => true,
    () => false,
  );
}

const jobsInWords = (jobs: Job[]): string => `${jobs.length === 1 ? 'job' : 'jobs'} ${listSome(idsOf(jobs))}`;
const onCluster = ([{ cluster }]: Job[]): string => (cluster ? ` on cluster ${cluster}` : '');

function refused(refusal: string, taken: Job[]): InputError {
  const remedy = SUBMIT_LIMIT.test(refusal)
    ? 'You have as many jobs in the queue as you may: wait for some to end'
    : 'Correct the options, or lower --jobs';
  const whatNow =
    taken.length === 0
      ? `Nothing was submitted. ${remedy}, and try again.`
      : `Fits were submitted as ${jobsInWords(taken)}${onCluster(taken)}. When they are made, run \`bmzdp study merge\`.`;
  return new InputError(`Slurm refused the job: ${refusal}\n${whatNow}`);
}

/** Writes the script of one `bmzdp study` subcommand into `folder`. A batch's number is its argument or its task's. */
async function writeScript(folder: string, [name, ...args]: string[]): Promise<void> {
  const index = name === 'batch' ? '"${1:-$SLURM_ARRAY_TASK_ID}"' : '';
  const command = [process.execPath, builtFile('cli/main.js'), 'study', name, ...args].map(shellWord).join(' ');
  const stem = join(folder, name);
  await writeFile(`${stem}.sh`, `#!/bin/sh\nexec ${command} ${index} >> ${shellWord(stem)}${index}.log 2>&1\n`);
}

/** The arguments that submit a script, with `index` at the end of its log's name. */
function scriptCall(folder: string, name: string, index = ''): string[] {
  const stem = join(folder, name);
  // Slurm adds its own messages to the log. It reads % in that path as a pattern, and cannot open one with a backslash.
  const output = stem.includes('\\') ? '/dev/null' : `${stem.replaceAll('%', '%%')}${index}.log`;
  return ['--parsable', `--job-name=bmzdp-${name}`, '--open-mode=append', `--output=${output}`, `${stem}.sh`];
}

function callsFor(folder: string, count: number, asArray: boolean, options: SlurmOptions): Calls {
  const { partition, account, qos, time, memory, cpus = 1 } = options;
  const resources = Object.entries({ partition, account, qos, time, mem: memory })
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `--${key}=${value}`);
  const batch = (index: string): string[] => [
    `--cpus-per-task=${cpus}`,
    ...resources,
    ...scriptCall(folder, 'batch', index),
  ];
  return {
    fits: asArray
      ? [[`--array=0-${count - 1}`, ...batch('%a')]]
      : Array.from({ length: count }, (_, k) => [...batch(String(k)), String(k)]),
    // After any ending, not only success: a task that ran out of time has still saved what it finished.
    merge: (ids) => [`--dependency=afterany:${ids.join(':')}`, ...resources, ...scriptCall(folder, 'merge')],
  };
}

const commandLines = (calls: string[][]): string =>
  calls.map((args) => ['sbatch', ...args].map(shellWord).join(' ')).join('\n');

/** Consecutive runs of nearly equal length, so that each holds a mix of quick and slow models. */
function splitEvenly(tasks: Task[], count: number): Task[][] {
  const edge = (k: number): number => Math.floor((k * tasks.length) / count);
  return Array.from({ length: count }, (_, k) => tasks.slice(edge(k), edge(k + 1)));
}

/** Submits what is missing of a study, and a merge that waits for it. Says what it did. */
export async function submitStudy(study: Study, out: string, options: SlurmOptions): Promise<string> {
  const cpus = checkCount('--cpus', options.cpus ?? 1, 1, 1024);
  checkCount('--jobs', options.jobs ?? 1, 1);
  const record = await resumeRecord(out, startStudy(study).blank);
  await writeRecord(out, record);
  const tasks = missingTasks(record);
  if (tasks.length === 0) return `Nothing to submit: every fit is in ${out}.`;

  const folder = resolve(out);
  await mkdir(join(folder, 'slurm'), { recursive: true });
  const own = await mkdtemp(join(folder, 'slurm', 'submission-'));
  const file = join(own, 'submission.json');
  await writeScript(own, ['batch', folder, file, String(cpus)]);
  await writeScript(own, ['merge', folder]);

  const limit = await arrayLimit();
  const asArray = limit > 0;
  const most = options.jobs ?? (asArray ? USUAL_TASKS.inArray : USUAL_TASKS.apart);
  const wanted = Math.min(tasks.length, most, asArray ? limit : Infinity);
  // The room in the queue depends on limits at five levels, and on others' jobs. Only Slurm's own answer is sure.
  for (let count = wanted; ;) {
    const submission: Submission = { study, fingerprint: record.fingerprint, batches: splitEvenly(tasks, count) };
    await writeFile(file, JSON.stringify(submission));
    const calls = callsFor(own, count, asArray, options);
    if (options.dryRun) return commandLines([...calls.fits, calls.merge([asArray ? 'ARRAY_JOB_ID' : 'JOB_IDS'])]);

    const { jobs, refusal } = await submitInTurn(calls);
    if (refusal === undefined) {
      const [fits, merge] = [jobsInWords(jobs.slice(0, -1)), jobs.at(-1)!.id];
      const how = asArray ? `array ${fits} with ${count} ${count === 1 ? 'task' : 'tasks'}` : fits;
      const fewer =
        `\nSlurm's limit on submitted jobs left no room for ${wanted} tasks and the merge, so each task has more fits. ` +
        'If they run out of time, submit again.';
      return `Submitted ${tasks.length} fits as ${how}, and their merge as job ${merge}${onCluster(jobs)}. Logs: ${own}${count < wanted ? fewer : ''}`;
    }
    if (count === 1 || !SUBMIT_LIMIT.test(refusal) || !(await withdraw(jobs))) throw refused(refusal, jobs);
    // Tasks that were taken show how much room there is; otherwise try half. One place is for the merge.
    const room = jobs.length === 0 ? Math.ceil(count / 2) : asArray ? count : jobs.length;
    count = Math.max(1, room - 1);
  }
}

/** One task: makes those fits of its batch that the folder still lacks. */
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
