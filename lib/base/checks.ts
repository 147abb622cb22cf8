import { closest, distance } from 'fastest-levenshtein';
import { InputError } from './input-error.js';

// Checks of the arguments that users give. `what` names the argument as the message should: '`chains`'.

/** A value as a message quotes it. */
export function quoted(value: unknown): string {
  if (typeof value === 'string') return `'${value}'`;
  if (Array.isArray(value)) return value.length === 0 ? 'an empty list' : 'a list';
  if (typeof value === 'function') return 'a function';
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

/** " Did you mean 'x'?" when one of the names is near, or nothing. */
export function didYouMean(name: string, names: readonly string[]): string {
  if (names.length === 0) return '';
  const [wanted, ...folded] = [name, ...names].map((text) => text.toLowerCase());
  const nearest = closest(wanted, folded);
  const near = distance(wanted, nearest) <= Math.max(2, name.length / 3);
  const index = near ? folded.indexOf(nearest) : folded.findIndex((text) => wanted.length > 2 && text.includes(wanted));
  return index < 0 ? '' : ` Did you mean '${names[index]}'?`;
}

/** Refuses anything but an object whose keys are all known. */
export function checkOptions(what: string, options: unknown, known: readonly string[]): void {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw new InputError(`${what} takes an object of options, { ${known.join(', ')} }, not ${quoted(options)}.`);
  }
  const stray = Object.keys(options).find((key) => !known.includes(key));
  if (stray === undefined) return;
  throw new InputError(
    `${what} has no option '${stray}'.${didYouMean(stray, known)} Its options are ${known.join(', ')}.`,
  );
}

export function checkChoice<T extends string>(what: string, value: unknown, choices: readonly T[]): T {
  if (choices.includes(value as T)) return value as T;
  throw new InputError(`${what} must be one of ${choices.map(quoted).join(', ')}, not ${quoted(value)}.`);
}

/** A whole number from `least` to `most`. */
export function checkCount(what: string, value: unknown, least: number, most = Number.MAX_SAFE_INTEGER): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most) return value;
  const range = most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`;
  throw new InputError(`${what} must be a whole number ${range}, not ${quoted(value)}.`);
}

export function checkFinite(what: string, value: unknown): number {
  if (typeof value === 'number' && Number.isFinite(value)) return value;
  throw new InputError(`${what} must be a finite number, not ${quoted(value)}.`);
}

export function checkPositive(what: string, value: unknown): number {
  if (typeof value === 'number' && Number.isFinite(value) && value > 0) return value;
  throw new InputError(`${what} must be a number above 0, not ${quoted(value)}.`);
}

/** Any whole number, negative ones too. */
export function checkSeed(value: unknown): number {
  if (Number.isSafeInteger(value)) return value as number;
  throw new InputError(`\`seed\` must be a whole number, not ${quoted(value)}.`);
}
