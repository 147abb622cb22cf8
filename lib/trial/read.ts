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

/** The steps that reading a file and reading rows share. */
function steps(columns: Columns) {
  checkColumns(columns);
  const warnings: Warning[] = [];
  const warn = (warning: Warning): void => void warnings.push(warning);
  const { encoding, sheet, events } = columns;
  return {
    reading: { expected: expectedNames(columns), encoding, sheet, warn } satisfies Reading,
    readEvents(): SourceTable | Promise<SourceTable> | undefined {
      if (!events) return undefined;
      const expected = [events.id ?? columns.id ?? 'id', events.time ?? columns.time!];
      const reading = { expected, encoding, sheet: events.sheet, warn };
      return isPath(events.table)
        ? readTable(events.table, reading)
        : tableOfRecords('The events', events.table, reading);
    },
    finish: (table: SourceTable, eventTable?: SourceTable): Trial =>
      trialOf({ ...assemble(table, eventTable, columns, warn), warnings: distinct(warnings) }),
  };
}

/**
 * Reads and checks a trial from a CSV, TSV, xlsx, JSON, SAS transport or Stata file.
 * @example const trial = await readTrial('falls.csv', { cluster: 'practice', unit: 'years' });
 */
export async function readTrial(path: string | URL, columns: Columns = {}): Promise<Trial> {
  if (!isPath(path)) throw new InputError('`readTrial` takes the path of a file. For rows in memory, use `trialFrom`.');
  const { reading, readEvents, finish } = steps(columns);
  return finish(await readTable(path, reading), await readEvents());
}

/** Checks a trial given as an array of objects, one for each row, or as a danfo.js DataFrame. */
export function trialFrom(rows: Rows, columns: Columns = {}): Trial {
  if (isPath(rows)) throw new InputError('`trialFrom` takes rows or a DataFrame. For a file, use `readTrial`.');
  const { reading, readEvents, finish } = steps(columns);
  const table = tableOfRecords('The table', rows, reading);
  const events = readEvents();
  if (!(events instanceof Promise)) return finish(table, events);
  events.catch(() => {});
  throw new InputError(
    '`trialFrom` cannot wait for a workbook of events. Use `readTrial`, or give the events as rows or CSV.',
  );
}
