import type { ProgressOption } from '../display/progress.js';
import { checkCount, checkOptions, quoted } from '../base/checks.js';
import { InputError } from '../base/input-error.js';

/** The width of a result's intervals. */
export interface LevelOption {
  /** The probability that an interval holds, between 0 and 1. 0.95 unless set. */
  level?: number;
}

/** Options of a result that goes through the participants once for each draw. */
export interface WorkOptions {
  /** How many of the fit's draws to use, evenly spaced. The result says how many it used. */
  draws?: number;
  /** `false` for no progress bar, or a function that is told the fraction done. */
  progress?: ProgressOption;
  /** Stops the work when it aborts. */
  signal?: AbortSignal;
}

export const WORK = ['draws', 'progress', 'signal'];

/** Checks the options that results share, refuses any that the method does not know, and gives the level. */
export function checkedLevel(method: string, options: LevelOption & WorkOptions = {}, known = ['level']): number {
  checkOptions(`${method}()`, options, known);
  const { level = 0.95, draws, progress, signal } = options;
  if (typeof level !== 'number' || !(level > 0 && level < 1)) {
    throw new InputError(`\`level\` must lie between 0 and 1, such as 0.9 for 90% intervals, not ${quoted(level)}.`);
  }
  if (draws !== undefined) checkCount('`draws`', draws, 1);
  if (!['undefined', 'boolean', 'function'].includes(typeof progress)) {
    throw new InputError(`\`progress\` must be true, false or a function, not ${quoted(progress)}.`);
  }
  if (signal !== undefined && !(signal instanceof AbortSignal)) {
    throw new InputError(`\`signal\` must be the signal of an AbortController, not ${quoted(signal)}.`);
  }
  return level;
}
