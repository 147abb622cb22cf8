// The entries of a zip file, unpacked a piece at a time and never past the size that they declare.
import { crc32, createInflateRaw } from 'node:zlib';
import { MEGABYTE } from '../limits.js';
import type { Cursor } from './cursor.js';

export interface Entry {
  /** Unpacked. */
  size: number;
  pieces(): AsyncGenerator<Buffer>;
}

/** Stands for a size or a place that is given in 64 bits elsewhere. */
const ELSEWHERE = 0xffffffff;

function findDirectory(file: Cursor): number {
  const end = file.bytes.lastIndexOf('PK\x05\x06', undefined, 'latin1');
  if (end < 20) throw file.damaged('its list of contents is missing');
  file.at = end + 16;
  const start = file.whole(4);
  if (start !== ELSEWHERE) return start;
  file.at = end - 12;
  file.at = file.whole(8) + 48;
  return file.whole(8);
}

/** The sizes and the place of an entry, with those that are `ELSEWHERE` taken from its extra fields. */
function widened(file: Cursor, values: number[], end: number): number[] {
  while (file.at + 4 <= end) {
    const [kind, length] = [file.whole(2), file.whole(2)];
    if (kind === 1) return values.map((value) => (value === ELSEWHERE ? file.whole(8) : value));
    file.skip(length);
  }
  return values;
}

function readEntry(file: Cursor): [string, Entry] {
  const { bytes } = file;
  const from = file.skip(46);
  const [method, nameLength, extraLength, commentLength] = [10, 28, 30, 32].map((at) => bytes.readUInt16LE(from + at));
  const [checksum, ...narrow] = [16, 24, 20, 42].map((at) => bytes.readUInt32LE(from + at));
  const name = file.text(nameLength);
  const end = file.at + extraLength;
  const [size, packedSize, place] = widened(file, narrow, end);
  file.at = end + commentLength;

  async function* pieces(): AsyncGenerator<Buffer> {
    file.at = place + 26;
    file.skip(file.whole(2) + file.whole(2));
    const packed = bytes.subarray(file.skip(packedSize, 'its contents'), file.at);
    const broken = (): Error => file.damaged('a part of it does not unpack');
    let [total, sum] = [0, 0];
    try {
      for await (const piece of method === 0 ? slices(packed) : createInflateRaw({ chunkSize: PIECE }).end(packed)) {
        total += piece.length;
        if (total > size) break;
        sum = crc32(piece, sum);
        yield piece;
      }
    } catch {
      throw broken();
    }
    if (total !== size || sum !== checksum) throw broken();
  }
  return [name.replaceAll('\\', '/').toLowerCase(), { size, pieces }];
}

const PIECE = MEGABYTE / 8;

function* slices(bytes: Buffer): Generator<Buffer> {
  for (let at = 0; at < bytes.length; at += PIECE) yield bytes.subarray(at, at + PIECE);
}

/** By their names, in small letters. */
export function entriesOf(file: Cursor): Map<string, Entry> {
  file.littleEndian = true;
  file.at = findDirectory(file);
  const entries = new Map<string, Entry>();
  for (let count = 0; file.isAt('PK\x01\x02'); count++) {
    if (count > 0xffff) throw file.damaged('it lists too many parts');
    entries.set(...readEntry(file));
  }
  return entries;
}
