import Papa from 'papaparse';

/** What a spreadsheet would run. A plain signed number is not a formula, even when it is held as text. */
const FORMULA = /^(?![+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$)(\s*[=+\-@]|[\t\r])/i;

/** As in R, a missing value is a bare NA, and the word NA has quotes. */
const MISSING = { toString: (): string => 'NA' };

function cell(value: unknown): unknown {
  if (typeof value === 'number' && !Number.isFinite(value))
    return Number.isNaN(value) ? MISSING : value > 0 ? 'Inf' : '-Inf';
  if (value === null || typeof value !== 'object') return value;
  return Array.isArray(value) ? value.join('; ') : JSON.stringify(value);
}

/** Every key that occurs in the rows, in order of first use. */
export function keysOf(rows: readonly object[]): string[] {
  const keys = new Set<string>();
  for (const row of rows) for (const key of Object.keys(row)) keys.add(key);
  return [...keys];
}

/** A row's own value: a column may be called `constructor`. */
export const valueOf = (row: object, key: string): unknown =>
  Object.hasOwn(row, key) ? (row as Record<string, unknown>)[key] : undefined;

/** Rows as CSV, numbers at full precision. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
export function toCsv(rows: readonly object[], keys: readonly string[] = keysOf(rows)): string {
  const lines = [[...keys], ...rows.map((row) => keys.map((key) => cell(valueOf(row, key))))];
  return `${Papa.unparse(lines, { escapeFormulae: FORMULA, quotes: (value) => value === 'NA', newline: '\n' })}\n`;
}
