// Plotly's text has tags such as <br>, and users' marks as numbered entities.
import { wrap } from '../../base/format.js';
import { textWidth } from '../drawing/font.js';

export const decoded = (text: string): string =>
  text.replace(/&#(\d+);/g, (_, code: string) => String.fromCodePoint(Number(code)));

/** The words alone, on one line. */
export const asTyped = (text: unknown): string =>
  decoded(
    String(text)
      .replace(/<br ?\/?>/gi, ' ')
      .replace(/<[^>]*>/g, ''),
  );

export const linesOf = (text: unknown): string[] => String(text ?? '').split(/<br ?\/?>/i);

export const widthOf = (text: unknown, size: number): number =>
  Math.max(...linesOf(text).map((line) => textWidth(asTyped(line), size)));

/** The text in lines no wider than `width`. Text that fits, or that has markup of its own, is left as it is. */
export function wrapped(text: string, width: number, size: number): string {
  const joined = linesOf(text).join(' ');
  if (widthOf(text, size) <= width || joined.includes('<')) return text;
  const measure = (line: string): number => widthOf(line, size);
  const cut = (line: string): string[] => {
    const pieces = [''];
    for (const character of line.match(/&#?\w+;|./gsu) ?? []) {
      if (measure(pieces.at(-1) + character) > width) pieces.push('');
      pieces[pieces.length - 1] += character;
    }
    return pieces;
  };
  return wrap(joined, width, measure).flatMap(cut).join('<br>');
}
