import { quoted } from '../../base/checks.js';
import { listSome } from '../../base/format.js';
import { InputError } from '../../base/input-error.js';
import { evenlySpaced } from '../../math/density.js';
import { roundTimes } from '../../trial/units.js';
import type { Fitted } from '../fitted.js';

const MOST_TIMES = 1000;
const PLOTTED_TIMES = 31;

export const ascendingOnce = (values: Iterable<number>): number[] => [...new Set(values)].sort((a, b) => a - b);

/** The times that a user asked for, ascending; round ones within follow-up if none. None may lie before `from`. */
export function checkTimes(fit: Fitted, given: unknown, from = 0): number[] {
  if (given === undefined)
    return roundTimes(fit.unit, from, fit.longestFollowUp > 1.05 * from ? fit.longestFollowUp : 1.5 * from);
  const times: unknown[] = Array.isArray(given) || given instanceof Float64Array ? [...given] : [given];
  const stray = times.findIndex((time) => !Number.isFinite(time));
  if (stray >= 0 || times.length === 0 || times.length > MOST_TIMES) {
    const found = stray >= 0 ? quoted(times[stray]) : `${times.length} of them`;
    throw new InputError(`\`times\` must be from 1 to ${MOST_TIMES} finite numbers, such as [1, 2, 3], not ${found}.`);
  }
  const ascending = ascendingOnce(times as number[]);
  if (ascending[0] < from || ascending.at(-1) === from) {
    throw new InputError(
      `\`times\` count from entry and must lie after ${from}${from > 0 ? ', when this person was last known to be alive' : ''}, ` +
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
