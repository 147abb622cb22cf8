import { InputError } from '../../base/input-error.js';
import { checkLimit, checkTableSize, LIMITS } from '../limits.js';
import { toCell, type SourceCell, type SourceTable } from './source-table.js';
import { tableOfGrid, type Reading } from './grid.js';

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;

function tableOfObjects(source: string, rows: readonly unknown[]): SourceTable {
  const columns = new Map<string, SourceCell[]>();
  const kept: number[] = [];
  checkTableSize(source, rows.length, 0);
  for (const [index, row] of rows.entries()) {
    if (!isObject(row) || Array.isArray(row))
      throw new InputError(`${source}: row ${index + 1} is not an object such as { id: 1, start: 0, stop: 2.5 }.`);
    let empty = true;
    for (const key of Object.keys(row)) {
      if (!columns.has(key)) {
        checkLimit(source, columns.size + 1, LIMITS.columns, 'columns');
        checkLimit(source, rows.length * (columns.size + 1), LIMITS.cells, 'cells');
        columns.set(key, new Array<SourceCell>(rows.length).fill(null));
      }
      if ((columns.get(key)![kept.length] = toCell(row[key])) !== null) empty = false;
    }
    if (!empty) kept.push(index);
  }
  for (const cells of columns.values()) cells.length = kept.length;
  const names = [...columns.keys()].map((name) => String(toCell(name) ?? ''));
  return { source, names, columns: [...columns.values()], length: kept.length, place: (row) => `row ${kept[row] + 1}` };
}

/** A table from rows in memory or from JSON: objects, a DataFrame, arrays under a header, or an object of columns. */
export function tableOfRecords(source: string, data: unknown, reading: Reading): SourceTable {
  if (Array.isArray(data))
    return Array.isArray(data[0]) ? tableOfGrid(source, data, reading) : tableOfObjects(source, data);
  if (isObject(data)) {
    const { columns } = data;
    const grid = data.values ?? data.data;
    if (Array.isArray(columns) && Array.isArray(grid) && grid.every(Array.isArray))
      return tableOfObjects(
        source,
        grid.map((row) => Object.fromEntries(columns.map((name, index) => [name, row[index]]))),
      );
    const lists = Object.entries(data).filter((entry): entry is [string, unknown[]] => Array.isArray(entry[1]));
    const nested = lists.filter(([, list]) => isObject(list[0]) && toCell(list[0])?.constructor !== Date);
    if (nested.length === 1) return tableOfRecords(source, nested[0][1], reading);
    if (lists.length > 1 && nested.length === 0 && lists.every(([, list]) => list.length === lists[0][1].length))
      return tableOfObjects(
        source,
        lists[0][1].map((_, row) => Object.fromEntries(lists.map(([name, list]) => [name, list[row]]))),
      );
  }
  throw new InputError(`${source}: this is not a table. Give an array of objects, one for each row, or a DataFrame.`);
}
