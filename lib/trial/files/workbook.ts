import { listSome } from '../../base/format.js';
import { InputError } from '../../base/input-error.js';
import { checkLimit, checkMemory, checkTableSize, LIMITS } from '../limits.js';
import { matchName, quote } from '../names.js';
import type { SourceTable } from './source-table.js';
import { findHeader, headOf, tableOfGrid, type Reading } from './grid.js';

interface Sheet {
  sheet: string;
  data: unknown[][];
}

/** The reader lays a sheet out as a full rectangle, so a cell that is only formatted, far from the data, must go. */
function trimSheet(source: string, bytes: Uint8Array): Uint8Array {
  const xml = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
    .toString('latin1')
    .replace(/<(\w+:)?(c|dimension) [^>]*\/>/g, '')
    .replace(/<(\w+:)?row [^>]*(\/>|><\/(\w+:)?row>)/g, (row) => (row.includes(' r=') ? '' : row));
  let [rows, columns] = [0, 0];
  for (const [, letters, digits] of xml.matchAll(/ r=["']([A-Z]*)(\d+)["']/g)) {
    rows = Math.max(rows, +digits);
    columns = Math.max(
      columns,
      [...letters].reduce((index, letter) => 26 * index + letter.charCodeAt(0) - 64, 0),
    );
  }
  checkTableSize(source, rows, rows * columns);
  return Buffer.from(xml, 'latin1');
}

async function sheetsOf(source: string, bytes: Buffer): Promise<Sheet[]> {
  const [{ unzipSync, zipSync }, { default: readSheets }] = await Promise.all([
    import('fflate'),
    import('read-excel-file/node'),
  ]);
  try {
    // An entry is unpacked into as many bytes as it declares, so checking what is declared bounds the memory.
    let unpacked = 0;
    unzipSync(bytes, { filter: ({ originalSize }) => ((unpacked += originalSize), false) });
    checkLimit(source, unpacked, LIMITS.unpackedBytes, 'MB unpacked');
    checkMemory(source, 4 * unpacked);
    const parts: Record<string, Uint8Array> = unzipSync(bytes, { filter: ({ name }) => /\.(xml|rels)$/.test(name) });
    if (!Object.hasOwn(parts, 'xl/workbook.xml'))
      throw new InputError(
        `${source} is a zip file, but not an xlsx workbook. Unpack it, or export the data as CSV or xlsx.`,
      );
    for (const name of Object.keys(parts))
      if (name.startsWith('xl/worksheets/')) parts[name] = trimSheet(source, parts[name]);
    return await readSheets(Buffer.from(zipSync(parts, { level: 0 })));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`${source} is a damaged workbook. Open it in a spreadsheet, and save it again or as CSV.`);
  }
}

/** The sheet that was asked for, or else the one whose header has the most expected names. */
function chooseSheet(source: string, sheets: Sheet[], { sheet, expected }: Reading): Sheet {
  const names = sheets.map((one) => one.sheet);
  if (sheet !== undefined) {
    const name = matchName(String(sheet), names);
    const index = typeof sheet === 'string' && name !== undefined ? names.indexOf(name) : Number(sheet) - 1;
    if (sheets[index]) return sheets[index];
    throw new InputError(
      `${source} has no sheet ${quote(sheet)}. Set \`sheet\` to one of ${listSome(names.map(quote))}.`,
    );
  }
  const matches = sheets.map(({ data }) => findHeader(headOf(data), expected).matches);
  const best = sheets.filter((_, k) => matches[k] === Math.max(...matches));
  if (best.length === 1 || (best.length > 0 && Math.max(...matches) === 0)) return best[0];
  throw new InputError(
    `${source}: the data could be on any of the sheets ${listSome(best.map((one) => quote(one.sheet)))}. ` +
      'Name one with `sheet`, or with `events.sheet` for a table of events.',
  );
}

export async function tableOfWorkbook(source: string, bytes: Buffer, reading: Reading): Promise<SourceTable> {
  const sheets = await sheetsOf(source, bytes);
  const { sheet, data } = chooseSheet(source, sheets, reading);
  return tableOfGrid(sheets.length > 1 ? `${source}, sheet ${quote(sheet)}` : source, data, reading);
}
