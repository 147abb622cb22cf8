// Cuts delimited text into rows. It is ours for its speed, and because it tells which cells were in quotes.
import { LIMITS } from '../limits.js';

const [NEWLINE, QUOTE, SPACE, TAB] = ['\n', '"', ' ', '\t'].map((character) => character.charCodeAt(0));

/** How often a character occurs. Counting stops once it passes `most`. */
export function countOf(text: string, character: string, most = Infinity): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0 && count <= most; at = text.indexOf(character, at + 1)) count++;
  return count;
}

/** The rows of text whose lines end in \n. `advance` overwrites the fields with the next row's. */
export class TextRows {
  cells: string[] = [];
  quoted: boolean[] = [];
  /** The row's first and last line, from 1. */
  line = 0;
  lastLine = 0;
  /** Where the row starts in the text. */
  start = 0;
  /** Whether its quotation marks pair up. */
  paired = true;
  #at = 0;
  /** Where a search last ended, so that none goes over the same text twice. */
  #nextQuote = -1;
  #nextDelimiter = -1;
  readonly #delimiter: number;

  constructor(
    readonly text: string,
    readonly delimiter: string,
  ) {
    this.#delimiter = delimiter.charCodeAt(0);
  }

  /** False at the end of the text. A row stops one cell past the limit on columns. */
  advance(): boolean {
    const { text } = this;
    if (this.#at >= text.length) return false;
    this.start = this.#at;
    this.line = ++this.lastLine;
    this.paired = true;
    let count = 0;
    do {
      const quoted = text.charCodeAt(this.#at) === QUOTE;
      const cell = quoted ? this.#quotedCell() : this.#plainCell();
      // Columns that are lined up with spaces have no empty cells.
      if (!quoted && cell === '' && this.#delimiter === SPACE) continue;
      this.quoted[count] = quoted;
      this.cells[count++] = cell;
    } while (text.charCodeAt(this.#at++) === this.#delimiter && count <= LIMITS.columns);
    if (this.cells.length !== count) this.cells.length = count;
    return true;
  }

  /**
   * Most rows have no quotation mark, and a cell for each column. If the next is such, this passes it without cutting it
   * up, and writes where each cell ends.
   */
  advancePlain(ends: Int32Array): boolean {
    const { text, delimiter } = this;
    const end = text.indexOf('\n', this.#at);
    if (this.#nextQuote < this.#at) this.#nextQuote = this.#find('"', this.#at);
    if (end < 0 || this.#nextQuote < end || delimiter === ' ') return false;
    if (this.#nextDelimiter < this.#at) this.#nextDelimiter = this.#find(delimiter, this.#at);
    let count = 0;
    for (; this.#nextDelimiter < end && count < ends.length; count++) {
      ends[count] = this.#nextDelimiter;
      this.#nextDelimiter = this.#find(delimiter, this.#nextDelimiter + 1);
    }
    if (count !== ends.length - 1) return false;
    ends[count] = end;
    this.start = this.#at;
    this.line = ++this.lastLine;
    this.#at = end + 1;
    return true;
  }

  #find(character: string, from: number): number {
    const at = this.text.indexOf(character, from);
    return at < 0 ? this.text.length : at;
  }

  #endsCell(at: number): boolean {
    const code = this.text.charCodeAt(at);
    return code === this.#delimiter || code === NEWLINE || at >= this.text.length;
  }

  #plainCell(): string {
    const { text } = this;
    const delimiter = this.#delimiter;
    let end = this.#at;
    for (; end < text.length; end++) {
      const code = text.charCodeAt(end);
      if (code === delimiter || code === NEWLINE) break;
    }
    const cell = text.slice(this.#at, end);
    this.#at = end;
    return cell;
  }

  #quotedCell(): string {
    const { text } = this;
    const from = this.#at + 1;
    let close = text.indexOf('"', from);
    while (close >= 0 && text.charCodeAt(close + 1) === QUOTE) close = text.indexOf('"', close + 2);
    let end = close + 1;
    while (!this.#endsCell(end) && [SPACE, TAB].includes(text.charCodeAt(end))) end++;
    if (close < 0 || !this.#endsCell(end)) {
      this.paired = false;
      return this.#plainCell();
    }
    this.#at = end;
    const cell = text.slice(from, close);
    this.lastLine += countOf(cell, '\n');
    return cell.includes('"') ? cell.replaceAll('""', '"') : cell;
  }
}
