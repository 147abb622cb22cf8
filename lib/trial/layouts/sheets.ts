import { InputError } from '../../base/input-error.js';
import { warning } from '../../base/warning.js';
import { FATE, type SetAside } from '../account.js';
import { rowsMeeting } from '../cells/codes.js';
import { readCounts } from '../cells/counts.js';
import { numberReader } from '../cells/numbers.js';
import { readOutcomes } from '../cells/outcomes.js';
import { isMissing, labelOf } from '../cells/words.js';
import { findColumn, hasColumn, type SourceTable, type Warn } from '../files/source-table.js';
import type { Columns } from '../options.js';
import { checkKnown, rowsById } from './people.js';
import { keepRows, meeting, merged, stacked, withIdsWithin, withoutCodes } from './reshape.js';
import { eventRolesOf, rolesOf, type Roles } from './roles.js';

/** A table's ids and outcomes, read. */
export interface Sheet {
  table: SourceTable;
  roles: Roles;
  numbers: ReturnType<typeof numberReader>;
  event?: Uint8Array;
  death?: Uint8Array;
  count?: Float64Array;
  /** Each id's rows; in a table of events, only the rows that are events. */
  rows: Map<string, number[]>;
  /** Whether the participants and their events are in one table, in which a participant's rows are merged. */
  merged: boolean;
  /** What the account calls the table, how many rows it had, and why some are no longer in it. */
  account: { name: string; read: number; setAside: SetAside };
  /** What became of each row, filled in as that is settled. */
  fates: Uint8Array;
}

/** The table of participants, and that of events where there is one. */
export interface Sheets {
  main: Sheet;
  events?: Sheet;
}

type Cells = Pick<Sheet, 'table' | 'roles' | 'numbers' | 'event' | 'death' | 'count' | 'fates'>;

function readCells(table: SourceTable, roles: Roles, columns: Columns, ofEvents: boolean, warn: Warn): Cells {
  const setting = { censored: columns.censored ?? [], ofEvents, noDeath: columns.death === null };
  const flags = readOutcomes(table, roles.outcomes, setting, warn);
  const [event, death] = (['event', 'death'] as const).map((role) => {
    const conditions = roles.conditions[role];
    if (conditions) return rowsMeeting(table, conditions, `${role}.where`, warn);
    return flags[roles.outcomes.findIndex((outcome) => outcome.role === role)];
  });
  const numbers = numberReader(table, columns.decimal, [roles.start ?? roles.stop, roles.stop]);
  const count = roles.count === undefined ? undefined : readCounts(table, roles.count, numbers(roles.count, warn));
  return { table, roles, numbers, event, death, count, fates: new Uint8Array(table.length) };
}

function readPeople(whole: SourceTable, columns: Columns, holdsEvents: boolean, warn: Warn): Sheet {
  const kept = meeting(whole, columns.where, 'where', warn);
  const roles = rolesOf(kept, columns, warn);
  let table = withIdsWithin(kept, roles.id, columns.idWithin);
  const rows = rowsById(table, roles.id);
  if (holdsEvents) {
    const { columns: sideBySide = [], time, end } = columns.events!;
    const times = sideBySide.map((name) => findColumn(table, name, 'events.columns'));
    // A date is no covariate, but a number that tells of events may be one.
    const dates = [columns.origin && time, end].filter((name) => name !== undefined && hasColumn(table, name));
    roles.others.push(...times, ...dates.map((name) => findColumn(table, name!, 'events')));
    table = merged(table, rows, [roles.stop, ...roles.outcomes.map(({ column }) => column), ...times]);
  }
  const account = { name: whole.source, read: whole.length, setAside: { where: whole.length - kept.length } };
  return { ...readCells(table, roles, columns, false, warn), rows, merged: holdsEvents, account };
}

/** Whether a row of the events is of someone whom `where` left out. */
function leftOutBy(people: SourceTable, main: Sheet, columns: Columns): (id: string) => boolean {
  if (main.account.setAside.where === 0) return () => false;
  const ids = new Set(withIdsWithin(people, main.roles.id, columns.idWithin).columns[main.roles.id].map(labelOf));
  return (id) => ids.has(id) && !main.rows.has(id);
}

/** The times that stand side by side in the participants' rows, as a table of events. */
function sideBySide({ table, rows }: Sheet, names: readonly string[]): SourceTable {
  const columns = [...new Set(names.map((name) => findColumn(table, name, 'events.columns')))];
  return stacked(
    table,
    Array.from(rows.values(), ([first]) => first),
    columns,
  );
}

function readEvents(given: SourceTable, people: SourceTable, main: Sheet, columns: Columns, warn: Warn): Sheet {
  const { where, columns: names } = columns.events!;
  const whole = names ? sideBySide(main, names) : given;
  const wanted = meeting(whole, where, 'events.where', warn);
  const roles = eventRolesOf(wanted, columns, names && whole.names.length - 1);
  const named = names ? wanted : withIdsWithin(wanted, roles.id, columns.idWithin);
  const isLeftOut = leftOutBy(people, main, columns);
  const theirs = keepRows(named, (row) => !isLeftOut(labelOf(named.columns[roles.id][row])));
  // The participants' own table has rows that say nothing of events.
  const telling = [roles.stop, roles.count, ...roles.outcomes.map(({ column }) => column)].filter(
    (k) => k !== undefined,
  );
  const table = main.merged
    ? keepRows(theirs, (row) => telling.some((k) => !isMissing(theirs.columns[k][row])))
    : theirs;

  const cells = readCells(table, roles, columns, true, warn);
  cells.event?.forEach((isEvent, row) => (cells.fates[row] = isEvent ? 0 : FATE.notEvents));
  const rows = rowsById(table, roles.id, cells.event);
  checkKnown(table, rows, main.rows);
  const name = whole.source + (names ? ', events side by side' : main.merged ? ', as events' : '');
  const setAside = {
    where: whole.length - wanted.length,
    participantLeftOut: wanted.length - theirs.length,
    noTime: theirs.length - table.length,
  };
  return { ...cells, rows, merged: main.merged, account: { name, read: whole.length, setAside } };
}

/** `eventTable` is `table` itself where that holds the events too. */
export function readSheets(
  table: SourceTable,
  eventTable: SourceTable | undefined,
  columns: Columns,
  warn: Warn,
): Sheets {
  if (table.length === 0) throw new InputError(`${table.source} has no rows of data. Check that it is the right one.`);
  for (const name of Object.keys(columns.missingCodes ?? {}))
    if (!eventTable || !hasColumn(eventTable, name)) findColumn(table, name, 'missingCodes');
  const people = withoutCodes(table, columns.missingCodes);
  const main = readPeople(people, columns, eventTable === table, warn);
  if (!eventTable) return { main };
  if (eventTable.length === 0) {
    warn(warning('noEventRows', `${eventTable.source} has no rows, so nobody has an event.`));
    return { main };
  }
  const events = eventTable === table ? people : withoutCodes(eventTable, columns.missingCodes);
  return { main, events: readEvents(events, people, main, columns, warn) };
}
