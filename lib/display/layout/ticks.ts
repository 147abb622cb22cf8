// The labels along an axis: the rows of a forest plot, or a crowd of clusters.
import { textWidth } from '../drawing/font.js';
import type { Layout } from '../theme.js';
import { linesOf, widthOf, wrapped } from './plotly-text.js';

const SIZE = 12;
export const LINE = 1.3 * SIZE;

/** An axis that lists its rows from the top down. Each row must keep its label. */
export const listsRows = (axis: Layout): boolean => Boolean(axis.ticktext) && axis.range?.[0] > axis.range?.[1];

export const widestTick = ({ ticktext = [] }: Layout): number =>
  Math.max(0, ...ticktext.map((text: string) => widthOf(text, SIZE)));

export function wrapRows(axis: Layout, width: number): void {
  if (listsRows(axis)) axis.ticktext = axis.ticktext.map((text: string) => wrapped(String(text), width, SIZE));
}

/** The height that keeps an axis's rows apart. */
export function heightOfRows(axis: Layout): number {
  if (!listsRows(axis)) return 0;
  const lines: number[] = axis.ticktext.map((text: string) => linesOf(text).length);
  const apart = Math.max(...lines.map((own, k) => (own + (lines[k + 1] ?? own)) / 2));
  return (axis.range[0] - axis.range[1]) * (LINE * apart + (apart > 1 ? 3 : 0));
}

const [FEW, SHORT] = [12, 50];

/** Wraps the labels where each word fits its place, and says whether it did. */
function wrapAcross(axis: Layout, width: number): boolean {
  const texts: string[] = axis.ticktext.map(String);
  if (width < SHORT || texts.some((text) => text.split(' ').some((word) => widthOf(word, SIZE) > width))) return false;
  Object.assign(axis, { ticktext: texts.map((text) => wrapped(text, width, SIZE)), tickangle: 0 });
  return true;
}

/** The height that the labels under a plot take beyond one line. */
export function depthOfTicks(axis: Layout): number {
  const lines = Math.max(1, ...(axis.ticktext ?? []).map((text: string) => linesOf(text).length));
  return Math.max(0, (axis.tickangle === -90 ? widestTick(axis) : lines * LINE) - LINE);
}

/** Keeps many labels legible in `length` pixels: wrapped or upright, then in two ranks if they are short, then only some. */
export function spreadTicks(axis: Layout, length: number, isAcross: boolean): void {
  if (listsRows(axis) || axis.type === 'log' || !(axis.ticktext?.length > 1)) return;
  const [room, widest] = [length / (axis.ticktext.length + 1), widestTick(axis)];
  const isTight = isAcross && widest + 4 > length / axis.ticktext.length;
  if (isTight && wrapAcross(axis, length / axis.ticktext.length - 8)) return;
  if (isTight || (isAcross && widest + 4 > room && axis.ticktext.length > FEW)) {
    axis.tickangle = -90;
    if (room >= 3 * LINE) axis.ticktext = axis.ticktext.map((text: string) => wrapped(String(text), 3 * SHORT, SIZE));
  }
  if (room >= SIZE || (isAcross && axis.tickangle !== -90)) return;
  const ranks = widest <= SHORT ? 2 : 1;
  const step = Math.ceil(SIZE / (ranks * room));
  const padding = '\u00a0'.repeat(Math.ceil(widest / textWidth(' ', SIZE)) + 1);
  axis.ticktext = axis.ticktext.map((text: string, k: number) =>
    k % step > 0 ? '' : text + ((k / step) % ranks > 0 ? padding : ''),
  );
}
