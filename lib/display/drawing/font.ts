// The font of PNG and PDF files. Arimo has the widths of Helvetica and Arial, so it measures text for every format.
import { createRequire } from 'node:module';
import type { Font } from 'fontkit';
import { listSome } from '../../base/format.js';
import { InputError } from '../../base/input-error.js';

const require = createRequire(import.meta.url);

export const FONT_NAME = 'Arimo';

export const fontPath = (style: '400Regular' | '700Bold' | '400Regular_Italic' | '700Bold_Italic'): string =>
  require.resolve(`@expo-google-fonts/arimo/${style}/Arimo_${style}.ttf`);

let opened: Font | undefined;
const font = (): Font => (opened ??= require('fontkit').openSync(fontPath('400Regular')) as Font);

/** A character that the font lacks is most likely an ideograph, which is square. */
function advance(code: number): number {
  return font().hasGlyphForCodePoint(code) ? font().glyphForCodePoint(code).advanceWidth / font().unitsPerEm : 1;
}

/** The width of a line of text, in the units of its font size. */
export function textWidth(text: string, fontSize: number): number {
  let width = 0;
  for (const character of text) width += advance(character.codePointAt(0)!);
  return width * fontSize;
}

/** The characters that would be drawn as boxes. */
export const missingGlyphs = (text: string): string[] =>
  [...new Set(text.match(/[^\s\p{Cf} -~]/gu))].filter((one) => !font().hasGlyphForCodePoint(one.codePointAt(0)!));

/** Refuses text that the font cannot set. `instead` names the formats that leave the font to the reader's program. */
export function checkGlyphs(text: string, instead: string): void {
  const missing = missingGlyphs(text);
  if (missing.length === 0) return;
  throw new InputError(
    `The font of PDF and PNG files has Latin, Greek and Cyrillic letters, and lacks ${listSome(missing)}. ` +
      `Write ${instead} instead, or give the text other words with labels.`,
  );
}
