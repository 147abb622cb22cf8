import { isUtf8 } from 'node:buffer';
import { analyse } from 'chardet';
import iconv from 'iconv-lite';
import { InputError } from '../../base/input-error.js';
import { warning } from '../../base/warning.js';
import { quote } from '../names.js';
import type { Reading } from './grid.js';

/** The Unicode encoding that a byte-order mark declares, or that the zero bytes of plain letters give away. */
function unicodeOf(bytes: Buffer): string | undefined {
  const start = bytes.toString('hex', 0, 4);
  if (start === 'fffe0000' || start === '0000feff') return 'utf-32';
  if (/^(fffe|feff)/.test(start)) return 'utf-16';
  if (start.startsWith('efbbbf') && isUtf8(bytes)) return 'utf-8';
  const head = bytes.subarray(0, 2000);
  const zeros = [0, 1].map((parity) => head.filter((byte, at) => byte === 0 && at % 2 === parity).length);
  if (zeros[1] > head.length / 4 && zeros[0] < head.length / 20) return 'utf-16le';
  return zeros[0] > head.length / 4 && zeros[1] < head.length / 20 ? 'utf-16be' : undefined;
}

/** Western text has an accent here and there; other scripts have runs of high bytes, which a detector can tell apart. */
function guessCodePage(bytes: Buffer): string {
  const words = bytes.toString('latin1', 0, 1 << 22).match(/[\x80-\xff][\x40-\xff]*/g) ?? [];
  if (!words.some((word) => /[\x80-\xff]{4}/.test(word))) return 'windows-1252';
  const guesses = analyse(Buffer.from(words.slice(0, 2000).join(' '), 'latin1'));
  return guesses.find(({ name }) => !name.startsWith('UTF') && iconv.encodingExists(name))?.name ?? 'windows-1252';
}

const UTF8_LETTER = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;

/** UTF-8 into which some Windows text was pasted: each run of high bytes is read as what it is. */
function decodeMixed(bytes: Buffer): string | undefined {
  const raw = bytes.toString('latin1');
  const highBytes = (text: string): number => text.length - text.replace(/[\x80-\xff]/g, '').length;
  if (highBytes(raw.replace(UTF8_LETTER, '')) > highBytes(raw) / 3) return undefined;
  return raw.replace(/[\x80-\xff]+/g, (run) => {
    const piece = Buffer.from(run, 'latin1');
    return isUtf8(piece) ? piece.toString() : iconv.decode(piece, 'windows-1252');
  });
}

export function decode(source: string, bytes: Buffer, { encoding, warn }: Reading): string {
  if (encoding !== undefined && !iconv.encodingExists(encoding))
    throw new InputError(`There is no \`encoding\` called ${quote(encoding)}. Try one such as 'windows-1250'.`);
  const known = unicodeOf(bytes) ?? encoding ?? (isUtf8(bytes) ? 'utf-8' : undefined);
  const mixed = known ? undefined : decodeMixed(bytes);
  const used = known ?? (mixed ? 'a mix of UTF-8 and windows-1252' : guessCodePage(bytes));
  // Fixed-width exports pad cells with zero bytes; anywhere else, those mark a file that is not text.
  const text = (mixed ?? iconv.decode(bytes, used)).replace(/(?<!\0)\0+(?=[\s,;"|]|$)/g, '');
  if (text.includes('\0'))
    throw new InputError(`${source} is not a text file or an xlsx workbook. Export the data as CSV, and read that.`);
  if (used === encoding && text.includes('\ufffd'))
    throw new InputError(`${source} is not in ${encoding}. Correct \`encoding\`, or leave it out.`);
  if (!known) {
    const at = text.search(/[^\0-\x7f]/);
    const example = /[^\s,;"]*[^\s -~][^\s,;"]*/.exec(text.slice(Math.max(0, at - 30), at + 30))?.[0];
    warn(
      warning(
        'assumedEncoding',
        `${source} is not in UTF-8, and is read as ${used}`,
        example ? { identifying: `, which gives ${quote(example)}` } : '',
        '. If letters look wrong, name the code page with `encoding`.',
      ),
    );
  }
  return text;
}
