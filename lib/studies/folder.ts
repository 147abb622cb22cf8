// A study's folder holds results.json and, until every fit has been merged into that, one file for each newer fit.
// Fits are written one to a file so that any number of jobs can share the folder without locks.
import { readdir, readFile, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { checkPath, writeAtomically } from '../base/atomic.js';
import { checkExtension } from '../base/file-formats.js';
import { fileError } from '../base/file-error.js';
import { InputError } from '../base/input-error.js';
import { decodeFit, decodeRecord, encodeRecord } from './format.js';
import { type FitRecord, isWhole, missingTasks, type StudyRecord, type Task } from './records.js';
import type { Study } from './spec.js';
import { withTrueValues } from './true-values.js';

const resultsFile = (folder: string): string => join(folder, 'results.json');

/** Named by the fingerprint, so a job left over from another study cannot add to this one. */
const partsFolder = (folder: string, { fingerprint }: StudyRecord): string => join(folder, `parts-${fingerprint}`);

export const saveFit = (folder: string, record: StudyRecord, task: Task, fit: FitRecord): Promise<void> =>
  writeAtomically(join(partsFolder(folder, record), `${task.cell}-${task.replicate}.json`), JSON.stringify(fit));

export const readText = (path: string): Promise<string> =>
  readFile(path, 'utf8').catch((error) => Promise.reject(fileError(error, 'read', path)));

/** Adds the fits that have not been merged. A damaged one counts as missing, and so is made again. */
async function addParts(folder: string, record: StudyRecord): Promise<StudyRecord> {
  const parts = partsFolder(folder, record);
  const known = record.cells.map(({ fits }) => new Set(fits.map((fit) => fit.replicate)));
  for (const name of await readdir(parts).catch(() => [])) {
    const [cell, replicate] = /^(\d+)-(\d+)\.json$/.exec(name)?.slice(1).map(Number) ?? [-1, -1];
    if (!known[cell] || known[cell].has(replicate)) continue;
    const fit = decodeFit(await readText(join(parts, name)));
    if (fit?.replicate === replicate && isWhole(fit, record.cells[cell])) record.cells[cell].fits.push(fit);
  }
  return record;
}

/** All the results so far, from a study's folder or its results file. */
export async function readRecord(path: string): Promise<StudyRecord> {
  const isFolder = (await stat(checkPath('The results to read', path)).catch(() => undefined))?.isDirectory();
  const file = isFolder ? resultsFile(path) : path;
  return addParts(dirname(file), decodeRecord(await readText(file), file));
}

/** The keys in which two studies differ, of those that bear on a replicate's result. */
export const differences = (found: Study, wanted: Study): string[] =>
  (Object.keys({ ...wanted, ...found }) as (keyof Study)[]).filter(
    (key) => !['title', 'replicates'].includes(key) && JSON.stringify(found[key]) !== JSON.stringify(wanted[key]),
  );

function refuseOther(folder: string, found: StudyRecord, wanted: StudyRecord): never {
  const changed = differences(found.study, wanted.study);
  const cause =
    changed.length > 0 ? `a different study (it differs in ${changed.join(', ')})` : 'another version of bmzdp';
  throw new InputError(
    `${folder} holds the results of ${cause}, and the two must not be mixed. Choose another folder for new fits. ` +
      'loadStudy() and `bmzdp study merge` still read that folder.',
  );
}

/** Fills a blank record with what the folder already has of the same study. */
export async function resumeRecord(folder: string, blank: StudyRecord): Promise<StudyRecord> {
  if (await stat(resultsFile(checkPath("A study's folder", folder))).catch(() => undefined)) {
    const found = await readRecord(folder);
    if (found.fingerprint !== blank.fingerprint) refuseOther(folder, found, blank);
    const cells = found.cells.map((cell, c) => ({ ...cell, replicates: blank.cells[c].replicates }));
    return { ...blank, cells };
  }
  if (!(await stat(folder).catch(() => undefined))) checkExtension(folder, 'folder');
  return addParts(folder, withTrueValues(blank));
}

/** Writes results.json. The single fits' files go only when nothing is missing, since jobs may still be adding to them. */
export async function writeRecord(folder: string, record: StudyRecord): Promise<void> {
  await writeAtomically(resultsFile(folder), encodeRecord(record));
  if (missingTasks(record).length === 0) await rm(partsFolder(folder, record), { recursive: true, force: true });
}
