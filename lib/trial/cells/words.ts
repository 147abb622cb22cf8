import { dateText } from '../files/calendar.js';
import type { SourceCell } from '../files/source-table.js';

/** R, SQL, Excel and Python's spellings, and SAS and Stata's dot with or without a letter. */
const MISSING = /^(\.[a-z_]?|na|n\/a|#n\/a|<na>|nan|null|#null!|\\n)$/i;

const MAY_START = Array.from({ length: 128 }, (_, code) => '.nN#<\\'.includes(String.fromCharCode(code)));

export const isMissing = (cell: SourceCell): boolean =>
  cell === null ||
  (typeof cell === 'string' && cell.length < 7 && MAY_START[cell.charCodeAt(0) & 127] && MISSING.test(cell));

const YES = /^(1([.,]0+)?|t|true|y|yes|checked|wahr|ja|vrai|oui|verdadero|sí)$/i;
const NO = /^(0([.,]0+)?|f|false|n|no|unchecked|falsch|nein|nee|faux|non|falso)$/i;

/** 1 for yes, 0 for no, and undefined for anything else. */
export function yesNo(cell: SourceCell): 0 | 1 | undefined {
  const text = String(cell);
  return NO.test(text) ? 0 : YES.test(text) ? 1 : undefined;
}

/** A cell as an id or a level. */
export const labelOf = (cell: SourceCell): string =>
  typeof cell === 'string' ? cell : cell instanceof Date ? dateText(+cell) : String(cell);
