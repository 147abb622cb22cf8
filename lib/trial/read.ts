import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError } from '../base/input-error.js';
import { distinct, type Warning } from '../base/warning.js';
import type { Reading } from './files/grid.js';
import { readTable } from './files/read-table.js';
import { tableOfRecords } from './files/records.js';
import { assemble } from './layouts/assemble.js';
import { expectedNames } from './layouts/roles.js';
import { checkColumns, type Columns, type Rows } from './options.js';
import type { SourceTable } from './files/source-table.js';
import { trialOf, type Trial } from './trial.js';

const isPath = (value: unknown): value is string | URL => typeof value === 'string' || value instanceof URL;

const isSameFile = (a: string | URL, b: string | URL): boolean => {
  const [first, second] = [a, b].map((path) => resolve(typeof path === 'string' ? path : fileURLToPath(path)));
  return first === second;
};

/** The steps that reading a file and reading rows share. `source` is that file, or those rows. */
function steps(source: string | URL | Rows, columns: Columns) {
  checkColumns(columns);
  const warnings: Warning[] = [];
  const warn = (warning: Warning): void => void warnings.push(warning);
  const { encoding, sheet, events } = columns;
  const other = events?.table ?? source;
  const isOwn = other === source || (isPath(other) && isPath(source) && isSameFile(other, source));
  return {
    reading: { expected: expectedNames(columns), encoding, sheet, warn } satisfies Reading,
    readEvents(table: SourceTable): SourceTable | Promise<SourceTable> | undefined {
      if (!events) return undefined;
      // A workbook or a transport file may hold a second table, under another name.
      const mayHoldMore =
        isPath(source) && table.delimiter === undefined && (events.table ?? events.sheet) !== undefined;
      if (isOwn && !mayHoldMore) return table;
      const expected = [events.id ?? columns.id ?? 'id', events.time ?? columns.time!];
      const reading = { expected, encoding, sheet: events.sheet, warn };
      return isPath(other) ? readTable(other, reading) : tableOfRecords('The events', other, reading);
    },
    finish(table: SourceTable, eventTable?: SourceTable): Trial {
      const ofEvents = isOwn && eventTable?.source === table.source ? table : eventTable;
      return trialOf({ ...assemble(table, ofEvents, columns, warn), warnings: distinct(warnings) });
    },
  };
}

/**
 * Reads and checks a trial from a CSV, TSV, xlsx, JSON, SAS transport or Stata file.
 * @example const trial = await readTrial('falls.csv', { cluster: 'practice', unit: 'years' });
 */
export async function readTrial(path: string | URL, columns: Columns = {}): Promise<Trial> {
  if (!isPath(path)) throw new InputError('`readTrial` takes the path of a file. For rows in memory, use `trialFrom`.');
  const { reading, readEvents, finish } = steps(path, columns);
  const table = await readTable(path, reading);
  return finish(table, await readEvents(table));
}

/** Checks a trial given as an array of objects, one for each row, or as a danfo.js DataFrame. */
export function trialFrom(rows: Rows, columns: Columns = {}): Trial {
  if (isPath(rows)) throw new InputError('`trialFrom` takes rows or a DataFrame. For a file, use `readTrial`.');
  const { reading, readEvents, finish } = steps(rows, columns);
  const table = tableOfRecords('The table', rows, reading);
  const events = readEvents(table);
  if (!(events instanceof Promise)) return finish(table, events);
  events.catch(() => {});
  throw new InputError(
    '`trialFrom` cannot wait for a workbook of events. Use `readTrial`, or give the events as rows or CSV.',
  );
}
