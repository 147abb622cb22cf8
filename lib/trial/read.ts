import { InputError } from '../math/input-error.js';
import { readTable } from './files/read-table.js';
import { tableOfRecords } from './files/records.js';
import { assemble } from './layouts/assemble.js';
import { expectedNames } from './layouts/roles.js';
import { checkColumns, type Columns, type Rows } from './options.js';
import { trialOf, type Trial } from './trial.js';
import type { Reading } from './files/grid.js';
import type { Table } from './table.js';

function build(tableOf: (reading: Reading) => Table, columns: Columns): Trial {
  checkColumns(columns);
  const warnings = new Set<string>();
  const warn = (warning: string): void => void warnings.add(warning);
  const { encoding, sheet, events } = columns;
  const table = tableOf({ expected: expectedNames(columns), encoding, sheet, warn });
  let eventTable: Table | undefined;
  if (events) {
    const expected = [events.id ?? columns.id ?? 'id', events.time ?? columns.time!];
    const reading = { expected, encoding, sheet: events.sheet, warn };
    eventTable = isPath(events.table)
      ? readTable(events.table, reading)
      : tableOfRecords('The events', events.table, reading);
  }
  return trialOf({ ...assemble(table, eventTable, columns, warn), warnings: [...warnings] });
}

const isPath = (value: unknown): value is string | URL => typeof value === 'string' || value instanceof URL;

/**
 * Reads and checks a trial from a CSV, TSV, xlsx or JSON file.
 * @example const trial = await readTrial('falls.csv', { cluster: 'practice', unit: 'years' });
 */
export async function readTrial(path: string | URL, columns: Columns = {}): Promise<Trial> {
  if (!isPath(path)) throw new InputError('`readTrial` takes the path of a file. For rows in memory, use `trialFrom`.');
  return build((reading) => readTable(path, reading), columns);
}

/** Checks a trial given as an array of objects, one for each row, or as a danfo.js DataFrame. */
export function trialFrom(rows: Rows, columns: Columns = {}): Trial {
  if (isPath(rows)) throw new InputError('`trialFrom` takes rows or a DataFrame. For a file, use `readTrial`.');
  return build((reading) => tableOfRecords('The table', rows, reading), columns);
}
