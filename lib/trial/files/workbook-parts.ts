// The XML parts of an xlsx workbook: its list of sheets, its shared text and its number formats.
import { posix } from 'node:path';
import { StringDecoder } from 'node:string_decoder';
import { Parser } from 'saxen';
import { InputError } from '../../base/input-error.js';
import { checkLimit, checkMemory, LIMITS, MEGABYTE } from '../limits.js';
import { DAY } from './calendar.js';
import { Cursor } from './cursor.js';
import { remembering } from './remember.js';
import { toCell, type SourceCell } from './source-table.js';
import { entriesOf } from './zip.js';

/** Tags come without their prefix, and `text` is what stood in one that has just closed. */
export interface Visitor {
  open?(tag: string, attributes: () => Partial<Record<string, string>>): void;
  close?(tag: string, text: string): void;
  /** Whether the rest need not be read. */
  done?(): boolean;
}

export interface Sheet {
  name: string;
  hidden: boolean;
  part: string;
}

export type Style = 'number' | 'date' | 'clock';

export interface Workbook {
  file: Cursor;
  sheets: Sheet[];
  texts: SourceCell[];
  styles: Style[];
  /** The moment that day 0 stands for. */
  epoch: number;
  /** Whether its writer asks for all formulas to be calculated when it is opened. */
  stale: boolean;
  visit(part: string, visitor: Visitor): Promise<void>;
}

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** Undoes XML's escapes, and Excel's own for control characters. */
export function unescaped(text = ''): string {
  if (!text.includes('&') && !text.includes('_x')) return text;
  return text.replace(/&(amp|lt|gt|quot|apos);|&#(\d+|x[\da-fA-F]+);|_(x[\da-fA-F]{4})_/g, (_, name, code, excel) =>
    name ? ENTITIES[name] : String.fromCodePoint(Math.min(Number(`0${code ?? excel}`), 0x10ffff)),
  );
}

export const isTrue = (attribute?: string): boolean => attribute === '1' || attribute === 'true';
const withoutPrefix = (tag: string): string => (tag.length < 3 ? tag : tag.slice(tag.indexOf(':') + 1));

async function visitXml(file: Cursor, pieces: AsyncIterable<Buffer>, visitor: Visitor): Promise<void> {
  const decoder = new StringDecoder();
  let [text, sinceTag] = ['', 0];
  const parser = new Parser()
    .on('openTag', (tag, attributes) => {
      text = '';
      sinceTag = 0;
      visitor.open?.(withoutPrefix(tag), attributes);
    })
    .on('text', (more) => (text += more))
    .on('cdata', (more) => (text += more.replaceAll('&', '&amp;')))
    .on('closeTag', (tag) => visitor.close?.(withoutPrefix(tag), text))
    .on('error', () => {
      throw file.damaged('its XML is broken');
    });
  for await (const piece of pieces) {
    sinceTag += piece.length;
    // A cell holds at most 32,767 characters.
    if (sinceTag > MEGABYTE) throw file.damaged('a cell is longer than a spreadsheet allows');
    parser.write(decoder.write(piece));
    if (visitor.done?.()) return;
  }
  parser.end();
}

/** Gathers the runs of a cell's text, without the phonetic guide that Japanese Excel adds. */
export class RichText {
  #text = '';
  #last = '';

  close(tag: string, text: string): void {
    if (tag === 't') {
      this.#last = this.#text;
      this.#text += text;
    } else if (tag === 'rPh') this.#text = this.#last;
  }

  take(): string {
    const text = this.#text;
    this.#text = '';
    return unescaped(text);
  }
}

/** A format shows a date if it has a day, month or year outside its quotes, escapes and brackets. */
function styleOf(id: number, code: string | undefined): Style {
  if (code === undefined) {
    if ((id >= 18 && id <= 21) || (id >= 45 && id <= 47) || id === 32 || id === 33) return 'clock';
    const dates = [
      [14, 22],
      [27, 36],
      [50, 58],
      [71, 81],
    ];
    return dates.some(([from, to]) => id >= from && id <= to) ? 'date' : 'number';
  }
  const letters = code.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|am\/pm/gi, '').split(';')[0];
  // A unit after a number, as in 0.0 days, is sometimes left without its quotes.
  if (/[#?0]/.test(letters.replace(/s\]?\.0+/gi, 's'))) return 'number';
  if (/[dy]/i.test(letters)) return 'date';
  return /[hs]|\[m/i.test(letters) ? 'clock' : /m/i.test(letters) ? 'date' : 'number';
}

async function readStyles(visit: Workbook['visit'], part: string): Promise<Style[]> {
  const codes = new Map<number, string>();
  const ids: number[] = [];
  let within = '';
  await visit(part, {
    open(tag, attributes) {
      if (tag === 'numFmts' || tag === 'cellXfs') within = tag;
      if (tag === 'numFmt' && within === 'numFmts')
        codes.set(Number(attributes().numFmtId), unescaped(attributes().formatCode));
      if (tag === 'xf' && within === 'cellXfs') ids.push(Number(attributes().numFmtId));
    },
    close(tag) {
      if (tag === within) within = '';
    },
  });
  const styleOfId = remembering((id: number) => styleOf(id, codes.get(id)?.slice(0, 255)));
  return ids.map(styleOfId);
}

async function readTexts(visit: Workbook['visit'], part: string): Promise<SourceCell[]> {
  const texts: SourceCell[] = [];
  const rich = new RichText();
  await visit(part, { close: (tag, text) => (tag === 'si' ? texts.push(toCell(rich.take())) : rich.close(tag, text)) });
  return texts;
}

export async function openWorkbook(source: string, bytes: Buffer): Promise<Workbook> {
  const file = new Cursor(source, 'a workbook', bytes);
  const entries = entriesOf(file);
  const unpacked = [...entries.values()].reduce((sum, { size }) => sum + size, 0);
  checkLimit(source, unpacked, LIMITS.unpackedBytes, 'MB unpacked');
  if (!entries.has('xl/workbook.xml'))
    throw new InputError(
      `${source} is a zip file, but not an xlsx workbook. Unpack it, or export the data as CSV or xlsx.`,
    );
  // All but the sheets' cells is kept in memory.
  const kept = [...entries].filter(([name]) => /^xl\/(_rels\/)?[^/]*\.(xml|rels)$/.test(name));
  checkMemory(source, 6 * kept.reduce((sum, [, { size }]) => sum + size, 0));

  function visit(part: string, visitor: Visitor): Promise<void> {
    const entry = entries.get(part);
    if (!entry) throw file.damaged('a part of it is missing');
    return visitXml(file, entry.pieces(), visitor);
  }

  const related = new Map<string | undefined, { kind: string; part: string }>();
  await visit('xl/_rels/workbook.xml.rels', {
    open(_, attributes) {
      const { Id, Type = '', Target } = attributes();
      const part = posix.resolve('/xl', unescaped(Target)).slice(1).toLowerCase();
      related.set(Id, { kind: posix.basename(Type), part });
    },
  });

  const sheets: Sheet[] = [];
  let [epoch, stale] = [-25_569 * DAY, false];
  await visit('xl/workbook.xml', {
    open(tag, attributes) {
      const all = attributes();
      if (tag === 'workbookPr' && isTrue(all.date1904)) epoch = Date.UTC(1904, 0, 1);
      if (tag === 'calcPr') stale = isTrue(all.fullCalcOnLoad);
      if (tag !== 'sheet') return;
      const target = related.get(Object.entries(all).find(([key]) => key.endsWith(':id'))?.[1]);
      const hidden = /hidden/i.test(all.state ?? '');
      if (target?.kind === 'worksheet') sheets.push({ name: unescaped(all.name), hidden, part: target.part });
      checkLimit(source, sheets.length, LIMITS.sheets, 'sheets');
    },
  });
  if (sheets.length === 0) throw new InputError(`${source} has no sheet of cells. Check that it is the right file.`);
  if (new Set(sheets.map(({ part }) => part)).size < sheets.length) throw file.damaged('two sheets share their cells');

  const partOf = (kind: string): string =>
    [...related.values()].find((one) => one.kind === kind)?.part ?? `xl/${kind.toLowerCase()}.xml`;
  const [stylesPart, textsPart] = ['styles', 'sharedStrings'].map(partOf);
  const styles = entries.has(stylesPart) ? await readStyles(visit, stylesPart) : [];
  const texts = entries.has(textsPart) ? await readTexts(visit, textsPart) : [];
  return { file, sheets, texts, styles, epoch, stale, visit };
}
