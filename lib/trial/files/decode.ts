import { isAscii, isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { InputError } from '../../base/input-error.js';
import { warning } from '../../base/warning.js';
import { quote } from '../names.js';
import { guessCodePages } from './code-pages.js';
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

const CUT_LETTER = /([\xc2-\xf4]|[\xe0-\xf4][\x80-\xbf]|[\xf0-\xf4][\x80-\xbf]{2})$/gm;

const MIXED = 'a mix of UTF-8 and windows-1252';

/** Whether this is UTF-8 into which some Windows text was pasted. */
function isMixed(bytes: Buffer): boolean {
  let [high, inLetters] = [0, 0];
  for (const [run] of bytes.toString('latin1').matchAll(/[\x80-\xff]+/g)) {
    high += run.length;
    if (isUtf8(Buffer.from(run, 'latin1'))) inLetters += run.length;
    if (high > 1 << 20) break;
  }
  return inLetters >= (2 * high) / 3;
}

function decodeAs(bytes: Buffer, encoding: string): string {
  if (encoding !== MIXED) return iconv.decode(bytes, encoding);
  return bytes.toString('latin1').replace(/[\x80-\xff]+/g, (run) => {
    const piece = Buffer.from(run, 'latin1');
    return isUtf8(piece) ? piece.toString() : iconv.decode(piece, 'windows-1252');
  });
}

/** Text, and how it was read. */
interface Decoded {
  text: string;
  encoding: string;
  /** Whether another code page is about as likely. */
  inDoubt: boolean;
}

/** Reads bytes in the encoding that they declare, or that the user gave, or else in the likeliest, with a warning. */
function decodeWith(source: string, bytes: Buffer, declared: string | undefined, reading: Reading): Decoded {
  const given = reading.encoding;
  if (given !== undefined && !iconv.encodingExists(given))
    throw new InputError(`There is no \`encoding\` called ${quote(given)}. Try one such as 'windows-1250'.`);
  const known = declared ?? given ?? (isUtf8(bytes) ? 'utf-8' : undefined);
  const [encoding, ...rivals] = known ? [known] : isMixed(bytes) ? [MIXED] : guessCodePages(bytes, reading.expected);
  // Fixed-width exports pad cells with zero bytes; anywhere else, those mark a file that is not text.
  const padded = decodeAs(bytes, encoding);
  const text = padded.includes('\0') ? padded.replace(/(?<!\0)\0+(?=[\s,;"|]|$)/g, '') : padded;
  if (text.includes('\0'))
    throw new InputError(
      `${source} is not a text file, an xlsx workbook, or a SAS transport or Stata file. Export the data as CSV, and read that.`,
    );
  if (encoding === given && text.includes('\ufffd'))
    throw new InputError(`${source} is not in ${given}. Correct \`encoding\`, or leave it out.`);
  if (!known) {
    const at = text.search(/[^\0-\x7f]/);
    const example = /[^\s,;"]*[^\s -~][^\s,;"]*/.exec(text.slice(Math.max(0, at - 30), at + 30))?.[0];
    const others = rivals.map((rival) => `'${rival}'`).join(' or ');
    reading.warn(
      warning(
        'assumedEncoding',
        `${source} is not in UTF-8, and is read as ${encoding}`,
        example ? { identifying: `, which gives ${quote(example)}` } : '',
        `. If letters look wrong, name the code page with \`encoding\`${others && `: it could also be ${others}`}.`,
      ),
    );
  }
  return { text, encoding, inDoubt: rivals.length > 0 };
}

/** A program writes ? or U+FFFD for each letter that it cannot keep, which can make two levels or two ids one. */
function warnOfLostLetters(source: string, text: string, { warn }: Reading): void {
  if (!text.includes('\ufffd') && !(text.includes('????') && /(^|[,;\t"|])\?{4}/m.test(text))) return;
  warn(
    warning(
      'lostLetters',
      `${source} has question marks where letters seem to have been lost in saving it, so different words may now ` +
        'look the same. Save it again from the original, as "CSV UTF-8" or xlsx.',
    ),
  );
}

/** The text of a text file. */
export function decode(source: string, bytes: Buffer, reading: Reading): Decoded {
  const decoded = decodeWith(source, bytes, unicodeOf(bytes), reading);
  warnOfLostLetters(source, decoded.text, reading);
  return decoded;
}

/** Decodes the fields of a binary file, given a character a byte. All of them together settle the encoding. */
export function decoderOfFields(source: string, fields: Iterable<string>, reading: Reading): (field: string) => string {
  const bytes = Buffer.from([...fields].join('\n'), 'latin1');
  // SAS cuts text at a number of bytes, which may be within a letter.
  const whole = Buffer.from(bytes.toString('latin1').replace(CUT_LETTER, ''), 'latin1');
  const isUnicode = isUtf8(bytes) || (isUtf8(whole) && !isAscii(whole));
  const { encoding } = decodeWith(source, bytes, isUnicode ? 'utf-8' : undefined, reading);
  return (field) => decodeAs(Buffer.from(field, 'latin1'), encoding);
}
