// What the long checks write: a file from which a stopped run carries on, and tables for the manual.
import { appendFileSync, existsSync, readFileSync, truncateSync } from 'node:fs';

/** The results that a file holds, one to a line. JSON writes a NaN as null. A line that a stop cut short is removed. */
export function readResults<Result>(path: string): Result[] {
  if (!existsSync(path)) return [];
  const bytes = readFileSync(path);
  const whole = bytes.subarray(0, bytes.lastIndexOf('\n') + 1);
  if (whole.length < bytes.length) truncateSync(path, whole.length);
  const lines = whole.toString().split('\n').filter(Boolean);
  return lines.map((line) => JSON.parse(line, (_, value) => value ?? NaN));
}

export function appendResult<Result>(path: string, result: Result): Result {
  appendFileSync(path, `${JSON.stringify(result)}\n`);
  return result;
}

export const markdown = (head: string[], lines: (string | number)[][]): string =>
  [head, head.map(() => '---'), ...lines].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
