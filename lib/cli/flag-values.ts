import { InvalidArgumentError } from 'commander';

// Parsers of a flag's text. The library checks the values themselves.

export const list = (text: string): string[] =>
  text
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean);

/** For a flag that may be given more than once. */
export const listed = (text: string, before: string[] = []): string[] => [...before, ...list(text)];

export const repeated = (text: string, before: string[] = []): string[] => [...before, text];

export function number(text: string): number {
  if (text.trim() === '' || !Number.isFinite(Number(text))) throw new InvalidArgumentError('It must be a number.');
  return Number(text);
}

export const numbers = (text: string): number[] => list(text).map(number);

/** `name=value` as both parts, and `name` as the name alone. */
export function named(text: string): [name: string, value?: string] {
  const at = text.indexOf('=');
  return at < 0 ? [text] : [text.slice(0, at), text.slice(at + 1)];
}
