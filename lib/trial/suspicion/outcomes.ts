// Columns that say otherwise than the outcomes do.
import { formatNumber, plural } from '../../base/format.js';
import { warning } from '../../base/warning.js';
import { option } from '../advice.js';
import { codeOf } from '../cells/codes.js';
import { numberOf } from '../cells/numbers.js';
import { holdsDates } from '../cells/times.js';
import { isMissing } from '../cells/words.js';
import { remembering } from '../files/remember.js';
import { findColumn, rowsWhere, type SourceCell } from '../files/source-table.js';
import { labelFor, valueLabelsOf, type ValueLabels } from '../labels.js';
import type { Sheet } from '../layouts/sheets.js';
import { matchName } from '../names.js';
import type { Columns } from '../options.js';
import { marksCensoring, marksSurvival, namesDeath, namesStatus, saysDeath } from '../usual-names.js';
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

const sheetsOf = ({ main, events }: Reading): Sheet[] => (events ? [main, events] : [main]);

/** ADaM's CNSR is 1 where nothing happened. */
export const invertedOutcomes = (reading: Reading): Suspicion[] =>
  sheetsOf(reading).flatMap((sheet) =>
    sheet.roles.outcomes.flatMap(({ role, column, outcome }) => {
      const { name, where } = columnAt(sheet, column);
      const marks = marksCensoring(name)
        ? 'censoring'
        : role === 'death' && marksSurvival(name)
          ? 'survival'
          : undefined;
      // Only ADaM's name is sure enough to doubt a code that was asked for.
      const isDoubted =
        typeof outcome === 'string' || (/^cnsr$/i.test(name) && ![outcome.is].flat().map(codeOf).includes('0'));
      if (!marks || !isDoubted) return [];
      const [ones, other] = [sheet[role]!.reduce((sum, flag) => sum + flag, 0), { column: name, is: [0] }];
      const asIs =
        typeof outcome === 'string' && !/^cnsr$/i.test(name)
          ? ` If 1 does, ${option(role, { column: name, is: [1] })} says so.`
          : '';
      const message =
        `${where} marks ${marks}, by its name, but its 1 is read as ${role === 'event' ? 'an event' : 'a death'}, on ${plural(ones, 'row')}. ` +
        `If 0 marks the ${role}, set ${option(role, other)}.${asIs}`;
      return { warning: warning('invertedOutcome', message), likely: { [role]: other } };
    }),
  );

const changesWithin = (sheet: Sheet, { cells }: Column): boolean =>
  severalRows(sheet).some((rows) => rows.some((row) => cells[row] !== cells[rows[0]]));

/** Rows that count as events or deaths, though a column says that they are censored. */
export function unusedCensoring(reading: Reading): Suspicion[] {
  const { main, columns } = reading;
  return sheetsOf(reading).flatMap((sheet) => {
    // In a table that is both, CNSR may be used for one outcome and forgotten for the other.
    const own = main.merged ? { ...reading, main: { ...main, merged: false } } : reading;
    const column = unusedColumns(sheet === main ? own.main : sheet, own).find(({ name }) => marksCensoring(name));
    if (!column || sheet.count) return [];
    // A flag that is the same on all of someone's rows says how their follow-up ended.
    if (
      !/^cnsr$/i.test(column.name) &&
      sheet === main &&
      severalRows(sheet).length > 0 &&
      !changesWithin(sheet, column)
    )
      return [];
    const isCensored = remembering((cell: SourceCell) => Number(codeOf(cell)) > 0);
    const likely: Columns = {};
    const lost: string[] = [];
    for (const role of ['event', 'death'] as const) {
      const flags =
        sheet[role] ?? (role === 'event' && sheet !== main ? new Uint8Array(sheet.table.length).fill(1) : undefined);
      const rows = flags && rowsWhere(flags.length, (row) => flags[row] === 1);
      const censored = rows?.filter((row) => isCensored(column.cells[row])).length;
      // Death may be what censors the events, and elsewhere 1 may mark the event itself.
      const isPlain = sheet.roles.outcomes.some((one) => one.role === role && typeof one.outcome === 'string');
      if (
        !censored ||
        (isPlain && (role === 'death' || censored === rows.length)) ||
        (role === 'event' && columns.events?.columns)
      )
        continue;
      likely[role] = { where: { ...asConditions(sheet, role), [column.name]: 0 } };
      lost.push(`${formatNumber(censored)} of the ${plural(rows.length, role)}`);
    }
    if (lost.length === 0) return [];
    const options = Object.entries(likely).map(([role, value]) => option(role, value));
    const message =
      `${column.where} marks censoring, and is ignored: ${lost.join(' and ')} are on rows that it marks as censored. ` +
      `To count only the rows where it is 0, set ${options.join(' and ')}.`;
    return { warning: warning('unusedCensoring', message), likely };
  });
}

/** How a column would be read as the deaths, and which of its cells say that someone died. */
function asDeaths(
  { name, cells }: Column,
  labels: ValueLabels,
  noDeath: boolean,
): { death: Columns['death']; says: (cell: SourceCell) => boolean } | undefined {
  if (!namesDeath(name) && !namesStatus(name) && !marksSurvival(name) && !/reason/i.test(name)) return undefined;
  const levels = levelsOf(cells, 20);
  const codes = levels?.map(codeOf);
  const isFatal = (cell: SourceCell): boolean => saysDeath(labelFor(labels, cell) ?? cell);
  const words = levels?.filter(isFatal) ?? [];
  if (words.length > 0) return { death: { where: { [name]: words } }, says: isFatal };
  if (/reason/i.test(name)) return undefined;
  if (marksSurvival(name))
    return codes?.every((code) => code === '0' || code === '1') && noDeath
      ? { death: { where: { [name]: 0 } }, says: (cell) => codeOf(cell) === '0' }
      : undefined;
  if (codes?.every((code) => code === '0' || code === '1') && (namesDeath(name) || noDeath))
    return { death: cells.some(isMissing) ? { where: { [name]: 1 } } : name, says: (cell) => codeOf(cell) === '1' };
  // R's survival has 2 for death, after 1 for censoring or for the event.
  if (noDeath && /^(0,)?1,2$/.test(String(codes?.toSorted())))
    return { death: { where: { [name]: 2 } }, says: (cell) => codeOf(cell) === '2' };
  const isTime =
    holdsDates(cells) || (cells.some(isMissing) && cells.every((cell) => isMissing(cell) || numberOf(cell) > 0));
  return namesDeath(name) && isTime ? { death: { date: name }, says: (cell) => !isMissing(cell) } : undefined;
}

/** Participants who count as alive, though a column says that they died. */
export function unusedDeaths(reading: Reading): Suspicion[] {
  const { main, columns, participants, rowsOf } = reading;
  for (const column of unusedColumns(main, reading)) {
    const other = asDeaths(column, valueLabelsOf(main.table.labels, column.name), columns.death === null);
    if (!other) continue;
    const says = remembering(other.says);
    const dead = participants.filter((_, i) => rowsOf[i].some((row) => says(column.cells[row])));
    const uncounted = dead.filter(({ died }) => !died).length;
    if (uncounted === 0) continue;
    const message =
      `${column.where} is not used, but may tell of the death of ${plural(uncounted, 'participant')} who ${uncounted === 1 ? 'counts' : 'count'} as alive. ` +
      `If it holds the deaths, set ${option('death', other.death)}, which gives ${formatNumber(dead.length)}.`;
    return [
      {
        warning: warning('unusedDeaths', message),
        likely: columns.death === null ? { death: other.death } : undefined,
      },
    ];
  }
  return [];
}

/** Conditions of death that only add one to those of the events make each death an event. */
export function deathsAsEvents({ main }: Reading): Suspicion[] {
  const { event, death, roles, table } = main;
  const happened = asConditions(main, 'event');
  const [added, ...more] = Object.keys(roles.conditions.death ?? {}).filter(
    (name) => !matchName(name, Object.keys(happened)),
  );
  const isNarrower = added !== undefined && more.length === 0 && Object.keys(roles.conditions.death!).length > 1;
  if (!isNarrower || !event || !death?.includes(1) || death.some((died, row) => died > event[row])) return [];
  const { name, cells } = columnAt(main, findColumn(table, added, 'death.where'));
  const fatal = new Set(cells.filter((_, row) => death[row]));
  const others = levelsOf(
    cells.filter((cell) => !fatal.has(cell)),
    50,
  );
  if (!others?.length) return [];
  const apart = { where: { ...happened, [name]: others } };
  const message = `${table.source}: each death meets the conditions of an event, so it counts as an event too. To count it only as a death, set ${option('event', apart)}.`;
  return [{ warning: warning('deathsAsEvents', message) }];
}
