import { InputError } from '../../base/input-error.js';
import type { Warning } from '../../base/warning.js';
import { codesLabelled, labelFor, valueLabelsOf, type Labels } from '../labels.js';
import { columnHint, matchName, quote } from '../names.js';

/** NA as a word, such as North America, where a file tells it apart from a missing value. */
export const WORD_NA = Object.freeze({ toString: (): string => 'NA' });

/** A value as its source holds it. Text is trimmed, and an empty cell is null. A file's own dates are ISO text. */
export type SourceCell = string | number | boolean | Date | typeof WORD_NA | null;

/** Named columns of cells, whatever format they came from. */
export interface SourceTable {
  /** What messages call it. */
  source: string;
  names: string[];
  columns: SourceCell[][];
  length: number;
  /** Where the user finds a row: "line 12". */
  place: (row: number) => string;
  /** Its sheet or data set, in a file that has several. */
  sheet?: string;
  /** What separated the cells of a text file. */
  delimiter?: string;
  /** The labels of a SAS or Stata file. The cells hold the codes. */
  labels?: Labels;
  /** Why a column, by name, cannot be used. */
  faults?: ReadonlyMap<string, string>;
}

/** Takes a warning. */
export type Warn = (warning: Warning) => void;

export function toCell(value: unknown): SourceCell {
  if (typeof value === 'string') {
    const text = value.trim();
    if (!/[^ -~]/.test(text)) return text || null;
    return (
      text
        .replace(/[\u200b\u200e\u200f\u2060\ufeff]/g, '')
        .replace(/[\u00a0\u2009\u202f]/g, ' ')
        .replace(/[\uff01-\uff5e]/g, (fullWidth) => fullWidth.normalize('NFKC'))
        .normalize()
        .trim() || null
    );
  }
  if (value === null || value === undefined || Number.isNaN(value)) return null;
  if (typeof value === 'number' || typeof value === 'boolean') return value;
  // A notebook's cells run in another realm, where `instanceof Date` fails.
  if (Object.prototype.toString.call(value) === '[object Date]') return Number.isNaN(+value) ? null : new Date(+value);
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}

export const hasColumn = (table: SourceTable, name: string): boolean =>
  table.names.some((candidate) => matchName(name, [candidate]));

/** The index of the column that the option `role` names. */
export function findColumn(table: SourceTable, name: string, role: string, wayOut = ''): number {
  const match = matchName(name, table.names);
  if (!hasColumn(table, name)) {
    throw new InputError(
      `${table.source}: there is no column ${quote(name)}.${columnHint(name, table.names)} ` +
        `Name the right one with \`${role}\`${wayOut}.`,
    );
  }
  const index = match === undefined ? -1 : table.names.indexOf(match);
  const twins = table.columns.filter((_, other) => table.names[other] === match);
  if (index < 0 || !twins.every((cells) => sameCells(cells, twins[0])))
    throw new InputError(`${table.source}: more than one column is called ${quote(name)}. Rename all but one.`);
  const fault = table.faults?.get(table.names[index]);
  if (fault) throw new InputError(fault);
  return index;
}

/** The cells that a user means by a value of a column: those with that label, or else the value itself. */
export function cellsNamed(table: SourceTable, column: number, given: unknown): SourceCell[] {
  const codes = codesLabelled(valueLabelsOf(table.labels, table.names[column]), given);
  if (codes.length > 0) return codes;
  return [given === 'NA' && table.columns[column].includes(WORD_NA) ? WORD_NA : toCell(given)];
}

const sameCells = (a: SourceCell[], b: SourceCell[]): boolean =>
  a === b || a.every((cell, row) => cell?.valueOf() === b[row]?.valueOf());

/** An error about some rows' cells in one column, which names the first. */
export function cellError(
  table: SourceTable,
  column: number,
  rows: number[],
  problem: string,
  wayOut: string,
): InputError {
  const cell = table.columns[column][rows[0]];
  const label = labelFor(valueLabelsOf(table.labels, table.names[column]), cell);
  const value = label === undefined ? quote(cell) : `${quote(cell)} (labelled ${quote(label)})`;
  const more = rows.length > 1 ? ` The same goes for ${(rows.length - 1).toLocaleString('en-US')} more.` : '';
  return new InputError(
    `${table.source}: column ${quote(table.names[column])} ${cell === null ? 'is empty' : `has ${value}`} ` +
      `at ${table.place(rows[0])}, ${problem}.${more} ${wayOut}`,
  );
}

/** The rows whose cell passes a test. */
export function rowsWhere(length: number, test: (row: number) => boolean): number[] {
  const rows: number[] = [];
  for (let row = 0; row < length; row++) if (test(row)) rows.push(row);
  return rows;
}
