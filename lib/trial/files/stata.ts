// Stata's .dta files. Releases 114 and 115 are a run of sections; 117 to 119 put each section between tags.
import { InputError } from '../../base/input-error.js';
import type { ValueLabels } from '../labels.js';
import { checkLimit, checkMemory, checkTableSize, LIMITS } from '../limits.js';
import { Cursor, rawText } from './cursor.js';
import type { Reading } from './grid.js';
import { remembering } from './remember.js';
import type { SourceCell, SourceTable } from './source-table.js';
import { meaningOf, numberAt, WIDTHS, type NumberType } from './stata-values.js';
import { tableOfVariables } from './variables.js';

/** The bytes that each thing takes in a release. `pointer` is the variable's share of the 8 that point to long text. */
const OLD = { tagged: false, count: 2, rows: 4, type: 1, name: 33, format: 49, label: 81, pointer: 4 };
const UNICODE = { tagged: true, count: 2, rows: 8, type: 2, name: 129, format: 57, label: 321, pointer: 2 };
type Sizes = typeof OLD;
const RELEASES: Partial<Record<number, Sizes>> = {
  114: OLD,
  115: OLD,
  117: { ...OLD, tagged: true, type: 2 },
  118: UNICODE,
  119: { ...UNICODE, count: 4, pointer: 3 },
};

// eslint-disable-next-line no-control-regex -- An old file starts with its release, its byte order and a 1.
export const isStata = (start: string): boolean => /^(<stata_dta>|[\x66-\x74][\x01\x02]\x01)/.test(start);

interface Field {
  name: string;
  label: string;
  format: string;
  /** The name of its value labels. */
  labelSet: string;
  type: NumberType | 'text' | 'longText';
  width: number;
}

function section<T>(file: Cursor, { tagged }: Sizes, tag: string, read: () => T): T {
  if (tagged) file.expect(`<${tag}>`);
  const content = read();
  if (tagged) file.expect(`</${tag}>`);
  return content;
}

function sizesOf(source: string, release: number): Sizes {
  const sizes = RELEASES[release];
  if (sizes) return sizes;
  throw new InputError(
    `${source} is a Stata file of release ${release}, and only 114 to 119 (Stata 10 and later) are read. ` +
      'Save it in Stata with "saveold, version(13)", or export it as CSV.',
  );
}

function readHeader(file: Cursor): { sizes: Sizes; count: number; rows: number } {
  if (!file.isAt('<')) {
    const sizes = sizesOf(file.source, file.whole(1));
    file.littleEndian = file.whole(1) === 2;
    file.skip(2);
    const [count, rows] = [file.whole(sizes.count), file.whole(sizes.rows)];
    // The data's label, and when they were saved.
    file.skip(81 + 18);
    return { sizes, count, rows };
  }
  file.expect('<stata_dta><header><release>');
  const sizes = sizesOf(file.source, Number(file.text(3)));
  file.expect('</release><byteorder>');
  file.littleEndian = file.isAt('LSF');
  file.expect(`${file.littleEndian ? 'LSF' : 'MSF'}</byteorder>`);
  const count = section(file, sizes, 'K', () => file.whole(sizes.count));
  const rows = section(file, sizes, 'N', () => file.whole(sizes.rows));
  section(file, sizes, 'label', () => file.skip(file.whole(sizes.label === OLD.label ? 1 : 2)));
  section(file, sizes, 'timestamp', () => file.skip(file.whole(1)));
  file.expect('</header>');
  section(file, sizes, 'map', () => file.skip(14 * 8));
  return { sizes, count, rows };
}

function readType(file: Cursor, sizes: Sizes): Pick<Field, 'type' | 'width'> {
  const code = file.whole(sizes.type);
  if (code >= 1 && code <= (sizes.tagged ? 2045 : 244)) return { type: 'text', width: code };
  if (code === 32_768) return { type: 'longText', width: 8 };
  const type = (['byte', 'int', 'long', 'float', 'double'] as const)[sizes.tagged ? 65_530 - code : code - 251];
  if (!type) throw file.damaged('a variable is neither a number nor text');
  return { type, width: WIDTHS[type] };
}

function readFields(file: Cursor, sizes: Sizes, count: number): Field[] {
  if (count === 0) throw file.damaged('it lists no variables');
  checkLimit(file.source, count, LIMITS.columns, 'columns');
  const each = <T>(tag: string, read: () => T): T[] =>
    section(file, sizes, tag, () => Array.from({ length: count }, read));
  const types = each('variable_types', () => readType(file, sizes));
  const names = each('varnames', () => file.text(sizes.name));
  section(file, sizes, 'sortlist', () => file.skip((count + 1) * sizes.count));
  const formats = each('formats', () => file.text(sizes.format));
  const labelSets = each('value_label_names', () => file.text(sizes.name));
  const labels = each('variable_labels', () => file.text(sizes.label));
  return types.map((type, k) => ({
    ...type,
    name: names[k],
    format: formats[k],
    labelSet: labelSets[k],
    label: labels[k],
  }));
}

function skipNotes(file: Cursor, sizes: Sizes): void {
  section(file, sizes, 'characteristics', () => {
    if (sizes.tagged) while (file.isAt('<ch>')) section(file, sizes, 'ch', () => file.skip(file.whole(4)));
    else {
      while (file.whole(1) !== 0) file.skip(file.whole(4));
      file.skip(4);
    }
  });
}

/** Long text stands after the rows, under the variable and row that first held it. */
function readLongTexts(file: Cursor, sizes: Sizes): Map<string, string> {
  const what = 'its long text';
  const texts = new Map([['0 0', '']]);
  while (sizes.tagged && file.isAt('GSO')) {
    file.skip(3);
    const key = `${file.whole(4, what)} ${file.whole(sizes.rows, what)}`;
    file.skip(1, what);
    texts.set(key, file.text(file.whole(4, what), what));
    checkLimit(file.source, texts.size, LIMITS.rows, 'pieces of long text');
  }
  return texts;
}

function readLabelSet(file: Cursor, sizes: Sizes, view: DataView): [string, ValueLabels] {
  const what = 'its value labels';
  file.skip(4, what);
  const name = file.text(sizes.name, what);
  file.skip(3, what);
  const [count, length] = [file.whole(4, what), file.whole(4, what)];
  const [offsets, codes, texts] = [4 * count, 4 * count, length].map((size) => file.skip(size, what));
  checkLimit(file.source, count, LIMITS.valueLabels, 'value labels for a variable');
  const labels: Record<string, string> = {};
  let unread = length;
  for (let k = 0; k < count; k++) {
    const offset = view.getUint32(offsets + 4 * k, file.littleEndian);
    const label = rawText(file.bytes, texts + offset, length - offset);
    unread -= label.length;
    if (offset >= length || unread < 0) throw file.damaged('its value labels overlap');
    labels[String(numberAt(view, codes + 4 * k, 'long', file.littleEndian) ?? '.')] = label;
  }
  return [name, labels];
}

function readLabelSets(file: Cursor, sizes: Sizes, view: DataView): Map<string, ValueLabels> {
  const sets = new Map<string, ValueLabels>();
  while (sizes.tagged ? file.isAt('<lbl>') : file.left > 0) {
    sets.set(...section(file, sizes, 'lbl', () => readLabelSet(file, sizes, view)));
    checkLimit(file.source, sets.size, LIMITS.columns, 'sets of value labels');
  }
  return sets;
}

export function tableOfStata(source: string, bytes: Buffer, reading: Reading): SourceTable {
  const file = new Cursor(source, 'a Stata file', bytes);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const { sizes, count, rows } = readHeader(file);
  const fields = readFields(file, sizes, count);
  skipNotes(file, sizes);
  const rowWidth = fields.reduce((sum, { width }) => sum + width, 0);
  let first = section(file, sizes, 'data', () => file.skip(rows * rowWidth, 'its rows'));
  checkTableSize(source, rows, rows * count);
  checkMemory(source, 10 * file.left);
  const longTexts = section(file, sizes, 'strls', () => readLongTexts(file, sizes));
  const labelSets = section(file, sizes, 'value_labels', () => readLabelSets(file, sizes, view));
  if (sizes.tagged) file.expect('</stata_dta>');

  /** R's haven divides the pointers of release 119 as those of 118. Only the right division finds every text. */
  function longTextReader(): (at: number) => SourceCell {
    for (const share of [sizes.pointer, UNICODE.pointer]) {
      const textAt = (at: number): SourceCell => {
        file.at = at;
        return longTexts.get(`${file.whole(share)} ${file.whole(8 - share)}`) ?? null;
      };
      let row = 0;
      while (row < rows && textAt(first + row * rowWidth) !== null) row++;
      if (row === rows) return textAt;
    }
    throw file.damaged('some of its long text is lost');
  }

  function readerOf({ type, width, format }: Field): (at: number) => SourceCell {
    if (type === 'longText') return longTextReader();
    const shared = remembering((text: string) => text);
    if (type === 'text') return (at) => shared(rawText(bytes, at, width));
    const meaning = meaningOf(format);
    return (at) => {
      const cell = numberAt(view, at, type, file.littleEndian);
      if (typeof cell !== 'number') return cell;
      if (Number.isNaN(cell)) return null;
      return meaning ? meaning(cell) : cell;
    };
  }

  const variables = fields.map((field) => {
    const cellAt = readerOf(field);
    const cells = new Array<SourceCell>(rows);
    for (let row = 0; row < rows; row++) cells[row] = cellAt(first + row * rowWidth);
    first += field.width;
    const isText = field.type === 'text' || field.type === 'longText';
    return { name: field.name, label: field.label, isText, cells, valueLabels: labelSets.get(field.labelSet) };
  });
  return tableOfVariables(source, variables, reading);
}
