import { InvalidArgumentError } from 'commander';

// Parsers of a flag's text. The library checks the values themselves.

export const list = (text: string): string[] =>
  text
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean);

const adding = new WeakSet<object>();

/** Marks the parser of a flag that may be given more than once: it adds each value to those before. */
export function addingUp<Value>(parse: (text: string, before?: Value) => Value): typeof parse {
  adding.add(parse);
  return parse;
}

export const addsUp = (parse?: object): boolean => parse !== undefined && adding.has(parse);

export const listed = addingUp<string[]>((text, before = []) => [...before, ...list(text)]);

export const repeated = addingUp<string[]>((text, before = []) => [...before, text]);

export function number(text: string): number {
  if (text.trim() === '' || !Number.isFinite(Number(text))) throw new InvalidArgumentError('It must be a number.');
  return Number(text);
}

/** A value of a column: a number only if it is spelt as one prints, so that a level such as 01 stays text. */
export const value = (text: string): string | number => (String(Number(text)) === text ? Number(text) : text);

export const numbers = (text: string): number[] => list(text).map(number);

/** `name=value` as both parts, and `name` as the name alone. */
export function named(text: string): [name: string, value?: string] {
  const at = text.indexOf('=');
  return at < 0 ? [text] : [text.slice(0, at), text.slice(at + 1)];
}
