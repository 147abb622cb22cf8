import { ROUNDING } from '../cells/times.js';
import type { History } from '../data.js';
import type { SourceTable } from '../files/source-table.js';
import type { Found } from './findings.js';

/** The rows of the participants' table, as numbers. */
export interface Records {
  /** Only in the start–stop layout. */
  start?: Float64Array;
  stop: Float64Array;
  event: Uint8Array;
  death: Uint8Array;
  /** Whether records after the end are left out, and not an error. */
  dropAfterEnd: boolean;
  lateEntry: boolean;
}

/** A death marked on all of a participant's rows says that they died, not when. */
function deathRow(rows: number[], end: number, { stop, death }: Records, found: Found): number | undefined {
  if (rows.some((row) => !death[row])) return rows.find((row) => death[row]);
  if (stop[rows[0]] < stop[end]) found('deathOnEveryRow', rows[0]);
  return end;
}

/** The rows up to the row `end`, after which there should be none. */
function upTo(rows: number[], end: number, died: boolean, records: Records, found: Found): number[] {
  const { stop, event, dropAfterEnd } = records;
  const later = rows.filter((row) => stop[row] > stop[end]);
  if (later.length === 0) return rows;
  const laterEvent = later.find((row) => event[row]);
  const finding = laterEvent === undefined ? 'aliveAfterDeath' : died ? 'eventAfterDeath' : 'eventAfterEnd';
  found(dropAfterEnd ? 'dropped' : finding, laterEvent ?? later[0]);
  return rows.slice(0, -later.length);
}

/** One participant's start–stop rows, in order of time. */
export function historyOfIntervals(rows: number[], records: Records, found: Found): History {
  const { stop, event } = records;
  const start = records.start!;
  const death = deathRow(rows, rows.at(-1)!, records, found);
  const end = death ?? rows.at(-1)!;
  const kept = upTo(rows, end, death !== undefined, records, found);
  const atRisk: [number, number][] = [];
  for (const row of kept) {
    const last = atRisk.at(-1);
    if (start[row] < 0) found('negative', row);
    else if (stop[row] < start[row]) found('backwards', row);
    else if (last && start[row] < last[1]) found('overlap', row);
    else if (last && start[row] === last[1]) last[1] = stop[row];
    else if (start[row] < stop[row])
      atRisk.push([!last && start[row] < ROUNDING * stop[row] ? 0 : start[row], stop[row]]);
  }
  if (!records.lateEntry && start[rows[0]] > 0 && atRisk[0]?.[0] !== 0) found('lateEntry', rows[0]);
  const eventTimes = kept.filter((row) => event[row]).map((row) => stop[row]);
  // A copy has no spare room, which in a large trial would take most of the memory.
  const history = { followUp: stop[end], died: death !== undefined, eventTimes, atRisk: atRisk.slice() };
  return records.lateEntry ? { ...history, entry: Math.min(start[rows[0]], atRisk[0]?.[0] ?? Infinity) } : history;
}

const atRiskThroughout = (followUp: number, died: boolean, eventTimes: number[]): History => ({
  followUp,
  died,
  eventTimes,
  atRisk: [[0, followUp]],
});

/** One participant's rows for events and for the end of follow-up, in order of time. */
export function historyOfEventRows(rows: number[], records: Records, found: Found): History {
  const { stop, event } = records;
  if (stop[rows[0]] < 0) found('negative', rows[0]);
  const closing = rows.findLast((row) => !event[row]);
  const death = deathRow(rows, closing ?? rows.at(-1)!, records, found);
  if (death === undefined && closing === undefined) found('noEndRow', rows.at(-1)!);
  const end = death ?? closing ?? rows.at(-1)!;
  const events = upTo(rows, end, death !== undefined, records, found).filter((row) => event[row]);
  const twin = events.find((row, k) => k > 0 && stop[row] === stop[events[k - 1]]);
  if (twin !== undefined) found('sameTime', twin);
  return atRiskThroughout(
    stop[end],
    death !== undefined,
    events.map((row) => stop[row]),
  );
}

/** One participant's own row, and their rows in the table of events. */
export function historyOfTwoTables(
  rows: number[],
  { stop, death, dropAfterEnd }: Records,
  events: { table: SourceTable; time: Float64Array; rows: number[] },
  found: Found,
): History {
  const { table, time } = events;
  const [own] = rows;
  if (rows.length > 1) found('repeated', rows[1]);
  if (stop[own] < 0) found('negative', own);
  const eventTimes: number[] = [];
  for (const row of events.rows.sort((a, b) => time[a] - time[b])) {
    if (time[row] < 0) found('negative', row, table);
    if (time[row] === eventTimes.at(-1)) found('sameTime', row, table);
    if (time[row] <= stop[own]) eventTimes.push(time[row]);
    else found(dropAfterEnd ? 'dropped' : death[own] ? 'eventAfterDeath' : 'eventAfterEnd', row, table);
  }
  return atRiskThroughout(stop[own], death[own] === 1, eventTimes);
}
