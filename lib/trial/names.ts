import { listSome } from '../base/format.js';
import { didYouMean } from '../base/checks.js';
import type { Identifying } from '../base/warning.js';

/** Users' text in a message: in quotes, and cut short. */
export const quote = (value: unknown): string => {
  const text = value instanceof Date && !Number.isNaN(+value) ? value.toISOString() : String(value ?? '');
  return `"${text.length > 60 ? `${text.slice(0, 57)}...` : text}"`;
};

/** The name as `names` spells it: exactly, or else in another letter case. */
export function matchName(wanted: string, names: readonly string[]): string | undefined {
  if (names.includes(wanted)) return wanted;
  const folded = wanted.normalize().trim().toLowerCase();
  const matches = names.filter((name) => name.toLowerCase() === folded);
  return matches.length === 1 ? matches[0] : undefined;
}

/** What follows "there is no such column". */
export const columnHint = (wanted: string, names: readonly string[]): string =>
  `${didYouMean(wanted, names)} The columns are ${listSome(names, 30) || 'none'}.`;

const NUMERAL = /^-?\d+(\.\d+)?$/;
const compare = (a: string, b: string): number => (a < b ? -1 : a === b ? 0 : 1);

/** Numerals by value, then text alphabetically; the same on every machine, whatever its locale. */
export function sortLabels(labels: Iterable<string>): string[] {
  const all = [...labels];
  const values = all.map((label) => (NUMERAL.test(label) ? Number(label) : Infinity));
  const folded = all.map((label) => label.toLowerCase());
  return all
    .map((_, k) => k)
    .sort((a, b) => values[a] - values[b] || compare(folded[a], folded[b]) || compare(all[a], all[b]))
    .map((k) => all[k]);
}

/** "(ids 104, 233, 870; first at line 212)". */
export const idList = (ids: readonly string[], place?: string): string =>
  `(${ids.length === 1 ? 'id' : 'ids'} ${listSome(ids)}${place ? `; ${ids.length === 1 ? '' : 'first '}at ${place}` : ''})`;

/** The same list after a space, as the part of a warning that names them. */
export const whom = (ids: readonly string[], place?: string): Identifying => ({
  identifying: ` ${idList(ids, place)}`,
});

/** "1 participant has", "3 participants have". */
export const participantsHave = (count: number): string =>
  count === 1 ? '1 participant has' : `${count.toLocaleString('en-US')} participants have`;
