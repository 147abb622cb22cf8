import { formatNumber } from '../base/format.js';
import { interruptible } from '../display/interrupt.js';
import { type ProgressOption, startProgress } from '../display/progress.js';
import { checkCount } from '../base/checks.js';
import { sum } from '../math/statistics.js';
import { VERSION } from '../base/version.js';
import { checkedLevel } from '../posterior/options.js';
import { SAMPLER_VERSION } from '../sampler/sample.js';
import { fingerprint as hashOf } from '../storage/fingerprint.js';
import { resumeRecord, saveFit, writeRecord } from './folder.js';
import { type StudyCell, planStudy } from './plan.js';
import { runTasks } from './pool.js';
import { missingTasks, type StudyRecord, type Task } from './records.js';
import type { Study } from './spec.js';
import { withTrueValues } from './true-values.js';

/** How to run a study. None of these changes a replicate's result. */
export interface StudyRunOptions {
  /** Where each fit is saved as it ends. A run that finds the same study there does only what is missing. */
  folder?: string;
  /** Stops after this replicate, for a first look. A later run carries on. */
  upTo?: number;
  /** Fits at a time; one for each core unless set. */
  threads?: number;
  /** `false` for no progress bar, or a function that is told the fraction done. */
  progress?: ProgressOption;
  /** Stops the run when it aborts. */
  signal?: AbortSignal;
}

/** A study's cells, and its record with no fits yet. The number of replicates is no part of the fingerprint. */
export function startStudy(study: Study): { cells: StudyCell[]; blank: StudyRecord } {
  const cells = planStudy(study);
  const samplerVersion = String(SAMPLER_VERSION);
  const canonical = JSON.stringify([samplerVersion, cells], (key, value) => {
    if (key === 'replicates') return undefined;
    const isPlain = key !== 'truth' && value?.constructor === Object;
    return isPlain ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
  });
  const fingerprint = hashOf(canonical).slice(0, 16);
  const headings = cells.map(({ heading }) => ({ ...heading, fits: [] }));
  return { cells, blank: { packageVersion: VERSION, samplerVersion, fingerprint, study, cells: headings } };
}

/** Makes these fits, adding each to the record and saving it in the folder, if there is one. */
export async function makeFits(
  cells: StudyCell[],
  record: StudyRecord,
  tasks: Task[],
  options: StudyRunOptions,
): Promise<void> {
  const { folder, threads } = options;
  const planned = sum(cells.map(({ heading }) => Math.min(heading.replicates, options.upTo ?? Infinity)));
  let done = planned - tasks.length;
  const progress = startProgress('Study', options.progress);
  const report = (): void => progress.update(done / planned, `${formatNumber(done)} of ${formatNumber(planned)} fits`);
  try {
    report();
    await runTasks(cells, tasks, { threads, signal: interruptible(options.signal) }, async (task, fit) => {
      if (folder !== undefined) await saveFit(folder, record, task, fit);
      record.cells[task.cell].fits.push(fit);
      done++;
      report();
    });
  } finally {
    progress.done();
  }
}

/** Runs what is missing of a study on this machine. */
export async function runStudy(study: Study, options: StudyRunOptions = {}): Promise<StudyRecord> {
  checkedLevel('run', options, ['folder', 'upTo', 'threads', 'progress', 'signal']);
  const { folder, upTo = Infinity, threads } = options;
  if (options.upTo !== undefined) checkCount('`upTo`', upTo, 1);
  if (threads !== undefined) checkCount('`threads`', threads, 1, 1024);
  const { cells, blank } = startStudy(study);
  const record = folder === undefined ? withTrueValues(blank) : await resumeRecord(folder, blank);
  if (folder !== undefined) await writeRecord(folder, record);
  await makeFits(
    cells,
    record,
    missingTasks(record).filter(({ replicate }) => replicate <= upTo),
    options,
  );
  // Read again, so that fits which other jobs have added meanwhile are kept.
  if (folder !== undefined) await writeRecord(folder, await resumeRecord(folder, startStudy(study).blank));
  return record;
}
