import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { basename } from 'node:path';
import { fileError } from '../../base/file-error.js';
import { checkLimit } from '../limits.js';

/** A file's bytes. It reads in pieces, because a pipe has no size to check beforehand. */
export function readBytes(path: string, limit: number): Buffer {
  let file: number | undefined;
  try {
    file = openSync(path, 'r');
    const pieces: Buffer[] = [];
    const { size } = fstatSync(file);
    for (let total = 0, count = 1; count > 0; total += count) {
      checkLimit(basename(path), Math.max(size, total), limit, 'MB');
      const piece = Buffer.allocUnsafe(Math.max(size - total, 1 << 16));
      count = readSync(file, piece);
      if (count > 0) pieces.push(piece.subarray(0, count));
    }
    return pieces.length === 1 ? pieces[0] : Buffer.concat(pieces);
  } catch (error) {
    throw fileError(error, 'read', path);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}
