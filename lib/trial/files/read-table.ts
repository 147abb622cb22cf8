import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { InputError } from '../../base/input-error.js';
import { checkLimit, checkMemory, checkTableSize, LIMITS, MEGABYTE } from '../limits.js';
import type { SourceTable } from './source-table.js';
import { readBytes } from './bytes.js';
import { decode } from './decode.js';
import { tableOfDelimited } from './delimited.js';
import type { Reading } from './grid.js';
import { tableOfRecords } from './records.js';
import { isSasTransport, tableOfSasTransport } from './sas.js';
import { isStata, tableOfStata } from './stata.js';
import { countOf } from './text-rows.js';
import { tableOfWorkbook } from './workbook.js';

const AS_TRANSPORT = 'Write it as a transport file (.xpt) with the XPORT engine or %loc2xpt';

/** Formats that are not read, by how they start, and a way out that suits each better than CSV. */
const FOREIGN: [signature: RegExp, what: string, wayOut?: string][] = [
  [/^\xd0\xcf.\xe0/, 'an old (.xls) or password-protected Excel file', 'Save it as xlsx, with no password'],
  [/^\$FL[23]/, 'an SPSS file', 'Save it as a Stata file (.dta), which keeps its labels'],
  [/^\0{12}\xc2\xea\x81[\x60\x63]/, 'a SAS data set or catalog (.sas7bdat, .sas7bcat)', AS_TRANSPORT],
  [/^(\*\*COMPRESSED\*\*|LIB CONTROL)/, 'a SAS file from PROC CPORT', AS_TRANSPORT],
  [/^(RD[XA]\d\n|X\n\0)/, 'an R data file'],
  [/^(PAR1|ARROW1)/, 'a Parquet or Arrow file'],
  [/^(BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!)/, 'a compressed file other than gzip', 'Unpack it'],
  [/^%PDF/, 'a PDF'],
  [/^\s*<(\?xml|!doctype|html|table)/i, 'a web page or XML'],
];

function gunzip(source: string, bytes: Buffer): Buffer {
  try {
    return gunzipSync(bytes, { maxOutputLength: LIMITS.fileBytes });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE')
      checkLimit(source, Infinity, LIMITS.fileBytes, 'MB unpacked');
    throw new InputError(`${source} is a gzip file that is cut short or damaged. Copy or compress it again.`);
  }
}

function parseJson(source: string, text: string): unknown {
  const [objects, arrays] = ['{', '['].map((bracket) => countOf(text, bracket, LIMITS.rows + 2));
  checkTableSize(source, Math.max(objects, arrays) - 2, countOf(text, ',', LIMITS.cells));
  const oneALine = /^\s*\{[^\r\n]*\}\s*[\r\n]\s*\{/.test(text.slice(0, MEGABYTE));
  // Python writes NaN and Infinity, which JSON lacks. As text they are read as they are in any other format.
  const strict = /NaN|Infinity/.test(text)
    ? text.replace(/"(?:[^"\\]|\\.)*"|(NaN|-?Infinity)/g, (whole, word) => (word ? `"${word}"` : whole))
    : text;
  try {
    return JSON.parse(oneALine ? `[${strict.trim().replace(/\s*[\r\n]\s*/g, ',')}]` : strict);
  } catch (error) {
    const cause = (error as Error).message.replace(/ is not valid JSON$/, '').replace(/\s+/g, ' ');
    throw new InputError(`${source} is not valid JSON (${cause}). Correct it, or export it again.`);
  }
}

/** The table in a file. Its format is told from its content, as names often mislead. Only a workbook must be waited for. */
export function readTable(location: string | URL, reading: Reading): SourceTable | Promise<SourceTable> {
  const path = typeof location === 'string' ? location : fileURLToPath(location);
  const source = basename(path);
  let bytes = readBytes(path, LIMITS.fileBytes);
  if (bytes[0] === 0x1f && bytes[1] === 0x8b) bytes = gunzip(source, bytes);
  const start = bytes.toString('latin1', 0, 64);
  if (start.startsWith('PK\x03\x04')) return tableOfWorkbook(source, bytes, reading);
  if (isSasTransport(start)) return tableOfSasTransport(source, bytes, reading);
  if (isStata(start)) return tableOfStata(source, bytes, reading);
  const foreign = FOREIGN.find(([signature]) => signature.test(start));
  if (foreign) {
    const [, what, wayOut = 'Save the table as xlsx'] = foreign;
    throw new InputError(`${source} is ${what}, which cannot be read. ${wayOut}, or export it as CSV.`);
  }
  checkMemory(source, 3 * bytes.length);
  const { text, encoding, inDoubt } = decode(source, bytes, reading);
  // A wrong guess can hide a column or a code, and the error about that comes without the warnings.
  const name = inDoubt ? `${source} (\`encoding\` taken as ${encoding})` : source;
  return /^\s*(\{\s*["}]|\[\s*[{[\]])/.test(text) || (/\.json$/i.test(source) && /^\s*[{[/]/.test(text))
    ? tableOfRecords(name, parseJson(name, text), reading)
    : tableOfDelimited(name, text, reading);
}
