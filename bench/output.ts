// What the long checks write: a file from which a stopped run carries on, and tables for the manual.
import { appendFileSync, existsSync, readFileSync } from 'node:fs';

/** The results that a file holds, one to a line. JSON writes a NaN as null. */
export function readResults<Result>(path: string): Result[] {
  const lines = existsSync(path) ? readFileSync(path, 'utf8').split('\n').filter(Boolean) : [];
  return lines.map((line) => JSON.parse(line, (_, value) => value ?? NaN));
}

export function appendResult<Result>(path: string, result: Result): Result {
  appendFileSync(path, `${JSON.stringify(result)}\n`);
  return result;
}

export const markdown = (head: string[], lines: (string | number)[][]): string =>
  [head, head.map(() => '---'), ...lines].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
