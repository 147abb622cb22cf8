import { listSome } from '../base/format.js';
import { quote } from './names.js';

/** What each code of a column stands for: `{ 0: 'Usual care', 1: 'Programme' }`. */
export type ValueLabels = Readonly<Record<string, string>>;

/** Words for columns and for their values, by the column's name. The data themselves keep names and codes. */
export interface Labels {
  /** What one event is called, and several. */
  event?: string;
  events?: string;
  columns: Readonly<Record<string, string>>;
  levels: Readonly<Record<string, ValueLabels>>;
}

const own = <T>(record: Readonly<Record<string, T>> | undefined, key: string): T | undefined =>
  record && Object.hasOwn(record, key) ? record[key] : undefined;

export const valueLabelsOf = (labels: Labels | undefined, column: string): ValueLabels =>
  own(labels?.levels, column) ?? {};

export const labelFor = (labels: ValueLabels, code: unknown): string | undefined => own(labels, String(code));

/** The codes that carry this label, in any letter case. A code names itself, even if it is also another's label. */
export function codesLabelled(labels: ValueLabels, given: unknown): (number | string)[] {
  if (typeof given !== 'string' || labelFor(labels, given) !== undefined) return [];
  const wanted = given.normalize().trim().toLowerCase();
  const codes = Object.keys(labels).filter((code) => labels[code].toLowerCase() === wanted);
  return codes.map((code) => (Number.isNaN(Number(code)) ? code : Number(code)));
}

/** A value that a user gave for a column, as its code if it is the label of just one. */
export function codeFor<T>(labels: Labels | undefined, column: string, given: T): T | number | string {
  const codes = codesLabelled(valueLabelsOf(labels, column), given);
  return codes.length === 1 ? codes[0] : given;
}

/** `1 = "Placebo", 2 = "Low dose"`. */
export const listLabels = (labels: ValueLabels): string =>
  listSome(Object.entries(labels).map(([code, label]) => `${code} = ${quote(label)}`));

/** The labels that still hold once a column has new values. */
export function withoutColumn(labels: Labels, column: string): Labels {
  const others = <T>(record: Readonly<Record<string, T>>): Record<string, T> =>
    Object.fromEntries(Object.entries(record).filter(([name]) => name !== column));
  return { ...labels, columns: others(labels.columns), levels: others(labels.levels) };
}
