import { cellError, rowsWhere, type SourceTable } from '../files/source-table.js';
import { isMissing, yesNo } from './words.js';

/** More events than this in one row are a code or a mistake, and each would take room. */
const MOST_IN_A_ROW = 10_000;

/** A column's numbers as counts of events, with NaN where one is missing. Yes and no are 1 and 0. */
export function readCounts(table: SourceTable, column: number, numbers: Float64Array): Float64Array {
  const cells = table.columns[column];
  const counts = numbers.map((value, row) => (Number.isNaN(value) ? (yesNo(cells[row]) ?? NaN) : value));
  const isCount = (value: number): boolean => Number.isInteger(value) && value >= 0 && value <= MOST_IN_A_ROW;
  const strays = rowsWhere(table.length, (row) => !isCount(counts[row]) && !isMissing(cells[row]));
  if (strays.length === 0) return counts;
  const problem = `which is not a count from 0 to ${MOST_IN_A_ROW.toLocaleString('en-US')}`;
  throw cellError(table, column, strays, problem, 'Correct it, or leave the cell empty if the count is unknown.');
}
