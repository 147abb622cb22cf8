import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { InputError } from '../../base/input-error.js';
import { checkLimit, checkMemory, checkTableSize, LIMITS, MEGABYTE } from '../limits.js';
import type { SourceTable } from './source-table.js';
import { readBytes } from './bytes.js';
import { decode } from './decode.js';
import { countOf, tableOfDelimited } from './delimited.js';
import type { Reading } from './grid.js';
import { tableOfRecords } from './records.js';
import { tableOfWorkbook } from './workbook.js';

/** Formats that are not read, by how they start. */
const FOREIGN: [RegExp, string][] = [
  [/^\xd0\xcf.\xe0/, 'an old (.xls) or password-protected Excel file'],
  [/^(<stata_dta>)/, 'a Stata file'],
  [/^\$FL[23]/, 'an SPSS file'],
  [/^(HEADER RECORD\*|\0{12}\xc2\xea\x81\x60)/, 'a SAS file'],
  [/^(RD[XA]\d\n|X\n\0)/, 'an R data file'],
  [/^%PDF/, 'a PDF'],
  [/^\s*<(\?xml|!doctype|html|table)/i, 'a web page or XML'],
];

function gunzip(source: string, bytes: Buffer): Buffer {
  try {
    return gunzipSync(bytes, { maxOutputLength: LIMITS.fileBytes });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE')
      checkLimit(source, Infinity, LIMITS.fileBytes, 'MB unpacked');
    throw new InputError(`${source} is a damaged gzip file. Copy or compress it again.`);
  }
}

function parseJson(source: string, text: string): unknown {
  checkTableSize(source, countOf(text, '{') - 1, countOf(text, ','));
  const oneALine = /^\s*\{.*\}\s*[\r\n]\s*\{/.test(text.slice(0, MEGABYTE));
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
  const foreign = FOREIGN.find(([signature]) => signature.test(start));
  if (foreign) throw new InputError(`${source} is ${foreign[1]}, which cannot be read. Export it as CSV or xlsx.`);
  checkMemory(source, 3 * bytes.length);
  const text = decode(source, bytes, reading);
  return /^\s*(\{\s*["}]|\[\s*[{[\]])/.test(text) || (/\.json$/i.test(source) && /^\s*[{[/]/.test(text))
    ? tableOfRecords(source, parseJson(source, text), reading)
    : tableOfDelimited(source, text, reading);
}
