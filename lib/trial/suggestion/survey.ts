// What a table's columns look like, before anything is known of their parts.
import { dayOf } from '../cells/dates.js';
import { numberOf } from '../cells/numbers.js';
import { firstCells, holdsDates } from '../cells/times.js';
import { isMissing, labelOf, yesNo } from '../cells/words.js';
import { remembering } from '../files/remember.js';
import type { SourceCell, SourceTable } from '../files/source-table.js';
import type { StatusCode } from '../options.js';
import { levelsOf } from '../suspicion/reading.js';
import { namesId, namesSite, namesTime, plainName } from '../usual-names.js';

export interface Look {
  name: string;
  cells: SourceCell[];
  kind: 'date' | 'number' | 'text' | 'empty';
  /** Each row's day or number, with yes as 1, or else NaN. */
  values: Float64Array;
  /** Its different values, if they are few. */
  codes?: StatusCode[];
  /** Whether it holds only yes and no. */
  isFlag: boolean;
  /** Whether it holds dates, or numbers under the name of a time. */
  isTime: boolean;
  /** Whether no cell is missing. */
  isComplete: boolean;
  /** Whether nobody has two different values. */
  isFixed: boolean;
  /** The share of the participants who have a value. */
  cover: number;
}

export interface Survey {
  table: SourceTable;
  id: string;
  /** Each participant's rows. */
  people: number[][];
  /** Whether anyone has several rows. */
  isLong: boolean;
  /** All columns but the id. */
  looks: Look[];
}

/** The first with the highest score, if that is above 0. */
export function best<T>(all: readonly T[], score: (one: T) => number): T | undefined {
  const scores = all.map(score);
  const most = scores.reduce((a, b) => Math.max(a, b), 0);
  return most > 0 ? all[scores.indexOf(most)] : undefined;
}

export function meanOf({ values }: Look): number {
  const known = values.filter((value) => !Number.isNaN(value));
  return known.reduce((sum, value) => sum + value, 0) / known.length;
}

export const lookNamed = ({ looks }: Survey, name: string): Look | undefined =>
  looks.find((look) => plainName(look.name) === name);

const MOST_CODES = 12;

const numberIn = (cell: SourceCell): number => {
  const value = numberOf(cell);
  return Number.isNaN(value) ? numberOf(cell, ',') : value;
};

function lookAt(name: string, cells: SourceCell[], people: number[][]): Look {
  const first = firstCells(cells);
  const isNumeric = 2 * first.filter((cell) => !Number.isNaN(numberIn(cell))).length > first.length;
  const kind = first.length === 0 ? 'empty' : holdsDates(cells) ? 'date' : isNumeric ? 'number' : 'text';
  const order = kind === 'date' && first.some((cell) => Number.isNaN(dayOf(cell, 'dmy'))) ? 'mdy' : 'dmy';
  const valueOf = remembering((cell: SourceCell) =>
    kind === 'date' ? dayOf(cell, order) : (yesNo(cell) ?? numberIn(cell)),
  );
  const codes = levelsOf(cells, MOST_CODES);
  const isFlag = kind !== 'empty' && codes !== undefined && codes.every((code) => yesNo(code) !== undefined);
  const own = people.map((rows) => rows.map((row) => cells[row]).filter((cell) => !isMissing(cell)));
  return {
    name,
    cells,
    kind,
    values: Float64Array.from(cells, valueOf),
    codes,
    isFlag,
    isTime: kind === 'date' || (kind === 'number' && !isFlag && namesTime(name)),
    isComplete: !cells.some(isMissing),
    isFixed: own.every((filled) => filled.every((cell) => labelOf(cell) === labelOf(filled[0]))),
    cover: own.filter((filled) => filled.length > 0).length / people.length,
  };
}

/**
 * Undefined if no column could hold the ids. `id` is what another table calls them. With no telling name they are in the
 * first column, as REDCap's always are.
 */
export function surveyOf(table: SourceTable, id = 'usubjid'): Survey | undefined {
  const columns = table.names.map((_, k) => k);
  const isRedcap = table.names.some((name) => /^redcap_/i.test(name));
  const column = best(columns, (k) => {
    const name = table.names[k];
    if (plainName(name) === plainName(id) || (isRedcap && k === 0)) return 4;
    if (namesId(name)) return 3;
    if (namesSite(name) || namesTime(name) || /^studyid$/i.test(name)) return 0;
    return /(^|_)id(_|$)/.test(plainName(name)) || /ID$/.test(name) ? 2 : +(k === 0);
  });
  if (column === undefined) return undefined;
  const groups = new Map<string, number[]>();
  table.columns[column].forEach(
    (cell, row) => groups.get(labelOf(cell))?.push(row) ?? groups.set(labelOf(cell), [row]),
  );
  const people = [...groups.values()];
  const looks = columns.filter((k) => k !== column).map((k) => lookAt(table.names[k], table.columns[k], people));
  return { table, id: table.names[column], people, isLong: people.length < table.length, looks };
}
