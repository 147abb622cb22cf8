import { InputError } from '../../base/input-error.js';

/** A field of text, a character a byte, up to its first zero byte. Its encoding is settled later. */
export function rawText(bytes: Buffer, from: number, length: number): string {
  let end = from;
  while (end < from + length && bytes[end] !== 0) end++;
  while (end > from && bytes[end - 1] === 0x20) end--;
  return bytes.toString('latin1', from, end);
}

/** A place in a binary file. No read passes the end, so a count that the file declares never sizes an array unchecked. */
export class Cursor {
  at = 0;
  littleEndian = false;

  constructor(
    readonly source: string,
    /** As in "a Stata file". */
    readonly format: string,
    readonly bytes: Buffer,
  ) {}

  get left(): number {
    return this.bytes.length - this.at;
  }

  damaged(cause: string): InputError {
    return new InputError(
      `${this.source} is ${this.format} that is cut short or damaged: ${cause}. Copy or export it again.`,
    );
  }

  /** Moves past some bytes, and gives where they start. */
  skip(length: number, what = 'its header'): number {
    if (length > this.left) throw this.damaged(`it ends within ${what}`);
    this.at += length;
    return this.at - length;
  }

  /** A whole number without a sign, of 1 to 8 bytes. */
  whole(length: number, what?: string): number {
    const from = this.skip(length, what);
    let value = 0;
    for (let k = 0; k < length; k++) value = 256 * value + this.bytes[from + (this.littleEndian ? length - 1 - k : k)];
    return value;
  }

  text(length: number, what?: string): string {
    return rawText(this.bytes, this.skip(length, what), length);
  }

  isAt(mark: string): boolean {
    return this.bytes.toString('latin1', this.at, this.at + mark.length) === mark;
  }

  /** Moves past a mark that must come next. */
  expect(mark: string): void {
    if (mark.length > this.left) throw this.damaged('it ends too soon');
    if (!this.isAt(mark)) throw this.damaged(`byte ${this.at} is not as it should be`);
    this.at += mark.length;
  }
}
