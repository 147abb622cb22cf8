import { isMissing, yesNo } from '../cells/words.js';
import { WORD_NA, type SourceCell } from './source-table.js';

const isWord = (cell: SourceCell): boolean =>
  typeof cell === 'string' && /^\p{L}/u.test(cell) && yesNo(cell) === undefined;

/**
 * An NA that its file marks as text stays a word only in a column of words, and only if that mark can be trusted.
 * Among numbers, dates, or yes and no, it becomes missing, in place. Says whether any word NA is left.
 */
export function settleWordNa(cells: SourceCell[], trusted = true): boolean {
  if (!cells.includes(WORD_NA)) return false;
  const others = cells.filter((cell) => cell !== WORD_NA && !isMissing(cell));
  if (trusted && 2 * others.filter(isWord).length > others.length) return true;
  for (let row = 0; row < cells.length; row++) if (cells[row] === WORD_NA) cells[row] = 'NA';
  return false;
}
