import { workbook } from './workbook.js';
import { sasTransport } from './write-sas.js';
import { stata } from './write-stata.js';

const plain = (cell) => (cell instanceof Date ? cell.toISOString().replace('T00:00:00.000Z', '') : cell);

/** As R writes it: text in quotes, and all else bare. */
function delimited(grid, delimiter) {
  const spell = (cell) => (typeof cell === 'string' ? `"${cell.replaceAll('"', '""')}"` : (plain(cell) ?? ''));
  return grid.map((row) => `${row.map(spell).join(delimiter)}\n`).join('');
}

/**
 * For each format, by its extension, the content of a file that holds a grid: a row of names, then rows of numbers,
 * text, booleans, dates (a `Date`, in UTC) and nulls.
 */
export const WRITERS: Record<string, (grid: any[][]) => string | Buffer> = {
  csv: (grid) => delimited(grid, ','),
  tsv: (grid) => delimited(grid, '\t'),
  json: ([names, ...rows]) =>
    JSON.stringify(rows.map((row) => Object.fromEntries(names.map((name, k) => [name, plain(row[k])])))),
  xlsx: (grid) => workbook({ Data: grid }),
  xpt: (grid) => sasTransport({ DATA: grid }),
  dta: (grid) => stata(grid as [any[], ...any[][]]),
};
