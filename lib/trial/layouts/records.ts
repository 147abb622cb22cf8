import { FATE } from '../account.js';
import type { SourceTable } from '../files/source-table.js';
import type { Columns } from '../options.js';
import type { Finding, Found, Loss } from './findings.js';

/** The rows of a table, as numbers. In a table of events, `stop` is the event's time. */
export interface Records {
  table: SourceTable;
  /** Where the file has none, the stop of the participant's row before. */
  start: Float64Array;
  stop: Float64Array;
  event: Uint8Array;
  death: Uint8Array;
  /** NaN where it is missing. */
  count?: Float64Array;
  fates: Uint8Array;
  columns: Columns;
}

/** For each reason to leave out rows: the option that allows it, and the warning that it was done. */
const LEAVING = {
  afterEnd: ['eventsAfterEnd', 'dropped'],
  beforeEntry: ['eventsBeforeEntry', 'droppedBefore'],
  noTime: ['eventsWithoutTime', 'droppedUntimed'],
} as const;

export const eventsIn = ({ event, count }: Records, row: number): number => (count ? count[row] || 0 : event[row]);

export function lossOf(records: Records, rows: number[]): Loss {
  const events = rows.reduce((total, row) => total + eventsIn(records, row), 0);
  return { rows: rows.length, events, deaths: 0 };
}

/** Leaves these rows out. Unless the user has allowed that, it is an `error`, which says what allowing it would lose. */
export function leaveOut(
  records: Records,
  rows: number[],
  reason: keyof typeof LEAVING,
  error: Finding | undefined,
  found: Found,
): void {
  if (rows.length === 0) return;
  const [allowing, done] = LEAVING[reason];
  for (const row of rows) records.fates[row] = FATE[reason];
  const first = rows.find((row) => records.event[row]) ?? rows[0];
  const finding = error === undefined || records.columns[allowing] === 'drop' ? done : error;
  found(finding, first, { table: records.table, loss: lossOf(records, rows) });
}

/** Notes how each of a participant's rows was used. `end` is the row that ends their follow-up, if any does. */
export function markUsed(records: Records, rows: number[], end: number | undefined, died: boolean): void {
  const { event, count, fates } = records;
  for (const row of rows) {
    if (event[row]) fates[row] = died && row === end ? FATE.eventsAndDeaths : FATE.events;
    else if (row === end) fates[row] = died ? FATE.deaths : FATE.ends;
    else fates[row] = count && Number.isNaN(count[row]) ? FATE.noCount : FATE.eventless;
  }
}

/**
 * The rows that come after entry. A count at entry covers only time before it. An interval that spans entry is cut
 * there, in place, unless it holds a count.
 */
export function sinceEntry(records: Records, rows: number[], hasStarts: boolean, found: Found): number[] {
  const { start, stop, event, death, count, columns } = records;
  if (rows.length === 0 || (stop[rows[0]] > 0 && start[rows[0]] >= 0)) return rows;
  const isEarly = (row: number): boolean => stop[row] < 0 || (stop[row] === 0 && !!count && event[row] === 1);
  // Follow-up that ends before it starts is a mistake, whatever may be left out.
  if (rows.some((row) => stop[row] < 0 && death[row]) || (stop[rows.at(-1)!] < 0 && !event[rows.at(-1)!] && !count))
    return rows;
  leaveOut(records, rows.filter(isEarly), 'beforeEntry', 'beforeEntry', found);
  const kept = rows.filter((row) => !isEarly(row));
  if (!hasStarts && kept.length > 0) start[kept[0]] = 0;
  if (columns.eventsBeforeEntry) for (const row of kept) if (start[row] < 0 && !count?.[row]) start[row] = 0;
  return kept;
}
