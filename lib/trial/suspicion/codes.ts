// Numbers such as −99 and 999, which often stand for a missing value.
import { listSome } from '../../base/format.js';
import { warning } from '../../base/warning.js';
import { option } from '../advice.js';
import { numberOf } from '../cells/numbers.js';
import { firstCells } from '../cells/times.js';
import type { SourceCell } from '../files/source-table.js';
import { matchName, quote } from '../names.js';
import { namesSite } from '../usual-names.js';
import { columnAt, unusedColumns, type Column, type Reading, type Suspicion } from './reading.js';

const CODES = new Set(
  [9, 77, 88, 97, 98, 99, 99.9, 777, 888, 997, 998, 999, 999.9, 7777, 8888, 9997, 9998, 9999, 99_999, 999_999].flatMap(
    (code) => [code, -code],
  ),
)
  .add(-1)
  .add(-7)
  .add(-8);

/** A code lies far outside the other values. `far` is how many times their size it must be. */
function isApart(code: number, least: number, most: number, far: number): boolean {
  // −1 may be a level beside 0 and 1, and 9 an amount among small ones.
  if (code === -1) return least >= 5;
  if (code === 9) return least >= 0 && most <= 2 && least < most;
  return code < 0 ? least >= 0 || code < 2 * far * least : code > far * Math.max(most, -least);
}

const valueOf = (cell: SourceCell): number =>
  typeof cell === 'string' ? numberOf(cell.replace(',', '.')) : numberOf(cell);

/** Spares most cells from being read as numbers. */
const mayBeCode = (cell: SourceCell): boolean =>
  typeof cell === 'string'
    ? '-−–789'.includes(cell[0]) && CODES.has(valueOf(cell))
    : typeof cell === 'number' && (cell < 0 || cell > 8) && CODES.has(cell);

function codesIn(cells: SourceCell[], far: number): number[] {
  const first = firstCells(cells, 20);
  if (2 * first.filter((cell) => Number.isNaN(valueOf(cell))).length > first.length || !cells.some(mayBeCode))
    return [];
  const seen = new Set<number>();
  let [least, most] = [Infinity, -Infinity];
  for (let row = 0; row < cells.length; row++) {
    if (cells[row] === cells[row - 1]) continue;
    const value = valueOf(cells[row]);
    if (CODES.has(value)) seen.add(value);
    else if (!Number.isNaN(value)) [least, most] = [Math.min(least, value), Math.max(most, value)];
  }
  return least > most ? [] : [...seen].filter((code) => isApart(code, least, most, far)).sort((a, b) => a - b);
}

export function missingValueCodes(reading: Reading): Suspicion[] {
  const { main, events, columns } = reading;
  const given = Object.keys(columns.missingCodes ?? {});
  const counts = [main, events].flatMap((sheet) =>
    sheet?.roles.count === undefined ? [] : columnAt(sheet, sheet.roles.count),
  );
  const covariates = unusedColumns(main, reading).filter(({ name }) => !namesSite(name));
  const eventTimes = [events?.roles.stop, events?.roles.end].flatMap((index) =>
    index === undefined || columns.events?.columns ? [] : columnAt(events!, index),
  );
  const deaths = main.roles.end === undefined ? [] : [columnAt(main, main.roles.end)];
  const found = (candidates: Column[], far: number): [string, number[]][] =>
    candidates
      .filter(({ name }) => matchName(name, given) === undefined)
      .map(({ name, cells }): [string, number[]] => [
        name,
        codesIn(cells, far).filter((code) => code !== 9 || far === 2),
      ])
      .filter(([, codes]) => codes.length > 0);
  // Counts and times have long tails.
  const missing = [...found(covariates, 2), ...found([...counts, ...eventTimes, ...deaths], 5)];
  const ends = found([columnAt(main, main.roles.stop)], 5).map(([name, codes]) => ({
    warning: warning(
      'missingCodes',
      `${main.table.source}: column ${quote(name)} has ${listSome(codes)}, far from its other times. If that stands for an unknown ` +
        `time, write the real one; if it is real, ${option('missingCodes', { [name]: [] })} says so.`,
    ),
  }));
  if (missing.length === 0) return ends;
  const missingCodes = { ...columns.missingCodes, ...Object.fromEntries(missing) };
  const listed = listSome(missing.map(([name, codes]) => `${codes.join(' and ')} in column ${quote(name)}`));
  const real = option('missingCodes', Object.fromEntries(missing.map(([name]) => [name, []])));
  const message =
    `${main.table.source}: some numbers lie far from the others, and look like codes for a missing value: ${listed}. ` +
    `If they are, set ${option('missingCodes', missingCodes)}. If they are real, ${real} says so.`;
  return [{ warning: warning('missingCodes', message), likely: { missingCodes } }, ...ends];
}
