import { InputError } from '../../base/input-error.js';
import { warning } from '../../base/warning.js';
import type { OutcomeColumn } from '../cells/outcomes.js';
import { isMissing, yesNo } from '../cells/words.js';
import { quote } from '../names.js';
import { columnOf, type Columns, type Outcome } from '../options.js';
import { findColumn, hasColumn, type SourceTable, type Warn } from '../files/source-table.js';

/** The index of each column with a part to play. All the others are covariates. */
export interface Roles {
  id: number;
  cluster?: number;
  origin?: number;
  start?: number;
  /** `stop`, or `time` in the layouts that have it. */
  stop: number;
  count?: number;
  outcomes: OutcomeColumn[];
}

const outcomeColumn = (table: SourceTable, role: 'event' | 'death', outcome: Outcome = role): OutcomeColumn => {
  const codes = `, or pick codes from a status column with \`${role}: { column: 'status', is: [${role === 'event' ? 1 : 2}] }\``;
  const none = role === 'death' ? '. If deaths were not recorded, set `death: null`' : '';
  return { role, outcome, column: findColumn(table, columnOf(outcome), role, codes + none) };
};

/** The names that a header is likely to hold. */
export function expectedNames(columns: Columns): string[] {
  const { id = 'id', start = 'start', stop = 'stop', time, event = 'event', death, cluster, origin } = columns;
  const names = [
    id,
    ...(time ? [time] : [start, stop]),
    columns.count ?? columnOf(event),
    columnOf(death ?? 'death'),
    cluster,
    origin,
  ];
  return names.filter((name) => typeof name === 'string');
}

function clusterOf(table: SourceTable, name: Columns['cluster'], taken: number[], warn: Warn): number | undefined {
  if (name !== undefined) return name === null ? undefined : findColumn(table, name, 'cluster');
  const usual = ['cluster', 'practice'].find((candidate) => hasColumn(table, candidate));
  const column = usual === undefined ? undefined : findColumn(table, usual, 'cluster');
  if (column === undefined || taken.includes(column)) return undefined;
  const where = `${table.source}: column ${quote(table.names[column])}`;
  if (table.columns[column].every(isMissing)) {
    warn(warning('emptyClusterColumn', `${where} is empty, so there are no clusters.`));
    return undefined;
  }
  warn(
    warning(
      'assumedCluster',
      `${where} is used as the cluster. `,
      'Name another with `cluster`, or set `cluster: null` for none.',
    ),
  );
  return column;
}

export function rolesOf(table: SourceTable, columns: Columns, warn: Warn): Roles {
  const otherLayout = '. If each row is an event or the end of follow-up, name its time since entry with `time`';
  const id = findColumn(table, columns.id ?? 'id', 'id');
  const start = columns.time ? undefined : findColumn(table, columns.start ?? 'start', 'start', otherLayout);
  const stop = findColumn(table, columns.time ?? columns.stop ?? 'stop', columns.time ? 'time' : 'stop');
  if (start === stop)
    throw new InputError(`${table.source}: \`start\` and \`stop\` name the same column${otherLayout}.`);
  const origin = columns.origin === undefined ? undefined : findColumn(table, columns.origin, 'origin');
  const outcomes = [
    ...(columns.events || columns.count ? [] : [outcomeColumn(table, 'event', columns.event)]),
    ...(columns.death === null ? [] : [outcomeColumn(table, 'death', columns.death)]),
  ];
  const count = columns.count && !columns.events ? findColumn(table, columns.count, 'count') : undefined;
  return { id, cluster: clusterOf(table, columns.cluster, [id], warn), origin, start, stop, count, outcomes };
}

/** In a table of events every row is one, unless `event` or a yes/no column of that name says otherwise. */
export function eventRolesOf(table: SourceTable, columns: Columns): Roles {
  const counted = columns.events!.count ?? columns.count;
  const count = counted === undefined ? undefined : findColumn(table, counted, 'events.count');
  const flagged =
    columns.event !== undefined ||
    (hasColumn(table, 'event') &&
      table.columns[findColumn(table, 'event', 'event')].every((cell) => isMissing(cell) || yesNo(cell) !== undefined));
  const id = findColumn(table, columns.events!.id ?? columns.id ?? 'id', 'events.id');
  const stop = findColumn(table, columns.events!.time ?? columns.time!, 'events.time');
  const outcomes = flagged ? [outcomeColumn(table, 'event', columns.event)] : [];
  return { id, stop, count, outcomes: outcomes.filter(({ column }) => column !== stop && column !== count) };
}
