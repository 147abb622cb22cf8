// Tables made from tables, before their cells are read. A row keeps its place in the file.
import { InputError } from '../../base/input-error.js';
import { withIds, type Warning } from '../../base/warning.js';
import { cellsMeant, codeOf, rowsMeeting } from '../cells/codes.js';
import { isMissing, labelOf } from '../cells/words.js';
import {
  cellError,
  findColumn,
  hasColumn,
  rowsWhere,
  type SourceCell,
  type SourceTable,
  type Warn,
} from '../files/source-table.js';
import { idList, participantsHave, quote, sortLabels } from '../names.js';
import type { Columns, Conditions } from '../options.js';

const withCells = (table: SourceTable, column: number, cells: SourceCell[]): SourceTable => ({
  ...table,
  columns: table.columns.with(column, cells),
});

/** These rows of a table, in this order. */
export const withRows = (table: SourceTable, rows: number[]): SourceTable => ({
  ...table,
  columns: table.columns.map((cells) => rows.map((row) => cells[row])),
  length: rows.length,
  place: (row) => table.place(rows[row]),
});

export function keepRows(table: SourceTable, keep: (row: number) => boolean): SourceTable {
  const rows = rowsWhere(table.length, keep);
  return rows.length === table.length ? table : withRows(table, rows);
}

/** The rows that meet the conditions, of which there must be some. */
export function meeting(table: SourceTable, conditions: Conditions | undefined, role: string, warn: Warn): SourceTable {
  if (!conditions) return table;
  const doubts: Warning[] = [];
  const meets = rowsMeeting(table, conditions, role, (doubt) => doubts.push(doubt));
  if (!meets.includes(1))
    throw new InputError(
      [`${table.source}: no row meets every condition of \`${role}\`. Check its values.`, ...doubts.map(withIds)].join(
        '\n',
      ),
    );
  doubts.forEach((doubt) => warn(doubt));
  return keepRows(table, (row) => meets[row] === 1);
}

/** The table with those codes emptied, in the columns that it has. */
export function withoutCodes(table: SourceTable, missingCodes: Columns['missingCodes'] = {}): SourceTable {
  return Object.entries(missingCodes).reduce((before, [name, codes]) => {
    if (!hasColumn(before, name)) return before;
    const column = findColumn(before, name, 'missingCodes');
    const missing = new Set(cellsMeant(before, column, [codes].flat()).flat());
    return withCells(
      before,
      column,
      before.columns[column].map((cell) => (missing.has(cell) ? null : cell)),
    );
  }, table);
}

/** The table with each id joined to its site, as A/7. */
export function withIdsWithin(table: SourceTable, id: number, within: string | undefined): SourceTable {
  if (within === undefined) return table;
  const column = findColumn(table, within, 'idWithin');
  const sites = table.columns[column];
  const unknown = rowsWhere(table.length, (row) => isMissing(sites[row]));
  if (unknown.length > 0)
    throw cellError(table, column, unknown, 'where `idWithin` needs a value', 'Fill it in on every row.');
  const ids = table.columns[id].map((cell, row) =>
    isMissing(cell) ? cell : `${labelOf(sites[row])}/${labelOf(cell)}`,
  );
  return withCells(table, id, ids);
}

/** The table with a participant's one value of each of these columns on all of their rows. */
export function merged(table: SourceTable, people: Map<string, number[]>, columns: number[]): SourceTable {
  if (people.size === table.length) return table;
  return [...new Set(columns)].reduce((before, column) => {
    const cells = [...before.columns[column]];
    const disagreeing: string[] = [];
    let first = Infinity;
    for (const [id, rows] of people) {
      const filled = rows.filter((row) => !isMissing(cells[row]));
      const own = cells[filled[0]];
      const changes = filled.find((row) => cells[row] !== own && codeOf(cells[row]) !== codeOf(own));
      if (changes !== undefined) {
        disagreeing.push(id);
        first = Math.min(first, changes);
      } else if (filled.length > 0) for (const row of rows) cells[row] = own;
    }
    if (disagreeing.length === 0) return withCells(before, column, cells);
    throw new InputError(
      `${table.source}: ${participantsHave(disagreeing.length)} rows that disagree in column ${quote(table.names[column])} ` +
        `${idList(sortLabels(disagreeing), table.place(first))}. A participant's rows are merged, so it must hold one value ` +
        'for each. Correct it, or say with `where` which rows describe the participant.',
    );
  }, table);
}

/** A row for each filled cell of these columns, which become one: the last. */
export function stacked(table: SourceTable, rows: number[], columns: number[]): SourceTable {
  const cells = rows.flatMap((row) =>
    columns.filter((column) => !isMissing(table.columns[column][row])).map((column) => ({ row, column })),
  );
  const names = columns.map((column) => table.names[column]);
  const long = withRows(
    table,
    cells.map(({ row }) => row),
  );
  return {
    ...long,
    names: [...table.names, names.length === 1 ? names[0] : `${names[0]} to ${names.at(-1)}`],
    columns: [...long.columns, cells.map(({ row, column }) => table.columns[column][row])],
    place: (row) => `${long.place(row)}, under ${quote(table.names[cells[row].column])}`,
  };
}
