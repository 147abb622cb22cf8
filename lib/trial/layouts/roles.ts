import { InputError } from '../../base/input-error.js';
import { warning } from '../../base/warning.js';
import { option } from '../advice.js';
import { codeOf } from '../cells/codes.js';
import { NOTHING, type OutcomeColumn } from '../cells/outcomes.js';
import { holdsDates } from '../cells/times.js';
import { isMissing, yesNo } from '../cells/words.js';
import { quote } from '../names.js';
import { columnOf, dateOf, type Columns, type Conditions, type Outcome } from '../options.js';
import { namesDeath } from '../usual-names.js';
import { findColumn, hasColumn, type SourceTable, type Warn } from '../files/source-table.js';

/** The index of each column with a part to play. */
export interface Roles {
  id: number;
  cluster?: number;
  origin?: number;
  start?: number;
  /** `stop`, or `time` or `gap` in the layouts that have it. */
  stop: number;
  count?: number;
  /** Of a death, or of an episode. */
  end?: number;
  outcomes: OutcomeColumn[];
  /** The outcomes that conditions give. */
  conditions: Partial<Record<OutcomeColumn['role'], Conditions>>;
  /** Those in the conditions, and those that tell of events in the participants' own rows. */
  others: number[];
}

/** All the other columns are covariates. */
export const columnsWithRoles = ({ id, cluster, origin, start, stop, count, end, outcomes, others }: Roles): number[] =>
  [id, cluster, origin, start, stop, count, end, ...outcomes.map(({ column }) => column), ...others].filter(
    (column) => column !== undefined,
  );

const optionalColumn = (table: SourceTable, name: string | undefined, role: string): number | undefined =>
  name === undefined ? undefined : findColumn(table, name, role);

function outcomeColumn(table: SourceTable, role: 'event' | 'death', outcome: Outcome): OutcomeColumn {
  const codes = `, or pick codes from a status column with \`${role}: { column: 'status', is: [${role === 'event' ? 1 : 2}] }\``;
  const date =
    role === 'death' ? table.names.find((name, k) => namesDeath(name) && holdsDates(table.columns[k])) : undefined;
  const dated = date === undefined ? '' : `. For a date of death, set ${option('death', { date })}`;
  const none = role === 'death' ? '. If deaths were not recorded, set `death: null`' : '';
  return { role, outcome, column: findColumn(table, columnOf(outcome), role, codes + dated + none) };
}

/** The columns and conditions that tell of these outcomes. Null is one that the table does not tell of. */
function outcomesOf(
  table: SourceTable,
  given: Record<OutcomeColumn['role'], Columns['death']>,
): Pick<Roles, 'outcomes' | 'conditions' | 'others'> {
  const found: ReturnType<typeof outcomesOf> = { outcomes: [], conditions: {}, others: [] };
  for (const role of ['event', 'death'] as const) {
    const outcome = given[role] === undefined ? role : given[role];
    if (outcome === null) continue;
    if (typeof outcome === 'string' || 'is' in outcome) found.outcomes.push(outcomeColumn(table, role, outcome));
    else if ('where' in outcome) {
      found.conditions[role] = outcome.where;
      found.others.push(...Object.keys(outcome.where).map((name) => findColumn(table, name, `${role}.where`)));
    }
  }
  return found;
}

/** The names that a header is likely to hold. */
export function expectedNames(columns: Columns): string[] {
  const { id = 'id', start = 'start', stop = 'stop', time = columns.gap, event, death, cluster, origin } = columns;
  const names = [
    id,
    ...(time ? [time] : [start, stop]),
    columns.count ?? columnOf(event ?? 'event'),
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
  const time = columns.gap ?? columns.time;
  const id = findColumn(table, columns.id ?? 'id', 'id');
  const start = time ? undefined : findColumn(table, columns.start ?? 'start', 'start', otherLayout);
  const stop = findColumn(table, time ?? columns.stop ?? 'stop', columns.gap ? 'gap' : time ? 'time' : 'stop');
  if (start === stop)
    throw new InputError(`${table.source}: \`start\` and \`stop\` name the same column${otherLayout}.`);
  const origin = optionalColumn(table, columns.origin, 'origin');
  const outcomes = outcomesOf(table, {
    event: columns.events || columns.count ? null : columns.event,
    death: columns.death,
  });
  const count = optionalColumn(table, columns.events ? undefined : columns.count, 'count');
  const end = optionalColumn(table, dateOf(columns.death), 'death.date');
  return { id, cluster: clusterOf(table, columns.cluster, [id], warn), origin, start, stop, count, end, ...outcomes };
}

/**
 * In a table of events every row is one, unless `event` says otherwise, or a column of that name holds some yes or no.
 * A column that only numbers the events, or names their kinds, holds neither.
 */
function hasEventFlag(table: SourceTable): boolean {
  if (!hasColumn(table, 'event')) return false;
  const cells = [...new Set(table.columns[findColumn(table, 'event', 'event')])].filter((cell) => !isMissing(cell));
  return (
    cells.every((cell) => yesNo(cell) === 1) ||
    cells.some((cell) => NOTHING.test(codeOf(cell)) || (yesNo(cell) === 1 && !/^\d/.test(String(cell))))
  );
}

/** `stop` is given where the times were side by side. */
export function eventRolesOf(table: SourceTable, columns: Columns, stop?: number): Roles {
  const events = columns.events!;
  const count = optionalColumn(table, events.count ?? columns.count, 'events.count');
  const id = findColumn(table, events.id ?? columns.id ?? 'id', 'events.id');
  const isFlagged = columns.event !== undefined || (stop === undefined && hasEventFlag(table));
  const elsewhere = events.table === undefined ? ', or name the table of events with `events`' : '';
  stop ??= findColumn(table, events.time ?? columns.time!, 'events.time', elsewhere);
  const told = outcomesOf(table, { event: isFlagged ? columns.event : null, death: null });
  const outcomes = told.outcomes.filter(({ column }) => column !== stop && column !== count);
  return { id, stop, count, end: optionalColumn(table, events.end, 'events.end'), ...told, outcomes };
}
