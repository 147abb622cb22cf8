// SAS transport files, versions 5 and 8: records of 80 bytes, with big-endian counts and IBM's floating point.
import { checkLimit, checkTableSize, LIMITS } from '../limits.js';
import { quote } from '../names.js';
import { clockText, dateText, DAY, START_OF_1960 } from './calendar.js';
import { Cursor, rawText } from './cursor.js';
import { findHeader, type Reading } from './grid.js';
import { remembering } from './remember.js';
import { likeliestSheet, sheetNamed } from './sheets.js';
import type { SourceCell, SourceTable } from './source-table.js';
import { tableOfVariables, type Variable } from './variables.js';

const RECORD = 80;
const headerOf = (kind: string): string => `HEADER RECORD*******${kind.padEnd(8)}HEADER RECORD!!!!!!!`;

const VERSION_5 = { library: 'LIBRARY', member: 'MEMBER', about: 'DSCRPTR', fields: 'NAMESTR', rows: 'OBS', name: 8 };
const VERSION_8 = { library: 'LIBV8', member: 'MEMBV8', about: 'DSCPTV8', fields: 'NAMSTV8', rows: 'OBSV8', name: 32 };
type Version = typeof VERSION_5;

export const isSasTransport = (start: string): boolean => /^HEADER RECORD\*{7}LIB(RARY|V8)/.test(start);

interface Field {
  name: string;
  label: string;
  format: string;
  isText: boolean;
  width: number;
}

/** A data set, and where its rows lie. */
interface Member {
  name: string;
  fields: Field[];
  from: number;
  rows: number;
}

const widthOf = (fields: Field[]): number => fields.reduce((sum, { width }) => sum + width, 0);

/** Moves past a header record, and gives the figures that end it. */
function readHeader(file: Cursor, kind: string): string {
  file.expect(headerOf(kind));
  return file.text(32);
}

const finishRecord = (file: Cursor): number => file.skip((RECORD - (file.at % RECORD)) % RECORD);

function readField(file: Cursor, version: Version, size: number): Field {
  const { bytes } = file;
  const from = file.skip(size);
  const [type, width] = [bytes.readUInt16BE(from), bytes.readUInt16BE(from + 4)];
  if (!(type === 1 ? width >= 2 && width <= 8 : type === 2 && width > 0))
    throw file.damaged('a variable is neither a number nor text');
  const longName = version === VERSION_8 ? rawText(bytes, from + 88, 32) : '';
  const name = longName || rawText(bytes, from + 8, 8);
  return {
    name,
    label: rawText(bytes, from + 16, 40),
    format: rawText(bytes, from + 56, 8),
    isText: type === 2,
    width,
  };
}

/** Version 8 puts long labels, and with them long formats, in a section of their own. */
function readLongLabels(file: Cursor, fields: Field[]): void {
  const kind = ['LABELV8', 'LABELV9'].find((one) => file.isAt(headerOf(one)));
  if (!kind) return;
  readHeader(file, kind);
  while (!file.isAt(headerOf(VERSION_8.rows))) {
    const field = fields[file.whole(2) - 1];
    if (!field) throw file.damaged('a label belongs to no variable');
    const lengths = Array.from({ length: kind === 'LABELV8' ? 2 : 4 }, () => file.whole(2));
    const [, label, format] = lengths.map((length) => file.text(length));
    field.label = label || field.label;
    field.format = format || field.format;
    if (file.isAt(' ')) finishRecord(file);
  }
}

/** The file holds no count of rows: they run to the next data set or the end, and blanks fill their last record. */
function countRows(file: Cursor, version: Version, width: number): number {
  const { bytes, at: from } = file;
  let end = from - 1;
  do end = bytes.indexOf(headerOf(version.member), end + 1, 'latin1');
  while (end >= 0 && end % RECORD !== 0);
  if (end < 0) end = bytes.length;
  let filled = end;
  while (filled > Math.max(from, end - RECORD + 1) && bytes[filled - 1] === 0x20) filled--;
  const rows = Math.ceil((filled - from) / width);
  if (end % RECORD !== 0 || from + rows * width > end) throw file.damaged('it ends within its rows');
  file.at = end;
  return rows;
}

function readMember(file: Cursor, version: Version): Member {
  const fieldSize = Number(readHeader(file, version.member).slice(26));
  readHeader(file, version.about);
  const name = rawText(file.bytes, file.skip(2 * RECORD) + 8, version.name);
  const count = Number(readHeader(file, version.fields).slice(0, 10));
  if (![136, 140].includes(fieldSize) || !Number.isInteger(count) || count < 1)
    throw file.damaged('it lists no variables');
  checkLimit(file.source, count, LIMITS.columns, 'columns');
  const fields = Array.from({ length: count }, () => readField(file, version, fieldSize));
  finishRecord(file);
  readLongLabels(file, fields);
  // Some writers of version 8 do give the count.
  const declared = Number(readHeader(file, version.rows).slice(0, 15));
  const from = file.at;
  const rows = countRows(file, version, widthOf(fields));
  if (from + declared * widthOf(fields) > file.at) throw file.damaged('it ends within its rows');
  return { name, fields, from, rows };
}

/** What a 56-bit fraction is multiplied by, for each exponent e: 16^(e − 64) / 2^56. */
const SCALES = Array.from({ length: 128 }, (_, exponent) => {
  const bits = 4 * (exponent - 64) - 56;
  const size = Number(1n << BigInt(Math.abs(bits)));
  return bits < 0 ? 1 / size : size;
});

/** A number of 2 to 8 bytes. A missing one has no fraction, and starts with a dot, a letter or an underscore. */
function numberAt(bytes: Buffer, at: number, width: number): number | string | null {
  let fraction = 0;
  for (let k = 1; k < 8; k++) fraction = 256 * fraction + (k < width ? bytes[at + k] : 0);
  const first = bytes[at];
  if (fraction > 0) return (first & 0x80 ? -fraction : fraction) * SCALES[first & 0x7f];
  if (first === 0x2e) return null;
  const isSpecial = first === 0x5f || (first >= 0x41 && first <= 0x5a);
  return isSpecial ? `.${String.fromCharCode(first)}` : 0;
}

const DATE_TIME =
  /^(DATETIME|DATEAMPM|MDYAMPM|NLDATM.*|DT(DATE|MONYY|WKDATX|YEAR|YYQC)|EURDFDT|(E|B|IS)8601(D[NTXZ]|LX))$/;
const DATE =
  /^(DATE|(DDMMYY|MMDDYY|YYMMDD|MMYY|YYMM|YYQR?)[BCDNPS]?|(E|B|IS)8601DA|(WORD|WEEK)DAT[EX]|MONYY|YYMON|JULIAN|NLDATE.*|EURDF(DD|DE|MY|WDX|WKX)|MINGUO|NENGO)$/;
const CLOCK = /^(TIME|TIMEAMPM|TOD|HHMM|MMSS|NLTIME|(E|B|IS)8601(T[MZ]|LZ))$/;

/** Only its format says that a number counts days or seconds from 1960. */
function meaningOf(format: string): ((value: number) => string) | undefined {
  const name = format.toUpperCase().replace(/[\d.]*$/, '');
  if (DATE_TIME.test(name)) return remembering((seconds) => dateText(START_OF_1960 + 1000 * seconds));
  if (DATE.test(name)) return remembering((days) => dateText(START_OF_1960 + DAY * days));
  return CLOCK.test(name) ? remembering(clockText) : undefined;
}

function variablesOf(bytes: Buffer, { fields, from, rows }: Member): Variable[] {
  const rowWidth = widthOf(fields);
  let first = from;
  return fields.map(({ name, label, format, isText, width }) => {
    const meaning = meaningOf(format);
    const shared = remembering((text: string) => text);
    const cells = new Array<SourceCell>(rows);
    for (let row = 0, at = first; row < rows; row++, at += rowWidth) {
      const cell = isText ? shared(rawText(bytes, at, width)) : numberAt(bytes, at, width);
      cells[row] = meaning && typeof cell === 'number' ? meaning(cell) : cell;
    }
    first += width;
    return { name, label, isText, cells };
  });
}

export function tableOfSasTransport(source: string, bytes: Buffer, reading: Reading): SourceTable {
  const file = new Cursor(source, 'a SAS transport file', bytes);
  const version = file.isAt(headerOf(VERSION_8.library)) ? VERSION_8 : VERSION_5;
  readHeader(file, version.library);
  file.skip(2 * RECORD);
  const members = [readMember(file, version)];
  while (file.left > 0) members.push(readMember(file, version));

  const matches = members.map(({ fields }) => findHeader([fields.map(({ name }) => name)], reading.expected).matches);
  const member =
    reading.sheet === undefined
      ? likeliestSheet(source, 'data set', members, matches)
      : sheetNamed(source, 'data set', members, reading.sheet);
  checkTableSize(source, member.rows, member.rows * member.fields.length);
  const name = members.length > 1 ? `${source}, data set ${quote(member.name)}` : source;
  const table = tableOfVariables(name, variablesOf(bytes, member), reading);
  return members.length > 1 ? { ...table, sheet: member.name } : table;
}
