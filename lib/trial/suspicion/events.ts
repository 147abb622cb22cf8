// Signs that a row is not just one event: it may hold none, several, or something else.
import { formatNumber, listSome, plural } from '../../base/format.js';
import { warning } from '../../base/warning.js';
import { option } from '../advice.js';
import { codeOf } from '../cells/codes.js';
import { NOTHING } from '../cells/outcomes.js';
import { isMissing } from '../cells/words.js';
import { remembering } from '../files/remember.js';
import { rowsWhere } from '../files/source-table.js';
import type { Sheet } from '../layouts/sheets.js';
import { quote } from '../names.js';
import { marksCensoring, namesCount, namesEvent, namesKind, namesStatus, saysDeath } from '../usual-names.js';
import {
  columnAt,
  levelsOf,
  severalRows,
  unusedColumns,
  type Column,
  type Reading,
  type Suspicion,
} from './reading.js';

const MOST_COUNTS = 100;

/** A column as whole numbers, with yes as 1 and NaN for what is missing or a word. Undefined if it cannot hold counts. */
function countsIn({ cells }: Column): Float64Array | undefined {
  const codes = levelsOf(cells, MOST_COUNTS)?.map(codeOf);
  const words = codes?.filter((code) => !/^\d+$/.test(code));
  if (!codes || words!.length > 1 || words!.length === codes.length || words!.some((word) => /^-?\d/.test(word)))
    return undefined;
  const countOf = remembering((cell: Column['cells'][number]) => (isMissing(cell) ? NaN : Number(codeOf(cell))));
  return Float64Array.from(cells, countOf);
}

const total = (counts: Float64Array): number => counts.reduce((sum, count) => sum + (count || 0), 0);

/** Whether the values only go up from one of a participant's rows to the next, as the numbers of their events do. */
function numbersRows(counts: Float64Array, sheet: Sheet): boolean {
  const people = severalRows(sheet);
  const rises = (rows: number[]): boolean => rows.every((row, k) => k === 0 || counts[row] > counts[rows[k - 1]]);
  return !counts.includes(0) && people.length > 0 && people.every(rises);
}

/** Whether a table of events has a row at regular times, or at the end of follow-up, whatever happened. */
function looksLikeDiary({ main, events, times }: Reading): boolean {
  const steps = severalRows(events!).flatMap((rows) =>
    rows.slice(1).map((row, k) => times.events![row] - times.events![rows[k]]),
  );
  const usual = steps.toSorted((a, b) => a - b)[steps.length >> 1];
  const regular = steps.filter((step) => Math.abs(step - usual) <= 0.11 * usual).length;
  let closed = 0;
  for (const [id, rows] of events!.rows) closed += +(times.events![rows.at(-1)!] === times.stop[main.rows.get(id)![0]]);
  return (steps.length >= 3 && usual > 0 && regular >= 0.6 * steps.length) || closed > main.rows.size / 2;
}

function inEventTable(reading: Reading, events: Sheet): Suspicion[] {
  let isDiary: boolean | undefined;
  const isTelling = (name: string): boolean => namesCount(name) || namesEvent(name) || namesStatus(name);
  const candidates = unusedColumns(events, reading).filter(({ name }) => !marksCensoring(name));
  for (const column of candidates.toSorted((a, b) => +isTelling(b.name) - +isTelling(a.name))) {
    const { name, where } = column;
    const counts = countsIn(column);
    if (!counts || counts.every((count) => count === 1 || Number.isNaN(count)) || numbersRows(counts, events)) continue;
    const hasZeros = counts.includes(0);
    const changes = (): boolean =>
      severalRows(events).some((rows) => rows.some((row) => counts[row] !== counts[rows[0]]));
    const isFlag = !counts.some((count) => count > 1);
    const byName = namesCount(name) || (namesEvent(name) && (hasZeros || changes())) || (namesStatus(name) && hasZeros);
    if (!byName && !(hasZeros && changes() && (isDiary ??= looksLikeDiary(reading)))) continue;
    const rows = `every row counts as one event, ${formatNumber(counts.length)} in all`;
    const asCount = `If it counts the events since the row before, set ${option('events.count', name)}, which gives ${formatNumber(total(counts))}.`;
    const nonZero = levelsOf(column.cells, MOST_COUNTS)!.filter((code) => Number(codeOf(code)) > 0);
    const asFlag = `If it says which rows are events, set ${option('event', isFlag ? name : { column: name, is: nonZero })}, which gives ${formatNumber(counts.filter((count) => count > 0).length)}.`;
    const readings = isFlag ? asFlag : namesStatus(name) ? `${asFlag} ${asCount}` : asCount;
    const likely = isFlag ? { event: name } : { events: { ...reading.columns.events, count: name } };
    return [{ warning: warning('unusedCount', `${where} is not used, so ${rows}. ${readings}`), likely }];
  }
  return [];
}

/** A count beside the flag, such as `falls` beside `fell`, is above 0 on just the rows that are events. */
function besideFlag(reading: Reading, sheet: Sheet): Suspicion[] {
  return unusedColumns(sheet, reading)
    .filter(({ name }) => namesCount(name))
    .flatMap((column) => {
      const counts = countsIn(column);
      if (!counts?.some((count) => count > 1) || !counts.includes(0)) return [];
      if (counts.some((count, row) => +(count > 0) !== sheet.event![row])) return [];
      if (
        severalRows(sheet).length > 0 &&
        severalRows(sheet).every((rows) =>
          rows.filter((row) => counts[row] > 0).every((row, k) => counts[row] === k + 1),
        )
      )
        return [];
      const message =
        `${column.where} is not used, so a row counts as one event at most. If it counts the events of each row, ` +
        `set ${option('count', column.name)} in place of \`event\`, which gives ${formatNumber(total(counts))}.`;
      return { warning: warning('unusedCount', message), likely: { event: undefined, count: column.name } };
    })
    .slice(0, 1);
}

export function unusedCounts(reading: Reading): Suspicion[] {
  const { main, events, columns } = reading;
  const sheet = events ?? main;
  if (sheet.count || (columns.events?.columns?.length ?? 0) > 1) return [];
  if (sheet.event) return besideFlag(reading, sheet);
  return events ? inEventTable(reading, events) : [];
}

/** `{ column: 'falls', is: [1, 2, 3] }` takes three falls for one. */
export function countsAsCodes({ main, events }: Reading): Suspicion[] {
  const sheet = events ?? main;
  const [own, ...others] = sheet.roles.outcomes;
  if (own?.role !== 'event' || typeof own.outcome === 'string' || others.some(({ column }) => column === own.column))
    return [];
  const column = columnAt(sheet, own.column);
  const counts =
    namesStatus(column.name) ||
    namesKind(column.name.replace(/^event$/i, '')) ||
    /type|code|cause|grade/i.test(column.name)
      ? undefined
      : countsIn(column);
  if (!counts?.some((count) => count > 1) || !counts.includes(0)) return [];
  if (counts.some((count, row) => +(count > 0) !== sheet.event![row])) return [];
  const message =
    `${column.where} is read as codes, so a row counts as one event at most. If it counts events, ` +
    `set ${option('count', column.name)} in place of \`event\`, which gives ${formatNumber(total(counts))}.`;
  return [{ warning: warning('countsAsCodes', message), likely: { event: undefined, count: column.name } }];
}

/** A table of events may list other things too: all adverse events, visits with none, or the deaths. */
export function unusedKinds(reading: Reading): Suspicion[] {
  const { events, columns } = reading;
  if (!events || events.event || events.count || columns.events!.where || columns.events!.columns) return [];
  const isNoEvent = (value: unknown): boolean =>
    saysDeath(value) || (NOTHING.test(String(value).toLowerCase()) && value !== 0);
  for (const { name, cells, where } of unusedColumns(events, reading)) {
    if (!namesKind(name) && !namesStatus(name) && !/type|kind/i.test(name)) continue;
    const kinds = levelsOf(cells, Infinity)!;
    if (kinds.length < 2 || kinds.every((kind) => typeof kind === 'number' || /^[01]$/.test(codeOf(kind)))) continue;
    if (!namesKind(name) && (/injur|outcome/i.test(name) || !kinds.some(isNoEvent))) continue;
    const wanted = kinds.some(isNoEvent) ? kinds.filter((kind) => !isNoEvent(kind)).slice(0, 10) : kinds.slice(0, 1);
    const codes = wanted.map(codeOf);
    const kept = rowsWhere(cells.length, (row) => codes.includes(codeOf(cells[row]))).length;
    return [
      {
        warning: warning(
          'unusedKinds',
          `${where} has ${plural(kinds.length, 'kind')} of row`,
          { identifying: ` (${listSome(kinds.map(quote), 5)})` },
          ', and all count as events. If only some are, name them',
          {
            identifying: `, as in ${option('events.where', { [name]: wanted })}, which keeps ${formatNumber(kept)} of ${plural(cells.length, 'row')}`,
            otherwise: ' with `events.where`',
          },
          '.',
        ),
      },
    ];
  }
  return [];
}
