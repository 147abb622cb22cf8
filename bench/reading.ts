// Times `readTrial` on a large simulated trial. Run as a script, it reads the file that it is given, from a cold start.
import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readTrial, type Columns } from '../lib/index.js';
import type { Measurement } from './fit.js';

const SCRIPT = fileURLToPath(import.meta.url);

interface Shape {
  rows: number;
  rowsEach: number;
  dated?: boolean;
}

export const READING_CASES: Record<string, Shape> = {
  '100,000 rows, 5 a person': { rows: 100_000, rowsEach: 5 },
  '1,000,000 rows, 5 a person': { rows: 1_000_000, rowsEach: 5 },
  '1,000,000 rows, 5 a person, as dates': { rows: 1_000_000, rowsEach: 5, dated: true },
  '1,000,000 rows, 1 a person': { rows: 1_000_000, rowsEach: 1 },
};

/** One person's start–stop rows. Multiples of the golden ratio spread their values evenly. */
function linesOf(person: number, { rowsEach, dated }: Shape): string {
  const share = (person * 0.618033988749895) % 1;
  const day = (row: number): number => row * (30 + 200 * share);
  const date = (row: number): string =>
    new Date(Date.UTC(2020, 0, (person % 700) + day(row))).toISOString().slice(0, 10);
  const time = dated ? date : (row: number): string => (day(row) / 365.25).toFixed(6);
  const covariates = `${person % 2},${(65 + 30 * share).toFixed(1)},${person % 3 ? 'female' : 'male'}`;
  const lines = Array.from({ length: rowsEach }, (_, row) => {
    const last = row === rowsEach - 1;
    return `P${person},site ${person % 86},${time(row)},${time(row + 1)},${+!last},${+(last && share < 0.1)},${covariates}\n`;
  });
  return lines.join('');
}

export function timeReading(shape: Shape): Measurement {
  const folder = mkdtempSync(join(tmpdir(), 'bmzdp-bench-'));
  try {
    const path = join(folder, 'trial.csv');
    writeFileSync(path, 'id,site,start,stop,event,death,treat,age,sex\n');
    const people = shape.rows / shape.rowsEach;
    for (let from = 0; from < people; from += 10_000)
      appendFileSync(path, Array.from({ length: 10_000 }, (_, k) => linesOf(from + k, shape)).join(''));
    const columns: Columns = { cluster: 'site', ...(shape.dated && { origin: 'start' }) };
    const printed = execFileSync(process.execPath, [SCRIPT, path, JSON.stringify(columns)], { encoding: 'utf8' });
    return { 'file MB': statSync(path).size / 1e6, ...(JSON.parse(printed) as Measurement) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

if (process.argv[1] === SCRIPT) {
  const trial = await readTrial(process.argv[2], JSON.parse(process.argv[3]) as Columns);
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  const cpu = (userCPUTime + systemCPUTime) / 1e6;
  console.log(JSON.stringify({ participants: trial.data.participants.length, 'CPU s': cpu, 'peak MB': maxRSS / 1024 }));
}
