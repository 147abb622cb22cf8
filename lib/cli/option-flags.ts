// The library's options as the command's flags.
import { shellWord } from '../base/shell-word.js';

/** The options whose keys are columns, each of which takes the flag once. */
const BY_COLUMN = /(^|\.)where$|^missingCodes$/;

const flagOf = (name: string): string => name.replace(/\.|(?=[A-Z])/g, '-').toLowerCase();

const joined = (values: unknown): string =>
  [values]
    .flat()
    .map((value) => String(value ?? 'NA'))
    .map((text) => (text.includes(',') ? `"${text.replaceAll('"', '""')}"` : text))
    .join(',');

/** The words that set an option: `['--death', 'status=2,3']`. */
export function flagsFor(name: string, value: unknown): string[] {
  const flag = `--${flagOf(name)}`;
  if (value === undefined) return [];
  if (value === null) return [`--no-${flagOf(name)}`];
  if (value === true) return [flag];
  if (typeof value !== 'object') return [flag, String(value)];
  if (Array.isArray(value)) return [flag, joined(value)];
  const entries = Object.entries(value);
  if (BY_COLUMN.test(name)) return entries.flatMap(([column, codes]) => [flag, `${column}=${joined(codes)}`]);
  if ('column' in value && 'is' in value) return [flag, `${value.column}=${joined(value.is)}`];
  return entries.flatMap(([key, one]) => flagsFor(key === 'table' ? name : `${name}.${key}`, one));
}

/** A value as a message writes it, in JavaScript with single quotes. Throws for anything else. */
function parsed(text: string): unknown {
  const json = text.replace(/'((?:[^'\\]|\\.)*)'|(\w+)(?=:)/g, (_, inner: string | undefined, key: string) =>
    inner === undefined
      ? `"${key}"`
      : `"${inner.replace(/\\.|"/g, (mark) => ({ "\\'": "'", '"': '\\"' })[mark] ?? mark)}"`,
  );
  return JSON.parse(json);
}

/** An option of a message as it would be typed in a shell. `text` is its value, if the message gives one. */
export function typedAs(name: string, text: string | undefined): string {
  if (text === undefined) return `--${flagOf(name)}`;
  try {
    return flagsFor(name, parsed(text)).map(shellWord).join(' ');
  } catch {
    return `--${flagOf(name)} ${text.replace(/^\[|\]$|'/g, '')}`;
  }
}
