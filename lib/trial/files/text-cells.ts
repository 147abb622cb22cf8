// The cells of delimited text.
import { toCell, type SourceCell } from './source-table.js';

/** Takes off Excel's ="007", quotes after a space, and the apostrophe that keeps text from being a formula. */
function cellOf(text: string): SourceCell {
  const cell = toCell(text);
  if (typeof cell !== 'string' || !(cell[0] === '"' || cell[0] === '=' || cell[0] === "'")) return cell;
  const quoted = (text[0] === '"' ? null : /^=?"([^"]*)"$/.exec(cell))?.[1];
  return quoted === undefined ? cell.replace(/^'(?=[=+\-@])/, '') : toCell(quoted);
}

const SLOT_BITS = 14;
const SLOTS = 1 << SLOT_BITS;

/** Reads cells. A table repeats most of them, so each slot keeps the last with its hash, and repeats share one string. */
export class TextCells {
  readonly #texts = new Array<string>(SLOTS).fill('');
  readonly #cells = new Array<SourceCell>(SLOTS).fill(null);

  /** The cell in this part of the text. */
  read(text: string, from = 0, to = text.length): SourceCell {
    let hash = 0;
    let least = 127;
    let most = 0;
    for (let at = from; at < to; at++) {
      const code = text.charCodeAt(at);
      // While the characters are digits, this is their value.
      hash = (Math.imul(hash, 10) + code - 48) | 0;
      if (code < least) least = code;
      if (code > most) most = code;
    }
    if (to === from) return null;
    // A whole number that is spelt as it prints takes no memory as a number. An id such as 007 stays text.
    if (least >= 48 && most <= 57 && to - from <= 9 && (to - from === 1 || text.charCodeAt(from) !== 48)) return hash;
    const slot = Math.imul(hash, 0x9e3779b1) >>> (32 - SLOT_BITS);
    const own = text.slice(from, to);
    if (this.#texts[slot] !== own) {
      // Past the apostrophe and up to the tilde, there is no space, quotation mark or accent to see to.
      const isBare = least > 39 && most <= 126 && own[0] !== '=';
      this.#texts[slot] = own;
      this.#cells[slot] = isBare ? own : cellOf(own);
    }
    return this.#cells[slot];
  }
}
