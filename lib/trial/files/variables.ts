import type { ValueLabels } from '../labels.js';
import { decoderOfFields } from './decode.js';
import type { Reading } from './grid.js';
import { remembering } from './remember.js';
import { toCell, WORD_NA, type SourceCell, type SourceTable } from './source-table.js';
import { settleWordNa } from './word-na.js';

/** A column of a SAS or Stata file. All its text is still raw, a character a byte. */
export interface Variable {
  name: string;
  label: string;
  isText: boolean;
  cells: SourceCell[];
  /** Variables may share one. */
  valueLabels?: ValueLabels;
}

const HIGH_BYTE = /[\x80-\xff]/;

/** Every different piece of text that needs an encoding. */
function foreignText(variables: Variable[]): Set<string> {
  const found = new Set<string>();
  const look = (text: SourceCell): void => {
    if (typeof text === 'string' && HIGH_BYTE.test(text)) found.add(text);
  };
  for (const { name, label, isText, cells } of variables)
    [[name, label], isText ? cells : []].forEach((texts) => texts.forEach(look));
  for (const labels of new Set(variables.map(({ valueLabels }) => valueLabels)))
    Object.values(labels ?? {}).forEach(look);
  return found;
}

/** The table of these variables, whose cells it decodes in place. Rows with nothing in them are left out. */
export function tableOfVariables(source: string, variables: Variable[], reading: Reading): SourceTable {
  const decode = decoderOfFields(source, foreignText(variables), reading);
  const cellOf = (raw: SourceCell): SourceCell => toCell(HIGH_BYTE.test(raw as string) ? decode(raw as string) : raw);
  const wordsOf = (raw: string): string => String(cellOf(raw) ?? '');
  for (const { cells } of variables.filter(({ isText }) => isText)) {
    const known = remembering((raw: SourceCell) => (raw === 'NA' ? WORD_NA : cellOf(raw)));
    for (let row = 0; row < cells.length; row++) cells[row] = known(cells[row]);
    settleWordNa(cells);
  }

  const all = variables.map(({ cells }) => cells);
  const kept: number[] = [];
  for (let row = 0; row < all[0].length; row++) if (all.some((cells) => cells[row] !== null)) kept.push(row);
  const columns = kept.length === all[0].length ? all : all.map((cells) => kept.map((row) => cells[row]));

  const names = variables.map(({ name }) => wordsOf(name));
  const decoded = remembering((labels: ValueLabels) =>
    Object.fromEntries(Object.entries(labels).map(([code, label]) => [code, wordsOf(label)])),
  );
  const columnLabels = variables.flatMap(({ label }, k) => (label ? [[names[k], wordsOf(label)] as const] : []));
  const levels = variables.flatMap(({ valueLabels }, k) =>
    valueLabels ? [[names[k], decoded(valueLabels)] as const] : [],
  );
  const labels = { columns: Object.fromEntries(columnLabels), levels: Object.fromEntries(levels) };
  return {
    source,
    names,
    columns,
    length: kept.length,
    place: (row) => `row ${kept[row] + 1}`,
    ...(columnLabels.length + levels.length > 0 && { labels }),
  };
}
