import { getHeapStatistics } from 'node:v8';
import { formatNumber } from '../base/format.js';
import { InputError } from '../base/input-error.js';

export const MEGABYTE = 1e6;

/** The most that is read. A trial of 5,000 people has about 6,000 rows. */
export const LIMITS = {
  fileBytes: 250 * MEGABYTE,
  unpackedBytes: 500 * MEGABYTE,
  rows: 5_000_000,
  columns: 20_000,
  cells: 100_000_000,
  sheets: 1000,
  valueLabels: 65_536,
};

export function checkLimit(source: string, count: number, limit: number, noun: string): void {
  if (count <= limit) return;
  const stated = noun.startsWith('MB') ? limit / MEGABYTE : limit;
  throw new InputError(
    `${source} is too large: the limit is ${formatNumber(stated)} ${noun}. ` +
      'Keep only the rows and columns that the analysis needs.',
  );
}

/** Refuses work that would exhaust Node's heap, which would end the process with no useful message. */
export function checkMemory(source: string, bytes: number): void {
  const { heap_size_limit: limit, used_heap_size: used } = getHeapStatistics();
  const youngGeneration = 48 * MEGABYTE;
  if (bytes < MEGABYTE || bytes <= limit - youngGeneration - used) return;
  const needed = Math.ceil((bytes + used) / (256 * MEGABYTE)) * 256;
  throw new InputError(
    `${source} is too large for Node's memory limit: reading it needs about ${formatNumber(needed)} MB. Keep only ` +
      `the rows and columns that the analysis needs, or set NODE_OPTIONS=--max-old-space-size=${needed}.`,
  );
}

export function checkTableSize(source: string, rows: number, cells: number): void {
  checkLimit(source, rows, LIMITS.rows, 'rows');
  checkLimit(source, cells, LIMITS.cells, 'cells');
  checkMemory(source, 500 * rows + 40 * cells);
}
