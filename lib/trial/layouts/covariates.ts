import { InputError } from '../../base/input-error.js';
import { unvetted, warning } from '../../base/warning.js';
import { isDate } from '../cells/dates.js';
import { isMissing, labelOf, yesNo } from '../cells/words.js';
import { changesAmong, covariateOf, setOwn } from '../covariates.js';
import type { Covariate, CovariateValue, Participant } from '../data.js';
import { labelFor, listLabels, valueLabelsOf } from '../labels.js';
import { quote, sortLabels } from '../names.js';
import type { Columns } from '../options.js';
import type { Caveat } from '../state.js';
import { remembering } from '../files/remember.js';
import { cellError, findColumn, rowsWhere, type SourceCell, type SourceTable } from '../files/source-table.js';
import { constantOf, isOneCell } from './people.js';
import { columnsWithRoles } from './roles.js';
import type { Sheet } from './sheets.js';

type InTime = (row: number, other: number) => number;
type Path = CovariateValue[];
type Note = (caveat: Omit<Caveat, 'column'>) => void;

/** Text among numbers is a mistake, unless the numbers could be levels and the text is common or a range such as 3+. */
function isStray(values: Float64Array, words: string[], present: number): boolean {
  const numbers = [...new Set(values)].filter((value) => !Number.isNaN(value));
  if (numbers.length > MOST_NUMBERED_LEVELS) return true;
  if (2 * words.length > present) return false;
  if (words.every((word) => /^([<>≤≥]=? ?\d+|\d+ ?\+|\d+ ?[-–] ?\d+)$/.test(word)) && numbers.every(isSmallWhole))
    return false;
  return words.length <= Math.max(1, present / 20) || !numbers.every(isSmallWhole);
}

const MOST_NUMBERED_LEVELS = 11;
const isSmallWhole = (value: number): boolean => Number.isInteger(value) && Math.abs(value) <= 20;

/** The first value in time. Among rows at one time it is the smallest, so that their order in the file does not matter. */
function firstValue(rows: number[], valueAt: (row: number) => CovariateValue, inTime: InTime): CovariateValue {
  const known = rows.filter((row) => valueAt(row) !== null);
  const tied = known.filter((row) => inTime(row, known[0]) === 0).map(valueAt);
  return tied.reduce((least, value) => (value! < least! ? value : least));
}

/** Labelled codes other than 0 and 1 are more often levels, or reasons for a missing value, than amounts. */
function noteLabels(table: SourceTable, name: string, values: Float64Array, note: Note): void {
  const labels = valueLabelsOf(table.labels, name);
  if (Object.keys(labels).length === 0) return;
  if (!values.some((value) => value !== 0 && value !== 1 && labelFor(labels, value) !== undefined)) return;
  const message = warning(
    'labelledCodes',
    `${table.source}: column ${quote(name)} holds labelled codes`,
    { identifying: ` (${listLabels(labels)})` },
    `, which a model takes as amounts. If they are levels, say so with \`trial.categorical('${name}')\`.`,
  );
  note({ kind: 'labelled', message });
}

/** A column's value in each row: numbers if all are, else 1 and 0 if all are yes or no, else text. */
function valuesOf({ table, numbers }: Sheet, column: number, note: Note): (row: number) => CovariateValue {
  const cells = table.columns[column];
  const name = table.names[column];
  const text = (row: number): CovariateValue => (isMissing(cells[row]) ? null : labelOf(cells[row]));
  let values: Float64Array;
  try {
    findColumn(table, name, name);
    values = numbers(column, (message) => note({ kind: 'reading', message }));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    note({ kind: 'unreadable', message: unvetted(error.message) });
    return text;
  }
  noteLabels(table, name, values, note);
  const isWord = (cell: SourceCell, row: number): boolean => Number.isNaN(values[row]) && !isMissing(cell);
  if (!cells.some(isWord)) return (row) => (Number.isNaN(values[row]) ? null : values[row]);
  // A lone F is more likely to be female than false.
  const isYesNo = remembering((cell: SourceCell) => isMissing(cell) || yesNo(cell) !== undefined);
  if (cells.every(isYesNo) && cells.some((cell) => !isMissing(cell) && cell !== 'F'))
    return (row) => yesNo(cells[row]) ?? null;

  const hasNumbers = values.some((value) => !Number.isNaN(value));
  const words: number[] = [];
  // In a column of words alone, the first tell what kind they are.
  for (let row = 0; row < cells.length && (hasNumbers || words.length < 1000); row++)
    if (isWord(cells[row], row)) words.push(row);
  const asLevels = `\`trial.categorical('${name}')\``;
  const texts = words.map((row) => String(cells[row]));
  const spellings = new Set(texts.slice(0, 1000));
  const complain = (problem: string, wayOut: string): void =>
    note({
      kind: 'notLevels',
      message: unvetted(
        cellError(
          table,
          column,
          rowsWhere(cells.length, (row) => isWord(cells[row], row)),
          problem,
          wayOut,
        ).message,
      ),
    });
  if (hasNumbers && isStray(values, texts, cells.filter((cell) => !isMissing(cell)).length))
    complain(
      'among numbers',
      `Correct it, or leave the cell empty if the value is missing. If the values are levels, say so with ${asLevels}.`,
    );
  else if (words.slice(0, 100).every((row) => isDate(cells[row])))
    complain('which is a date', `Turn dates into numbers, such as an age at entry, or into levels with ${asLevels}.`);
  else if (spellings.size > 20 && [...spellings].every((word) => /^\W?\d[\d.,]* ?\D{0,6}$/.test(word)))
    complain('a number with a unit', `Leave only the numbers in the column, or make them levels with ${asLevels}.`);
  return text;
}

/** The rows whose values hold for some time. The value at a time is that of just before it. */
function lastingRows({ followUp }: Participant, rows: number[], { start, stop }: Timing): number[] {
  const lasting = rows.filter((row) => start[row] < stop[row] && stop[row] <= followUp);
  return lasting.length > 0 ? lasting : rows.slice(0, 1);
}

/** A value for each row, the last one carried on over those that have none. */
function carriedOn(rows: number[], valueAt: (row: number) => CovariateValue): Path {
  const path = rows.map(valueAt);
  for (let k = 1; k < path.length; k++) path[k] ??= path[k - 1];
  return path;
}

function varyingColumns(table: SourceTable, varying: Columns['varying'], taken: string[]): string[] {
  if (varying === undefined || varying === 'first') return [];
  const names = varying.map((name) => table.names[findColumn(table, name, 'varying')]);
  const misplaced = names.find((name) => taken.includes(name));
  if (misplaced === undefined) return names;
  throw new InputError(`${table.source}: column ${quote(misplaced)} is not a covariate. Leave it out of \`varying\`.`);
}

/** When each row holds, and how rows are ordered. */
export interface Timing {
  start: Float64Array;
  stop: Float64Array;
  inTime: InTime;
}

/** Fills in each participant's covariates. What is amiss in a column is kept until something uses that column. */
export function readCovariates(
  sheet: Sheet,
  participants: Participant[],
  rowsOf: number[][],
  timing: Timing,
  varying: Columns['varying'],
): { covariates: Record<string, Covariate>; caveats: Caveat[] } {
  const { table, roles, merged } = sheet;
  const takenNames = columnsWithRoles(roles).map((column) => table.names[column]);
  const covariates: Record<string, Covariate> = {};
  const caveats: Caveat[] = [];
  const mayVary = varyingColumns(table, varying, takenNames);
  const lasting = mayVary.length > 0 ? participants.map((one, i) => lastingRows(one, rowsOf[i], timing)) : [];
  const paths = new Map<string, Path[]>();

  for (const name of sortLabels(new Set(table.names))) {
    if (name === '' || takenNames.includes(name)) continue;
    const note: Note = (caveat) => caveats.push({ column: name, ...caveat });
    const valueAt = valuesOf(sheet, table.names.indexOf(name), note);
    const where = warning('column', `${table.source}: column ${quote(name)}`);
    if (mayVary.includes(name)) {
      const all = lasting.map((rows) => carriedOn(rows, valueAt));
      participants.forEach((one, i) => setOwn(one.covariates, name, all[i][0]));
      if (all.some((path) => path.some((value) => value !== path[0]))) paths.set(name, all);
      setOwn(covariates, name, { ...covariateOf(all.flat()), ...(paths.has(name) && { varying: true }) });
      const carried = participants.filter((_, i) => lasting[i].some((row, k) => valueAt(row) !== all[i][k]));
      if (carried.length > 0) note({ kind: 'carried', message: where, ids: carried.map(({ id }) => id) });
      continue;
    }
    const cells = table.columns[table.names.indexOf(name)];
    const changing: string[] = [];
    const patchy: string[] = [];
    let firstChange = Infinity;
    const values = participants.map(({ id, covariates: own }, i) => {
      if (isOneCell(cells, rowsOf[i])) {
        const value = valueAt(rowsOf[i][0]);
        setOwn(own, name, value);
        return value;
      }
      const { value: only, changes } = constantOf(rowsOf[i], valueAt);
      const value = changes === undefined ? only : firstValue(rowsOf[i], valueAt, timing.inTime);
      if (changes !== undefined) {
        changing.push(id);
        firstChange = Math.min(firstChange, changes);
      } else if (value !== null && rowsOf[i].some((row) => valueAt(row) === null)) patchy.push(id);
      setOwn(own, name, value);
      return value;
    });
    setOwn(covariates, name, covariateOf(values));
    if (changing.length > 0)
      note({
        kind: varying === 'first' ? 'firstTaken' : merged ? 'disagreeing' : 'varying',
        message: where,
        ids: changing,
        place: table.place(firstChange),
      });
    if (patchy.length > 0 && !merged) note({ kind: 'patchy', message: where, ids: patchy });
  }
  const names = [...paths.keys()];
  lasting.forEach((rows, i) => {
    const stages = rows.map((row, k) => ({
      from: timing.start[row],
      values: Object.fromEntries(names.map((name) => [name, paths.get(name)![i][k]])),
    }));
    const changes = changesAmong(stages, names);
    if (changes.length > 0) participants[i].changes = changes;
  });
  return { covariates, caveats };
}
