import { strToU8, zipSync } from 'fflate';

const escape = (text) => String(text).replaceAll('&', '&amp;').replaceAll('<', '&lt;');
const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const RELATION = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

function cell(value, at) {
  if (value === null) return '';
  if (value.xml) return `<c r="${at}" ${value.xml}</c>`;
  if (value instanceof Date) return `<c r="${at}" s="1"><v>${+value / 86_400_000 + 25_569}</v></c>`;
  if (typeof value === 'boolean') return `<c r="${at}" t="b"><v>${+value}</v></c>`;
  if (typeof value === 'number') return `<c r="${at}"><v>${value}</v></c>`;
  if (value.startsWith('#')) return `<c r="${at}" t="e"><v>${value}</v></c>`;
  return `<c r="${at}" t="inlineStr"><is><t>${escape(value)}</t></is></c>`;
}

const letters = (column) =>
  (column < 26 ? '' : letters(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));

/**
 * An xlsx file with a grid of cells on each named sheet. `extra` is XML that follows each sheet's rows, and `edit` may
 * change the XML of any part. A cell `{ xml }` gives what follows its reference: `t="n"><v>1</v>`.
 */
export function workbook(sheets, extra = '', edit = (xml: string) => xml) {
  const names = Object.keys(sheets);
  const rows = (grid) =>
    grid.map(
      (row, r) => `<row r="${r + 1}">${row.map((value, c) => cell(value, letters(c) + (r + 1))).join('')}</row>`,
    );
  const listed = names.map((name, k) => `<sheet name="${name}" sheetId="${k + 1}" r:id="rId${k + 1}"/>`);
  const related = names.map(
    (_, k) => `<Relationship Id="rId${k + 1}" Type="${RELATION}/worksheet" Target="worksheets/sheet${k + 1}.xml"/>`,
  );
  const parts = {
    '[Content_Types].xml': '<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"/>',
    'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${RELATION}"><sheets>${listed.join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">${related.join('')}<Relationship Id="s" Type="${RELATION}/styles" Target="styles.xml"/></Relationships>`,
    'xl/styles.xml': `<styleSheet ${MAIN}><cellXfs count="2"><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>`,
    ...Object.fromEntries(
      names.map((name, k) => [
        `xl/worksheets/sheet${k + 1}.xml`,
        `<worksheet ${MAIN}><sheetData>${rows(sheets[name]).join('')}${extra}</sheetData></worksheet>`,
      ]),
    ),
  };
  return Buffer.from(
    zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(edit(xml))]))),
  );
}
