import { createHash } from 'node:crypto';

/** The SHA-256 of plain data, which may hold typed arrays, maps and sets, in hexadecimal. */
export function fingerprint(value: unknown): string {
  const hash = createHash('sha256');
  const json = JSON.stringify(value, (_, part) => {
    if (typeof part === 'number' && !Number.isFinite(part)) return { number: String(part) };
    if (part instanceof Map) return { map: [...part] };
    if (part instanceof Set) return { set: [...part] };
    if (!ArrayBuffer.isView(part)) return part;
    hash.update(new Uint8Array(part.buffer, part.byteOffset, part.byteLength));
    return { bytes: part.byteLength };
  });
  return hash.update(json).digest('hex');
}
