// One id may stand for several people, or one person's rows may be several histories, stacked.
import { formatNumber, plural } from '../../base/format.js';
import { warning } from '../../base/warning.js';
import { option } from '../advice.js';
import { asCode } from '../cells/codes.js';
import { isMissing } from '../cells/words.js';
import type { SourceCell } from '../files/source-table.js';
import { isDeathKind, namesKind, namesSite } from '../usual-names.js';
import {
  asConditions,
  columnAt,
  levelsOf,
  severalRows,
  unusedColumns,
  type Column,
  type Reading,
  type Suspicion,
} from './reading.js';

function partsOf(rows: number[], { cells }: Column): number[][] {
  const parts = new Map<SourceCell, number[]>();
  for (const row of rows) if (!parts.get(cells[row])?.push(row)) parts.set(cells[row], [row]);
  return [...parts.values()];
}

/** Whether these rows, in order of time, make one whole history. */
function wholeness({ main, times: { start, stop }, columns }: Reading): (rows: number[]) => boolean {
  if (columns.events) return (rows) => rows.length === 1;
  if (start) return (rows) => rows.every((row, k) => k === 0 || start[row] >= stop[rows[k - 1]]);
  const isEnd = (row: number): boolean => !main.event?.[row] || main.death?.[row] === 1;
  return (rows) => rows.every((row) => !isEnd(row) || stop[row] === stop[rows.at(-1)!]);
}

/** Whether each value's rows stand together, as where one site's file was pasted under another's. */
function standsInBlocks({ cells }: Column): boolean {
  const blocks = cells.filter((cell, row) => cell !== cells[row - 1]);
  return new Set(blocks).size === blocks.length && blocks.length <= cells.length / 2;
}

function asSites({ main }: Reading, column: Column): Suspicion {
  const people = [...main.rows.values()].reduce((count, rows) => count + partsOf(rows, column).length, 0);
  const message =
    `${column.where} has more than one value for the same id. If ids start again for each, set ` +
    `${option('idWithin', column.name)}, which gives ${plural(people, 'participant')} and not ${formatNumber(main.rows.size)}.`;
  return { warning: warning('sharedIds', message), likely: { idWithin: column.name } };
}

function asStrata({ main, columns }: Reading, column: Column): Suspicion {
  const { name, cells, where } = column;
  const kinds = levelsOf(cells, Infinity)!;
  const repeating = severalRows(main).flatMap((rows) => partsOf(rows, column).filter((part) => part.length > 1));
  const recurring = new Set(repeating.map(([row]) => asCode(cells[row])));
  const single = kinds.filter((kind) => !recurring.has(kind));
  const ofDeath = single.find(isDeathKind) ?? (kinds.length === 2 && single.length === 1 ? single[0] : undefined);
  const start = `${where} seems to stack the rows of different outcomes.`;
  if (ofDeath === undefined || !main.event) {
    const [kept] = columns.events && ofDeath !== undefined ? [ofDeath] : kinds;
    const rows = `${formatNumber(cells.filter((cell) => asCode(cell) === kept).length)} of ${plural(cells.length, 'row')}`;
    const example = {
      identifying: `, as in ${option('where', { [name]: [kept] })}, which keeps ${rows}`,
      otherwise: ' with `where`',
    };
    return { warning: warning('stackedOutcomes', `${start} Name the one that is wanted`, example, '.') };
  }
  const happened = asConditions(main, 'event');
  const event = { where: { ...happened, [name]: kinds.filter((kind) => kind !== ofDeath) } };
  const death = { where: { ...happened, [name]: [ofDeath] } };
  const example = { identifying: `, as in ${option('event', event)} and ${option('death', death)}` };
  return {
    warning: warning('stackedOutcomes', `${start} Say which are the events and which the deaths`, example, '.'),
    likely: { event, death },
  };
}

export function splitParticipants(reading: Reading): Suspicion[] {
  const { main, columns } = reading;
  const people = severalRows(main);
  if (people.length === 0 || main.merged) return [];
  const isWhole = wholeness(reading);
  const broken = people.filter((rows) => !isWhole(rows));
  // Rows of visits are never one whole history by this test, so there only the name of a column can tell.
  const hasVisits = !reading.times.start && !columns.events;
  const cluster = main.roles.cluster === undefined ? [] : [columnAt(main, main.roles.cluster)];
  for (const column of [...cluster, ...unusedColumns(main, reading)]) {
    const isSite = column.index === main.roles.cluster || namesSite(column.name);
    const isKind = namesKind(column.name);
    if (broken.length === 0 && !(isKind && hasVisits)) continue;
    const split = (isKind ? people : broken).map((rows) => partsOf(rows, column)).filter((parts) => parts.length > 1);
    if (split.length === 0 || column.cells.some(isMissing)) continue;
    const mends = split.length >= broken.length && split.every((parts) => parts.every(isWhole));
    if (isSite && (mends || hasVisits)) return [asSites(reading, column)];
    if (isKind && mends && (broken.length > 0 || levelsOf(column.cells, Infinity)!.some(isDeathKind)))
      return [asStrata(reading, column)];
    if (!mends || isKind) continue;
    const hasEnds = !hasVisits || split.every((parts) => parts.every((part) => !main.event?.[part.at(-1)!]));
    if (
      standsInBlocks(column) &&
      hasEnds &&
      (!hasVisits || split.some((parts) => parts.some((part) => part.length > 1)))
    )
      return [asSites(reading, column)];
    if (!hasVisits && levelsOf(column.cells, 5)?.every((level) => typeof level === 'string'))
      return [asStrata(reading, column)];
  }
  return [];
}
