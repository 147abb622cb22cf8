import { readCounts } from '../cells/counts.js';
import { numberReader } from '../cells/numbers.js';
import { readOutcomes } from '../cells/outcomes.js';
import { DAYS_IN, mergeRounded, readDates, readDurations, type TimeColumn } from '../cells/times.js';
import type { Columns } from '../options.js';
import type { SourceTable, Warn } from '../files/source-table.js';
import type { Findings } from './findings.js';
import { constantOf, rowsById } from './people.js';
import type { Roles } from './roles.js';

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
}

export function readSheet(table: SourceTable, roles: Roles, columns: Columns, warn: Warn): Sheet {
  const flags = readOutcomes(table, roles.outcomes, columns.censored ?? [], warn);
  const [event, death] = ['event', 'death'].map((role) => flags[roles.outcomes.findIndex((o) => o.role === role)]);
  const rows = rowsById(table, roles.id, columns.events && event);
  const numbers = numberReader(table, columns.decimal, [roles.start ?? roles.stop, roles.stop]);
  const count = roles.count === undefined ? undefined : readCounts(table, roles.count, numbers(roles.count, warn));
  return { table, roles, numbers, event, death, count, rows };
}

/** The time since entry of each row's stop, then of its start or of each event, where the layout has those. */
export function readTimes(
  main: Sheet,
  events: Sheet | undefined,
  columns: Columns,
  findings: Findings,
  warn: Warn,
): Float64Array[] {
  const { table, roles } = main;
  const sources: (TimeColumn & Sheet)[] = [{ ...main, column: roles.stop }];
  if (roles.start !== undefined) sources.push({ ...main, column: roles.start });
  if (events) sources.push({ ...events, column: events.roles.stop, spare: (row) => events.event?.[row] === 0 });

  let times: Float64Array[];
  if (roles.origin === undefined) times = sources.map((source) => readDurations(source, source.numbers, warn));
  else {
    const [origins, ...days] = readDates(
      [{ table, column: roles.origin, spare: () => true }, ...sources],
      columns.dateOrder,
    );
    const unit = DAYS_IN[columns.unit ?? 'days'];
    times = days.map((dates) => new Float64Array(dates.length));
    for (const [id, rows] of main.rows) {
      const { value, changes } = constantOf(rows, (row) => (Number.isNaN(origins[row]) ? null : origins[row]));
      // Where the entry date is the column of starts, it is the earliest of them.
      const earliest = roles.origin === roles.start && rows.reduce((day, row) => Math.min(day, origins[row]), Infinity);
      if (value === null) findings.about(id)('noOrigin', rows[0]);
      if (changes !== undefined && earliest === false) findings.about(id)('twoOrigins', changes);
      const entry = earliest === false ? (value ?? 0) : earliest;
      sources.forEach((source, k) =>
        source.rows.get(id)?.forEach((row) => (times[k][row] = (days[k][row] - entry) / unit)),
      );
    }
  }
  mergeRounded(times);
  return times;
}
