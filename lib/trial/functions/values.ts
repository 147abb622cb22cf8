// What can be said of an expression in a user's function without running it.

/** Stands for every column, where the source does not show which are meant. */
export const ANY = Symbol('any column');

/** Stands for the columns that other code reads, once it has been handed the participant. */
export const ELSEWHERE = Symbol('read elsewhere');

/** A column as the source spells it, or one of those two. */
export type Key = string | typeof ANY | typeof ELSEWHERE;

export interface Value {
  /** It is the participant, or a copy. */
  person?: true;
  /** It is this column's value. Unless `known` says null, that value is present. */
  column?: Key;
  /** What `??` would give in its place. */
  orElse?: unknown;
  /** The columns whose missing value it may hold. */
  holds?: Key[];
  known?: { is: unknown };
  /** How a condition takes it, where that is certain. */
  truthy?: boolean;
}

export const UNKNOWN: Value = {};
export const PERSON: Value = { person: true, holds: [ELSEWHERE] };

export const constant = (is: unknown): Value => ({ known: { is }, truthy: Boolean(is) });

export const columnValue = (column: Key, missing: boolean): Value =>
  missing ? { column, holds: [column], ...constant(null) } : { column };

export const either = (a: Value, b: Value): Value => ({ holds: [...(a.holds ?? []), ...(b.holds ?? [])] });

/** Whether it is null or undefined, where that is certain. */
export function isAbsent({ known, column, person }: Value): boolean | undefined {
  if (known) return known.is === null || known.is === undefined;
  return person || column !== undefined ? false : undefined;
}
