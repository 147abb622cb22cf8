import { checkFinite, quoted } from '../../base/checks.js';
import { listSome } from '../../base/format.js';
import { InputError } from '../../base/input-error.js';
import { evenlySpaced } from '../../math/density.js';
import { hasExtra } from '../../model/extras.js';
import { formatTime, roundTimes } from '../../trial/units.js';
import type { Fitted } from '../fitted.js';

const MOST_TIMES = 1000;
const PLOTTED_TIMES = 31;

export const ascendingOnce = (values: Iterable<number>): number[] => [...new Set(values)].sort((a, b) => a - b);

/** Where to start counting, in a trial with late entry. */
export interface FromOption {
  /** After late entry: events count from this time, among those alive then. The earliest entry unless set. */
  from?: number;
}

export function checkFrom(fit: Fitted, { from }: FromOption): number {
  if (from === undefined) return fit.earliestEntry;
  if (!hasExtra(fit.design, 'lateEntry')) {
    throw new InputError(
      '`from` is for trials with late entry. Here everyone is followed from time 0, so leave it out.',
    );
  }
  if (checkFinite('`from`', from) >= fit.earliestEntry && from < fit.longestFollowUp) return from;
  throw new InputError(
    `\`from\` must lie between the earliest entry (${fit.earliestEntry}) and the end of follow-up ` +
      `(${formatTime(fit.longestFollowUp)}), not at ${from}: the data say nothing of other times.`,
  );
}

/** The times that a user asked for, ascending; round ones within follow-up if none. None may lie before `from`. */
export function checkTimes(
  fit: Fitted,
  given: unknown,
  from: number = fit.earliestEntry,
  meaningOfFrom = 'where this result starts',
): number[] {
  const end = fit.longestFollowUp;
  const scale = hasExtra(fit.design, 'lateEntry') ? "are on the data's own scale" : 'count from entry';
  const [soFar, span] = [from - fit.earliestEntry, end - fit.earliestEntry];
  if (given === undefined) return roundTimes(fit.unit, from, span > 1.05 * soFar ? end : from + soFar / 2);
  const times: unknown[] = Array.isArray(given) || given instanceof Float64Array ? [...given] : [given];
  const stray = times.findIndex((time) => !Number.isFinite(time));
  if (stray >= 0 || times.length === 0 || times.length > MOST_TIMES) {
    const found = stray >= 0 ? quoted(times[stray]) : `${times.length} of them`;
    throw new InputError(`\`times\` must be from 1 to ${MOST_TIMES} finite numbers, such as [1, 2, 3], not ${found}.`);
  }
  const ascending = ascendingOnce(times as number[]);
  if (ascending[0] < from || ascending.at(-1) === from) {
    throw new InputError(
      `\`times\` ${scale} and must lie after ${from}${from > 0 ? `, ${meaningOfFrom}` : ''}, ` +
        `not at ${listSome(ascending.filter((time) => time <= from))}.`,
    );
  }
  return ascending;
}

/** The times asked for, and enough between `from` and the last of them to draw a curve. */
export function withPlottedTimes(times: readonly number[], from = 0): number[] {
  const last = times[times.length - 1];
  const apart = (time: number): boolean => times.every((asked) => Math.abs(asked - time) > 1e-9 * last);
  return ascendingOnce([from, ...evenlySpaced(from, last, PLOTTED_TIMES).filter(apart), ...times]);
}
