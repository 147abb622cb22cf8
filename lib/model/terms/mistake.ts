import { InputError } from '../../base/input-error.js';

/** A stretch of a string of terms, from `start` up to `end`. */
export interface Place {
  source: string;
  start: number;
  end: number;
}

/** How much of a long string is shown on each side of a mistake. */
const CONTEXT = 40;

export const textAt = ({ source, start, end }: Place): string => source.slice(start, end);

export const spanning = (first: Place, last: Place): Place => ({ ...first, end: last.end });

/** An error whose message ends with the terms as typed, and a mark under the place. */
export function mistake(place: Place, message: string): InputError {
  const { source, start, end } = place;
  const before = start > CONTEXT ? `…${source.slice(start - CONTEXT, start)}` : source.slice(0, start);
  const after = source.length > end + CONTEXT ? `${source.slice(end, end + CONTEXT)}…` : source.slice(end);
  const line = `${before}${textAt(place)}${after}`.replace(/\s/g, ' ');
  const mark = ' '.repeat(before.length) + '^'.repeat(Math.max(1, end - start));
  return new InputError(`${message}\n    ${line}\n    ${mark}`);
}
