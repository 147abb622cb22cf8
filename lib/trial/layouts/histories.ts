import { FATE } from '../account.js';
import { ROUNDING } from '../cells/times.js';
import type { History } from '../data.js';
import type { Found } from './findings.js';
import { leaveOut, markUsed, type Records } from './records.js';

const NO_EVENTS: readonly number[] = Object.freeze([]);

/** A death marked on all of a participant's rows says that they died, not when. */
function deathRow(rows: number[], end: number, { stop, death }: Records, found: Found): number | undefined {
  if (rows.some((row) => !death[row])) return rows.find((row) => death[row]);
  if (stop[rows[0]] < stop[end]) found('deathOnEveryRow', rows[0]);
  return end;
}

/** The rows up to the row `end`, after which there should be none. */
function upTo(rows: number[], end: number, died: boolean, records: Records, found: Found): number[] {
  const { stop, event } = records;
  let kept = rows;
  if (stop[rows.at(-1)!] > stop[end]) {
    const later = rows.filter((row) => stop[row] > stop[end]);
    const error = !later.some((row) => event[row]) ? 'aliveAfterDeath' : died ? 'eventAfterDeath' : 'eventAfterEnd';
    leaveOut(records, later, 'afterEnd', error, found);
    kept = rows.slice(0, -later.length);
  }
  markUsed(records, kept, end, died);
  return kept;
}

/** One participant's start–stop rows, in order of time. */
export function historyOfIntervals(rows: number[], records: Records, found: Found): History {
  const { start, stop, event, columns } = records;
  const death = deathRow(rows, rows.at(-1)!, records, found);
  const end = death ?? rows.at(-1)!;
  const kept = upTo(rows, end, death !== undefined, records, found);
  const atRisk: [number, number][] = [];
  for (const row of kept) {
    const last = atRisk.at(-1);
    if (start[row] < 0 || (stop[row] < 0 && start[row] === 0)) found('negative', row);
    else if (stop[row] < start[row]) found('backwards', row);
    else if (last && start[row] < last[1]) found('overlap', row);
    else if (last && start[row] === last[1]) last[1] = stop[row];
    else if (start[row] < stop[row])
      atRisk.push([!last && start[row] < ROUNDING * stop[row] ? 0 : start[row], stop[row]]);
  }
  if (!columns.lateEntry && start[rows[0]] > 0 && atRisk[0]?.[0] !== 0) found('lateEntry', rows[0]);
  const eventRows = kept.filter((row) => event[row]);
  const eventTimes = eventRows.length === 0 ? NO_EVENTS : eventRows.map((row) => stop[row]);
  // A copy has no spare room, which in a large trial would take most of the memory.
  const history = { followUp: stop[end], died: death !== undefined, eventTimes, atRisk: atRisk.slice() };
  return columns.lateEntry ? { ...history, entry: Math.min(start[rows[0]], atRisk[0]?.[0] ?? Infinity) } : history;
}

export const atRiskThroughout = (followUp: number, died: boolean, eventTimes: number[]): History => ({
  followUp,
  died,
  eventTimes,
  atRisk: [[0, followUp]],
});

/** Whether a participant has rows with no event at different times, so that not each of them is an end. */
export function hasVisits(rows: number[], { stop, event }: Pick<Records, 'stop' | 'event'>): boolean {
  const first = rows.find((row) => !event[row]);
  return rows.some((row) => !event[row] && stop[row] !== stop[first!]);
}

/** What the rows of a whole file are: events and ends of follow-up, a diary's visits, or one a participant. */
export type RowKind = 'events' | 'visits' | 'single';

/** One participant's rows for events and for the end of follow-up, in order of time. */
export function historyOfEventRows(rows: number[], records: Records, kind: RowKind, found: Found): History {
  const { stop, event } = records;
  if (stop[rows[0]] < 0) found('negative', rows[0]);
  const last = rows.at(-1)!;
  const closing = kind === 'visits' || hasVisits(rows, records) ? last : rows.findLast((row) => !event[row]);
  const death = deathRow(rows, closing ?? last, records, found);
  if (death === undefined && closing === undefined) found(kind === 'single' ? 'firstEventOnly' : 'noEndRow', last);
  if (death === undefined && closing === last && event[last]) found('endsAtVisit', last);
  const end = death ?? closing ?? last;
  const events = upTo(rows, end, death !== undefined, records, found).filter((row) => event[row]);
  const twin = events.find((row, k) => k > 0 && stop[row] === stop[events[k - 1]]);
  if (twin !== undefined) found('sameTime', twin);
  return atRiskThroughout(
    stop[end],
    death !== undefined,
    events.map((row) => stop[row]),
  );
}

/** A participant's follow-up from their own row, or from several that are merged. */
export function historyOfOwnRow(rows: number[], records: Records, isMerged: boolean, found: Found): History {
  const own = rows.find((row) => records.death[row]) ?? rows[0];
  if (rows.length > 1 && !isMerged) found('repeated', rows[1]);
  if (records.stop[own] < 0) found('negative', own);
  for (const row of rows) records.fates[row] = FATE.merged;
  markUsed(records, [own], own, records.death[own] === 1);
  return atRiskThroughout(records.stop[own], records.death[own] === 1, []);
}

/** That follow-up with the events of these rows, in order of time. */
export function withEvents(history: History, rows: number[], events: Records, found: Found): History {
  const { table, stop: time } = events;
  const kept = rows.filter((row) => time[row] <= history.followUp);
  leaveOut(events, rows.slice(kept.length), 'afterEnd', history.died ? 'eventAfterDeath' : 'eventAfterEnd', found);
  markUsed(events, kept, undefined, false);
  const twin = kept.find((row, k) => k > 0 && time[row] === time[kept[k - 1]]);
  if (twin !== undefined) found('sameTime', twin, { table });
  return { ...history, eventTimes: kept.map((row) => time[row]) };
}

/** That history, less the time from each event to the end of its episode. */
export function withEpisodes(
  history: History,
  rows: number[],
  events: Records,
  ends: Float64Array,
  found: Found,
): History {
  const { table, stop: time } = events;
  const atRisk: [number, number][] = [];
  let since = 0;
  for (const row of rows.slice(0, history.eventTimes.length)) {
    if (Number.isNaN(ends[row])) found('openEpisode', row, { table });
    if (ends[row] < time[row]) found('endsBeforeEvent', row, { table });
    if (time[row] < since) found('inEpisode', row, { table });
    if (!(ends[row] > time[row])) continue;
    if (since < time[row]) atRisk.push([since, time[row]]);
    since = Math.max(since, ends[row]);
  }
  if (since < history.followUp) atRisk.push([since, history.followUp]);
  return { ...history, atRisk };
}
