import { createHash } from 'node:crypto';
import { promisify } from 'node:util';
import { deflate, inflateSync } from 'node:zlib';
import { InputError } from '../base/input-error.js';
import { checkMemory, MEGABYTE } from '../trial/limits.js';

// A stored file is a line of text ("bmzdp posterior 1"), a deflated body, and the SHA-256 of both. The body is the
// length of a JSON header, that header, and the arrays of little-endian doubles whose lengths the header lists.

/** What a file holds, and the version of its format. */
export interface Format {
  kind: string;
  version: number;
}

export const MAX_STORED_BYTES = 2000 * MEGABYTE;
const CHECKSUM_BYTES = 32;

const checksum = (bytes: Uint8Array): Buffer => createHash('sha256').update(bytes).digest();

export async function pack({ kind, version }: Format, content: unknown, arrays: Float64Array[]): Promise<Buffer> {
  const header = Buffer.from(JSON.stringify({ content, lengths: arrays.map(({ length }) => length) }));
  const headerLength = Buffer.alloc(4);
  headerLength.writeUInt32LE(header.length);
  const numbers = arrays.map((values) => new Uint8Array(values.buffer, values.byteOffset, values.byteLength));
  const body = Buffer.concat([headerLength, header, ...numbers]);
  if (body.length > MAX_STORED_BYTES)
    throw new InputError(
      `The fit is too large to store: the limit is ${MAX_STORED_BYTES / MEGABYTE} MB. Use fewer draws.`,
    );
  const bytes = Buffer.concat([
    Buffer.from(`bmzdp ${kind} ${version}\n`),
    await promisify(deflate)(body, { level: 1 }),
  ]);
  return Buffer.concat([bytes, checksum(bytes)]);
}

export const damaged = (source: string, how: string): InputError =>
  new InputError(`${source} is damaged: ${how}. Restore it from a copy, or fit and save again.`);

/** Checks the line that a file starts with, and gives its length and the version that it names. */
function checkFormat(source: string, bytes: Buffer, { kind, version }: Format): { start: number; version: number } {
  const line = new RegExp(`^bmzdp ${kind} (\\d{1,9})\n`).exec(bytes.toString('latin1', 0, 64));
  const [, other] = bytes.toString('latin1', 0, 64).match(/^bmzdp (posterior|joint frailty fit) /) ?? [];
  if (other && other !== kind)
    throw new InputError(
      `${source} is a saved ${other}. Open it with ${other === 'posterior' ? 'loadPosterior' : 'loadJointFrailty'}.`,
    );
  if (!line)
    throw new InputError(`${source} is not a saved ${kind}, or its start is damaged. Name a file that \`save\` wrote.`);
  if (+line[1] > version)
    throw new InputError(
      `${source} was saved by a newer version of bmzdp: it has format ${line[1]}, and this version reads up to ` +
        `${version}. Update bmzdp to open it.`,
    );
  return { start: line[0].length, version: +line[1] };
}

export function unpack(
  source: string,
  bytes: Buffer,
  format: Format,
): { version: number; content: unknown; arrays: Float64Array[] } {
  const { start, version } = checkFormat(source, bytes, format);
  const end = bytes.length - CHECKSUM_BYTES;
  if (end < start || !checksum(bytes.subarray(0, end)).equals(bytes.subarray(end)))
    throw damaged(source, 'its checksum does not match, so it was cut short or changed');
  try {
    const body = inflateSync(bytes.subarray(start, end), { maxOutputLength: MAX_STORED_BYTES });
    let offset = 4 + body.readUInt32LE(0);
    checkMemory(source, 4 * offset);
    const { content, lengths } = JSON.parse(body.toString('utf8', 4, offset));
    const arrays = (lengths as number[]).map((length) => {
      const numbers = body.subarray(offset, (offset += 8 * length));
      return new Float64Array(new Uint8Array(numbers).buffer, 0, length);
    });
    return { version, content, arrays };
  } catch (error) {
    throw error instanceof InputError ? error : damaged(source, 'its contents cannot be unpacked');
  }
}
