import { listSome, plural } from '../../base/format.js';
import { InputError } from '../../base/input-error.js';
import { warning } from '../../base/warning.js';
import { isMissing, labelOf } from '../cells/words.js';
import { idList, quote, sortLabels, whom } from '../names.js';
import { cellError, rowsWhere, type SourceCell, type SourceTable, type Warn } from '../files/source-table.js';

/** Each id's rows. */
export function rowsById(table: SourceTable, column: number, wanted?: Uint8Array): Map<string, number[]> {
  const cells = table.columns[column];
  const nameless = rowsWhere(table.length, (row) => isMissing(cells[row]));
  if (nameless.length > 0)
    throw cellError(table, column, nameless, 'where an id is needed', "Give every row its participant's id.");
  const groups = new Map<string, number[]>();
  // A participant's rows mostly stand together. Taking them at once leaves no spare room in their list.
  for (let first = 0, next = 1; first < cells.length; first = next++) {
    while (next < cells.length && cells[next] === cells[first]) next++;
    let run = new Array<number>(next - first);
    for (let row = first; row < next; row++) run[row - first] = row;
    if (wanted) run = run.filter((row) => wanted[row]);
    if (run.length === 0) continue;
    const id = labelOf(cells[first]);
    const before = groups.get(id);
    if (!before) groups.set(id, run);
    else for (const row of run) before.push(row);
  }
  return groups;
}

/** Labels that are the same but for letter case or leading zeros, as "a and A". */
export function lookalikes(labels: readonly string[]): string[] {
  const seen = new Map<string, string>();
  const pairs: string[] = [];
  const all = labels.join('\n');
  const hasOneCase = all === all.toLowerCase() || all === all.toUpperCase();
  if (hasOneCase && !/^0\d|\.0$/m.test(all)) return pairs;
  for (const label of labels) {
    const key = label.toLowerCase().replace(/^0+(?=\d)|(?<=^\d+)\.0$/g, '');
    if (seen.has(key)) pairs.push(`${quote(seen.get(key))} and ${quote(label)}`);
    else seen.set(key, label);
  }
  return pairs;
}

export function warnOfLookalikes(table: SourceTable, noun: string, labels: readonly string[], warn: Warn): void {
  const pairs = lookalikes(labels);
  if (pairs.length === 0) return;
  warn(
    warning(
      'lookalikes',
      `${table.source}: some ${noun} differ only in letter case or leading zeros`,
      { identifying: ` (${listSome(pairs)})` },
      '. They are kept apart; if they are the same, spell them one way.',
    ),
  );
}

/** A spreadsheet saves a long id as 1.23457E+11, which can make two people one. */
export function warnOfRounding(table: SourceTable, ids: readonly string[], warn: Warn): void {
  const rounded = sortLabels(ids.filter((id) => id.includes('E+') && /^\d[.,]\d+E\+\d\d$/.test(id)));
  if (rounded.length === 0) return;
  warn(
    warning(
      'roundedIds',
      `${table.source}: a spreadsheet seems to have rounded some ids`,
      whom(rounded),
      ', so different people may share one. Format the column as text, and save it again from the original.',
    ),
  );
}

export function checkKnown(events: SourceTable, eventRows: Map<string, number[]>, people: Map<string, number[]>): void {
  const unknown = sortLabels([...eventRows.keys()].filter((id) => !people.has(id)));
  if (unknown.length === 0) return;
  const first = unknown.reduce((row, id) => Math.min(row, eventRows.get(id)![0]), Infinity);
  const rows = unknown.reduce((count, id) => count + eventRows.get(id)!.length, 0);
  throw new InputError(
    `${events.source}: some events belong to nobody in the table of participants ${idList(unknown, events.place(first))}. ` +
      `Check that both tables spell ids alike, leading zeros included. Then add those participants, or remove their ${plural(rows, 'row')}.`,
  );
}

/** What a participant's rows hold in a column that should not change. */
export function constantOf<T>(
  rows: number[],
  valueAt: (row: number) => T | null,
): { value: T | null; changes?: number } {
  let value: T | null = null;
  for (const row of rows) {
    const next = valueAt(row);
    if (value !== null && next !== null && next !== value) return { value, changes: row };
    value ??= next;
  }
  return { value };
}

/** Whether these rows all hold the very same cell, which is quicker to see than `constantOf`. */
export function isOneCell(cells: SourceCell[], rows: number[]): boolean {
  for (let k = 1; k < rows.length; k++) if (cells[rows[k]] !== cells[rows[0]]) return false;
  return true;
}
