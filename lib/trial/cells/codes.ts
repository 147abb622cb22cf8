import { didYouMean } from '../../base/checks.js';
import { listSome } from '../../base/format.js';
import { warning } from '../../base/warning.js';
import { remembering } from '../files/remember.js';
import { cellsNamed, findColumn, type SourceCell, type SourceTable, type Warn } from '../files/source-table.js';
import { quote, sortLabels } from '../names.js';
import type { Conditions, StatusCode } from '../options.js';
import { dayOf } from './dates.js';
import { numberOf } from './numbers.js';
import { isMissing, labelOf, yesNo } from './words.js';

/** One spelling for each value: 2, "2.0" and "02" are the same, and so are "Dead" and "dead". */
function valueOf(cell: SourceCell): string {
  if (isMissing(cell)) return '';
  const value = numberOf(typeof cell === 'string' ? cell.replace(/,0+$/, '') : cell);
  return Number.isNaN(value) ? labelOf(cell).toLowerCase() : String(value);
}

/** The same, where "yes" is 1 and "no" is 0. */
export const codeOf = (cell: SourceCell): string => String(yesNo(cell) ?? valueOf(cell));

/** A cell as an option would give it. */
export const asCode = (cell: SourceCell): StatusCode =>
  typeof cell === 'number' || typeof cell === 'boolean'
    ? cell
    : cell === null
      ? 'NA'
      : /^-?[1-9]\d{0,8}$|^0$/.test(labelOf(cell))
        ? Number(cell)
        : labelOf(cell);

/** The different cells of a column that a user means by each of these values. */
export function cellsMeant(table: SourceTable, column: number, given: readonly (StatusCode | null)[]): SourceCell[][] {
  const cells = [...new Set(table.columns[column])];
  // F and N are both "no", but among other letters they differ.
  const isYesNo = cells.every((cell) => isMissing(cell) || yesNo(cell) !== undefined);
  const keyOf = remembering((cell: SourceCell) => {
    const day = typeof cell === 'string' && cell.length > 8 ? dayOf(cell, 'dmy') : NaN;
    return Number.isNaN(day) ? (isYesNo ? codeOf : valueOf)(cell) : `day ${day}`;
  });
  const keys = cells.map(keyOf);
  return given.map((value) => {
    const wanted = cellsNamed(table, column, value).map(keyOf);
    return cells.filter((_, k) => wanted.includes(keys[k]));
  });
}

/** 1 for each row that meets every condition. `role` is the option that gave them. */
export function rowsMeeting(table: SourceTable, conditions: Conditions, role: string, warn: Warn): Uint8Array {
  const meets = new Uint8Array(table.length).fill(1);
  for (const [name, wanted] of Object.entries(conditions)) {
    const column = findColumn(table, name, role);
    const cells = table.columns[column];
    const given = [wanted].flat();
    const meant = cellsMeant(table, column, given);
    const absent = given.filter((_, k) => meant[k].length === 0).map(String);
    if (absent.length > 0) {
      const values = sortLabels(new Set(cells.filter((cell) => !isMissing(cell)).map(labelOf)));
      const near = Number.isNaN(Number(absent[0])) ? didYouMean(absent[0], values) : '';
      warn(
        warning(
          'unusedCodes',
          `${table.source}: no row has `,
          { identifying: listSome(absent.map(quote)), otherwise: 'one of the values' },
          ` in column ${quote(table.names[column])}, which \`${role}\` asks for.`,
          { identifying: `${near} Its values are ${listSome(values) || 'all missing'}.` },
        ),
      );
    }
    const matching = new Set(meant.flat());
    for (let row = 0; row < table.length; row++) if (!matching.has(cells[row])) meets[row] = 0;
  }
  return meets;
}
