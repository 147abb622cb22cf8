import { warning } from '../../base/warning.js';
import { cellError, type SourceCell, type SourceTable, type Warn } from '../files/source-table.js';
import { quote } from '../names.js';

type Mark = '.' | ',';

/** Thousands may be grouped by the other mark, a space or an apostrophe; Indian lakhs group by two. */
const SPELLING: Record<Mark, RegExp> = {
  '.': /^[+-]?((\d+|[1-9]\d{0,2}([, '’]\d{3})+|[1-9]\d?(,\d\d)+,\d{3})(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i,
  ',': /^[+-]?((\d+|[1-9]\d{0,2}([. '’]\d{3})+)(,\d+)?|,\d+)(e[+-]?\d+)?$/i,
};

const [ZERO, POINT] = ['0', '.'].map((character) => character.charCodeAt(0));

/**
 * The value of digits with at most one point between them, or NaN. Up to 15 digits and a power of ten are both exact, so
 * their quotient is rounded once, as `Number` would. It is several times faster.
 */
function shortDecimal(text: string): number {
  if (text.length === 0 || text.length > 15) return NaN;
  let digits = 0;
  let scale = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) {
      digits = 10 * digits + (code - ZERO);
      scale *= 10;
    } else if (code === POINT && scale === 0 && at > 0 && at < text.length - 1) scale = 1;
    else return NaN;
  }
  return scale === 0 ? digits : digits / scale;
}

const startsWithLetter = (text: string): boolean => text.charCodeAt(0) >= 65 && text.charCodeAt(0) <= 122;

const INTEGER = /^[+-]?\d+$/;
const PLAIN = /^[+-]?\d+(\.\d+)?$/;

/** The cell's value when `mark` is the decimal mark, or NaN. */
export function numberOf(cell: SourceCell, mark: Mark = '.'): number {
  if (typeof cell !== 'string') return typeof cell === 'number' && Number.isFinite(cell) ? cell + 0 : NaN;
  const short = mark === '.' ? shortDecimal(cell) : NaN;
  if (!Number.isNaN(short)) return short;
  if (startsWithLetter(cell)) return NaN;
  if (cell.length < 40 && (mark === '.' ? PLAIN : INTEGER).test(cell)) return Number(cell) + 0;
  const text = cell[0] === '−' || cell[0] === '–' ? `-${cell.slice(1)}` : cell;
  if (!SPELLING[mark].test(text)) return NaN;
  const value = Number(mark === '.' ? text.replace(/[, '’]/g, '') : text.replace(/[. '’]/g, '').replace(',', '.'));
  return Number.isFinite(value) ? value + 0 : NaN;
}

/** What a column's cells say about the decimal mark. */
interface Evidence {
  /** How many cells read only with that mark. */
  '.': number;
  ',': number;
  /** The first row, such as one with 1.234, that reads differently with each; -1 if there is none. */
  open: number;
  /** Whole numbers go into the hundreds and stop, as they do where larger ones are grouped. */
  looksGrouped: boolean;
}

function evidenceOf(cells: SourceCell[]): Evidence {
  const evidence = { '.': 0, ',': 0, open: -1 };
  let largest = 0;
  cells.forEach((cell, row) => {
    if (typeof cell !== 'string' && typeof cell !== 'number') return;
    if (typeof cell === 'number' || INTEGER.test(cell)) return void (largest = Math.max(largest, Math.abs(+cell)));
    if (evidence['.'] > 0 && PLAIN.test(cell)) return void evidence['.']++;
    const [point, comma] = [numberOf(cell, '.'), numberOf(cell, ',')];
    if (Number.isNaN(point) !== Number.isNaN(comma)) evidence[Number.isNaN(comma) ? '.' : ',']++;
    else if (evidence.open < 0 && !Number.isNaN(point) && point !== comma) evidence.open = row;
  });
  return { ...evidence, looksGrouped: largest >= 100 && largest < 1000 };
}

/** Most columns leave no doubt: all that could be a number is a short decimal, and the first show that a point is one. */
function plainNumbers(cells: SourceCell[]): Float64Array | undefined {
  const values = new Float64Array(cells.length);
  let hasDigitsAsText = false;
  for (let row = 0; row < cells.length; row++) {
    const cell = cells[row];
    if (typeof cell !== 'string') values[row] = numberOf(cell);
    else if (startsWithLetter(cell) || cell === '.') values[row] = NaN;
    else {
      values[row] = row > 0 && cell === cells[row - 1] ? values[row - 1] : shortDecimal(cell);
      if (Number.isNaN(values[row])) return undefined;
      hasDigitsAsText = true;
    }
  }
  return !hasDigitsAsText || evidenceOf(cells.slice(0, 1000))['.'] > 0 ? values : undefined;
}

/** The one mark that a column or a table shows, if it shows only one. */
function markShown(all: Evidence[]): Mark | undefined {
  const marks = (['.', ','] as const).filter((mark) => all.some((evidence) => evidence[mark] > 0));
  return marks.length === 1 ? marks[0] : undefined;
}

/**
 * Reads a table's columns as numbers, with NaN for a cell that is none. Asks where the decimal mark is in doubt.
 * The columns in `alike`, the starts and stops, hold numbers of the same size.
 */
export function numberReader(
  table: SourceTable,
  given: Mark | undefined,
  alike: number[],
): (column: number, warn: Warn) => Float64Array {
  const known: Evidence[] = [];
  const evidence = (column: number): Evidence => (known[column] ??= evidenceOf(table.columns[column]));

  function markOf(column: number, warn: Warn): Mark {
    const own = evidence(column);
    if (own.open < 0 || markShown([own])) return own[','] > own['.'] ? ',' : '.';
    const cell = table.columns[column][own.open] as string;
    const seen: Mark = cell.includes(',') ? ',' : '.';
    if (own['.'] === 0) {
      const looksGrouped = (alike.includes(column) ? alike : [column]).some((one) => evidence(one).looksGrouped);
      const usual = table.delimiter === ',' ? '.' : table.delimiter === ';' ? ',' : undefined;
      const elsewhere = markShown(table.columns.map((_, other) => evidence(other)));
      if (elsewhere === seen && (usual === seen || !looksGrouped)) return seen;
      if (!elsewhere && seen === '.' && (usual === '.' || (!usual && !looksGrouped))) return seen;
      const mark = elsewhere ?? usual;
      // Both the file and the size of the column's other numbers must point the same way, unless the file's sign is strong.
      if (
        mark &&
        ((mark === seen) !== looksGrouped || (mark === usual && mark !== seen && (elsewhere || usual === '.')))
      ) {
        const where = `in column ${quote(table.names[column])}`;
        const reading = {
          identifying: `${quote(cell)} ${where} is read as ${numberOf(cell, mark)}`,
          otherwise: `numbers ${where} are read with a decimal ${mark === '.' ? 'point' : 'comma'}`,
        };
        const wayOut = `If that is wrong, set \`decimal: '${mark === '.' ? ',' : '.'}'\`.`;
        warn(warning('assumedDecimalMark', `${table.source}: `, reading, `. ${wayOut}`));
        return mark;
      }
    }
    throw cellError(
      table,
      column,
      [own.open],
      `which could be ${numberOf(cell, '.')} or ${numberOf(cell, ',')}`,
      "Say which is the decimal mark, with `decimal: '.'` or `decimal: ','`.",
    );
  }

  return (column, warn) => {
    const cells = table.columns[column];
    const plain = given === ',' ? undefined : plainNumbers(cells);
    if (plain) return plain;
    const mark = given ?? markOf(column, warn);
    const values = new Float64Array(cells.length);
    for (let row = 0; row < cells.length; row++) values[row] = numberOf(cells[row], mark);
    return values;
  };
}
