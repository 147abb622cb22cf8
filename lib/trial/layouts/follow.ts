// Which way a participant's rows become their history, in each layout.
import { FATE } from '../account.js';
import type { History } from '../data.js';
import type { Columns } from '../options.js';
import { countedWithin, startsOf, withCounts } from './counted.js';
import type { Timing } from './covariates.js';
import { markDeath, timeOfDeath } from './death-dates.js';
import type { Findings, Found } from './findings.js';
import {
  atRiskThroughout,
  hasVisits,
  historyOfEventRows,
  historyOfIntervals,
  historyOfOwnRow,
  withEpisodes,
  withEvents,
  type RowKind,
} from './histories.js';
import { leaveOut, sinceEntry, type Records } from './records.js';
import type { Sheet, Sheets } from './sheets.js';
import { eventStratum, unstack } from './strata.js';
import type { Times } from './timeline.js';

/** A sheet as records, with each participant's rows put in order of time. */
function recordsOf(
  sheet: Sheet,
  stop: Float64Array,
  given: Float64Array | undefined,
  columns: Columns,
  everyRow: 0 | 1,
): Records & Timing {
  const { table, count, fates } = sheet;
  const event = count
    ? Uint8Array.from(count, (one) => +(one > 0))
    : (sheet.event ?? new Uint8Array(table.length).fill(everyRow));
  const known = (row: number): number => (count && !Number.isNaN(count[row]) ? 1 : 0);
  const inTime = (a: number, b: number): number =>
    stop[a] - stop[b] || (given ? given[a] - given[b] : 0) || event[b] - event[a] || known(b) - known(a);
  const isSorted = (row: number, k: number, rows: number[]): boolean => k === 0 || stop[rows[k - 1]] < stop[row];
  for (const rows of sheet.rows.values()) if (!rows.every(isSorted)) rows.sort(inTime);
  const start = given ?? startsOf(sheet.rows.values(), stop);
  return {
    table,
    start,
    stop,
    event,
    death: sheet.death ?? new Uint8Array(table.length),
    count,
    fates,
    columns,
    inTime,
  };
}

/** The events' records. Those with no time are taken out of the sheet's rows first. */
function eventRecordsOf(events: Sheet, time: Float64Array, columns: Columns, findings: Findings): Records {
  const untimed = new Map<string, number[]>();
  for (const [id, rows] of events.rows) {
    if (!rows.some((row) => Number.isNaN(time[row]))) continue;
    untimed.set(
      id,
      rows.filter((row) => Number.isNaN(time[row])),
    );
    events.rows.set(
      id,
      rows.filter((row) => !Number.isNaN(time[row])),
    );
  }
  const records = recordsOf(events, time, undefined, columns, 1);
  for (const [id, rows] of untimed) {
    if (rows.some((row) => records.event[row])) leaveOut(records, rows, 'noTime', 'noTime', findings.about(id));
    else for (const row of rows) records.fates[row] = FATE.noTime;
  }
  return records;
}

/** If this share of the participants have visits, so have the rest, even with too few rows to show it. */
const DIARY_SHARE = 0.1;

function kindOfRows({ rows, table }: Sheet, records: Records): RowKind {
  if (rows.size === table.length && records.event.includes(0)) return 'single';
  let visited = 0;
  for (const own of rows.values()) visited += +hasVisits(own, records);
  return visited >= DIARY_SHARE * rows.size ? 'visits' : 'events';
}

/** Gives each participant's history, and the times of the participants' rows. It notes what becomes of each row. */
export function follower(
  { main, events }: Sheets,
  times: Times,
  columns: Columns,
  findings: Findings,
): { historyOf: (id: string, rows: number[], found: Found) => History; timing: Timing } {
  const deaths = new Map<string, number | null>();
  if (times.death)
    for (const [id, rows] of main.rows) deaths.set(id, timeOfDeath(rows, times.death, times.stop, findings.about(id)));
  const stratum = times.start && eventStratum(main);
  if (stratum) for (const rows of main.rows.values()) unstack(rows, stratum, { start: times.start!, stop: times.stop });
  const records = recordsOf(main, times.stop, times.start, columns, 0);
  const other = events && eventRecordsOf(events, times.events!, columns, findings);
  const hasIntervals = times.start !== undefined || main.count !== undefined;
  const kind = hasIntervals || columns.events ? 'events' : kindOfRows(main, records);

  function ofTwoTables(id: string, rows: number[], found: Found): History {
    const history = historyOfOwnRow(rows, records, main.merged, found);
    if (!other) return history;
    const own = sinceEntry(other, events!.rows.get(id) ?? [], false, found);
    if (other.count) return withCounts(history, countedWithin(history, own, other, found), other, found);
    const whole = withEvents(history, own, other, found);
    return times.ends ? withEpisodes(whole, own, other, times.ends, found) : whole;
  }

  function ofOneTable(rows: number[], found: Found): History {
    if (!hasIntervals) return historyOfEventRows(rows, records, kind, found);
    const history = historyOfIntervals(rows, records, found);
    return main.count ? withCounts(history, rows, records, found) : history;
  }

  function historyOf(id: string, all: number[], found: Found): History {
    const death = times.death ? deaths.get(id)! : null;
    const rows = columns.events ? all : sinceEntry(records, all, times.start !== undefined, found);
    if (rows.length === 0) return atRiskThroughout(0, false, []);
    if (death !== null) markDeath(rows, death, records, found);
    const history = columns.events ? ofTwoTables(id, rows, found) : ofOneTable(rows, found);
    if (death === null || death === Infinity || death <= history.followUp) return history;
    // Where the rows are only events, the date of death is the row for the end.
    if (!hasIntervals && kind !== 'visits' && records.event[rows.at(-1)!])
      return atRiskThroughout(death, true, [...history.eventTimes]);
    found('diedAfterEnd', rows.at(-1));
    return { ...history, followUp: death, atRisk: history.atRisk.filter(([from, to]) => from < to) };
  }

  // Rows that are merged have no times of their own.
  return { historyOf, timing: main.merged ? { ...records, inTime: (a, b) => a - b } : records };
}
