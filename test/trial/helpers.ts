import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../../lib/base/input-error.js';
import { readTrial, trialFrom } from '../../lib/trial/read.js';

/** A folder for the test run, removed when it ends. */
export const scratch = mkdtempSync(join(tmpdir(), 'bmzdp-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

export function fileOf(content, name = 'trial.csv') {
  const path = join(mkdtempSync(join(scratch, 'file-')), name);
  writeFileSync(path, content);
  return path;
}

export const read = (content, columns?, name?) => readTrial(fileOf(content, name), columns);

/** Rows from a header and lines with commas, all as text. */
export const rowsOf = (header, ...lines) =>
  lines.map((line) => Object.fromEntries(line.split(',').map((cell, k) => [header.split(',')[k], cell])));

/** A trial from lines of id, start, stop, event, death. */
export const intervals = (lines, columns?) => trialFrom(rowsOf('id,start,stop,event,death', ...lines), columns);

/** A trial with one participant for each value of the covariate `x`. */
export const withX = (values, columns?) =>
  trialFrom(
    values.map((x, i) => ({ id: i + 1, start: 0, stop: i + 1, event: i % 2, death: 0, x })),
    columns,
  );

export const valuesOfX = (trial, name = 'x') =>
  trial.forModel([name]).data.participants.map((one) => one.covariates[name]);

/** The action fails as a user's mistake, with a message that matches every pattern. */
export const refused = (action, ...patterns) =>
  assert.rejects(
    async () => action(),
    (error) => {
      assert.ok(error instanceof InputError, error as Error);
      for (const pattern of patterns) assert.match(error.message, pattern);
      return true;
    },
  );

export const readBladder = () =>
  readTrial('data/bladder1.csv', {
    event: { column: 'status', is: [1] },
    death: { column: 'status', is: [2, 3] },
    unit: 'months',
  });
