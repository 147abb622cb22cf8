import { InputError } from '../../base/input-error.js';
import { warning } from '../../base/warning.js';
import { isMissing, labelOf } from '../cells/words.js';
import type { History, Participant } from '../data.js';
import { timeFollowed } from '../history.js';
import { sortLabels } from '../names.js';
import type { Columns } from '../options.js';
import type { SourceTable, Warn } from '../files/source-table.js';
import type { TrialState } from '../state.js';
import { countedWithin, startsOf, withCounts } from './counted.js';
import { readCovariates } from './covariates.js';
import { Findings, type Found } from './findings.js';
import { historyOfEventRows, historyOfIntervals, historyOfTwoTables, type Records } from './histories.js';
import { checkKnown, constantOf, warnOfLookalikes, warnOfRounding } from './people.js';
import { readSheet, readTimes, type Sheet } from './records.js';
import { eventRolesOf, rolesOf } from './roles.js';

function clusterOf({ table, roles }: Sheet, rows: number[], found: Found): string | null {
  if (roles.cluster === undefined) return null;
  const cells = table.columns[roles.cluster];
  const { value, changes } = constantOf(rows, (row) => (isMissing(cells[row]) ? null : labelOf(cells[row])));
  if (value === null) found('noCluster', rows[0]);
  if (changes !== undefined) found('twoClusters', changes);
  return value;
}

const known = ({ count }: Sheet, row: number): number => (count && !Number.isNaN(count[row]) ? 1 : 0);

/** Checks the tables of any layout, and gathers their rows into participants. */
export function assemble(
  table: SourceTable,
  eventTable: SourceTable | undefined,
  columns: Columns,
  warn: Warn,
): Omit<TrialState, 'warnings'> {
  if (table.length === 0) throw new InputError(`${table.source} has no rows of data. Check that it is the right one.`);
  const main = readSheet(table, rolesOf(table, columns, warn), columns, warn);
  const events = eventTable?.length
    ? readSheet(eventTable, eventRolesOf(eventTable, columns), columns, warn)
    : undefined;
  if (events) checkKnown(events.table, events.rows, main.rows);
  else if (eventTable) warn(warning('noEventRows', `${eventTable.source} has no rows, so nobody has an event.`));

  const findings = new Findings(table);
  const [stop, other] = readTimes(main, events, columns, findings, warn);
  const none = new Uint8Array(table.length);
  const given = columns.time ? undefined : other;
  const event = main.count ? Uint8Array.from(main.count, (count) => +(count > 0)) : (main.event ?? none);
  const inTime = (a: number, b: number): number =>
    stop[a] - stop[b] || (given ? given[a] - given[b] : 0) || event[b] - event[a] || known(main, b) - known(main, a);
  for (const rows of main.rows.values()) rows.sort(inTime);
  const start = given ?? startsOf(main.rows.values(), stop);
  const dropAfterEnd = columns.eventsAfterEnd === 'drop';
  const lateEntry = columns.lateEntry ?? false;
  const records: Records = { start, stop, event, death: main.death ?? none, dropAfterEnd, lateEntry };
  if (events?.count) for (const rows of events.rows.values()) rows.sort((a, b) => other[a] - other[b]);
  const diary = events?.count && { start: startsOf(events.rows.values(), other), stop: other, count: events.count };

  function historyOf(id: string, rows: number[], found: Found): History {
    if (main.count)
      return withCounts(historyOfIntervals(rows, records, found), rows, { start, stop, count: main.count }, found);
    if (given) return historyOfIntervals(rows, records, found);
    if (!columns.events) return historyOfEventRows(rows, records, found);
    const own = events?.rows.get(id) ?? [];
    const history = historyOfTwoTables(
      rows,
      records,
      { table: eventTable!, time: other, rows: diary ? [] : own },
      found,
    );
    if (!diary) return history;
    const inDiary: Found = (finding, row) => found(finding, row, eventTable);
    return withCounts(history, countedWithin(history, own, diary, dropAfterEnd, inDiary), diary, inDiary);
  }

  const participants: Participant[] = [];
  const rowsOf: number[][] = [];
  for (const id of sortLabels(main.rows.keys())) {
    const rows = main.rows.get(id)!;
    const found = findings.about(id);
    const history = historyOf(id, rows, found);
    if (timeFollowed(history) === 0) {
      found('noFollowUp', rows[0]);
      continue;
    }
    participants.push({ id, cluster: clusterOf(main, rows, found), ...history, covariates: {} });
    rowsOf.push(rows);
  }
  findings.report(warn);
  if (participants.length === 0)
    throw new InputError(`${table.source}: nobody has any follow-up. Check that the time columns are the right ones.`);
  warnOfRounding(table, main.rows.keys(), warn);
  warnOfLookalikes(table, 'ids', main.rows.keys(), warn);
  warnOfLookalikes(table, 'clusters', sortLabels(new Set(participants.map(({ cluster }) => cluster ?? ''))), warn);

  const { covariates, caveats } = readCovariates(main, participants, rowsOf, { start, stop, inTime }, columns.varying);
  const unit = columns.unit ?? (columns.origin ? 'days' : null);
  const clusterColumn = main.roles.cluster === undefined ? {} : { clusterColumn: table.names[main.roles.cluster] };
  return {
    ...clusterColumn,
    ...(table.labels && { labels: table.labels }),
    data: { participants, covariates, unit },
    caveats,
    dropMissing: columns.missing === 'drop',
    ...(columns.missing === 'indicator' && { fillMissing: true }),
  };
}
