import { stat } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { InputError } from '../base/input-error.js';
import { checkStudy } from './check.js';
import { differences, readRecord, readText, resumeRecord, writeRecord } from './folder.js';
import { planStudy } from './plan.js';
import type { StudyRecord } from './records.js';
import { startStudy } from './run.js';
import type { Study } from './spec.js';

/** Unless the user names one, the results of `power.json` go to the folder `power` beside it. */
export const folderOf = (file: string, out?: string): string =>
  out ?? (/[^/\\]\.json$/i.test(file) ? file.slice(0, -'.json'.length) : `${file}-results`);

export async function readStudy(file: string): Promise<Study> {
  const text = (await readText(file)).replace(/^\uFEFF/, '');
  try {
    const study = checkStudy(JSON.parse(text));
    planStudy(study);
    return study;
  } catch (error) {
    // These are keys of the file, and must not read as the command's flags.
    if (error instanceof InputError) throw new InputError(`${file}: ${error.message.replaceAll('`', '"')}`);
    if (!(error instanceof SyntaxError)) throw error;
    throw new InputError(
      `${file} is not valid JSON: ${error.message}. A study looks like { "designs": ["dgp1"], "replicates": 100 }.`,
    );
  }
}

/** Gathers the fits made so far into results.json. `path` is the results' folder or file, or the study's own file. */
export async function mergeStudy(path: string, out?: string): Promise<StudyRecord> {
  const isFolder = (await stat(path).catch(() => undefined))?.isDirectory();
  const isResults = isFolder || basename(path) === 'results.json';
  const folder = !isResults ? folderOf(path, out) : isFolder ? path : dirname(path);
  if (isResults && out !== undefined)
    throw new InputError('Name either the results, or the study with --out, not both.');
  const study = isResults ? undefined : await readStudy(path);
  const found = await readRecord(folder);
  // A merge makes no fits, so it may read the same study as another version of the sampler ran it.
  const blank = study && startStudy(study).blank;
  const isEarlier = blank && blank.fingerprint !== found.fingerprint && differences(found.study, study).length === 0;
  const record = blank && !isEarlier ? await resumeRecord(folder, blank) : found;
  await writeRecord(folder, record);
  return record;
}
