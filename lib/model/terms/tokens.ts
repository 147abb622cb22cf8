import { matchName } from '../../trial/names.js';
import { mistake, type Place } from './mistake.js';

export interface Token {
  kind: 'name' | 'number' | 'text' | 'sign';
  /** Without quotes. */
  value: string;
  place: Place;
}

const NAME = /^[\p{L}._][\p{L}\p{M}\p{N}._]*/u;
const NUMBER = /^(\d+\.?\d*|\.\d+)(e[+-]?\d+)?/i;
const SIGN = /^(%\w*%|::|\*\*|[<>=!]=|.)/su;
const AFTER_OPERAND = /^\s*($|[-+*/^:,)<>=!&|~%])/;

/** Whether R would take this name without back-quotes. */
export const isPlainName = (name: string): boolean => NAME.exec(name)?.[0] === name && !NUMBER.test(name);

/** Among columns a, b, c and `a:b`, the term a:b:c multiplies the first three. */
function isPartOfProduct(name: string, before: string, after: string, columns: readonly string[]): boolean {
  const pieces = name.split(/[:*]/);
  const signs = name.includes('*') ? [':', '*'] : [':'];
  const neighbours = [before.trimEnd().slice(-1), after.trimStart().slice(0, 1)];
  const continues = pieces.length > 1 && neighbours.some((sign) => signs.includes(sign));
  return continues && pieces.every((piece) => matchName(piece, columns) !== undefined);
}

/** The longest name of a column that stands whole at `start`, whatever characters it holds. */
function columnAt(source: string, start: number, columns: readonly string[]): string | undefined {
  const longest = columns.reduce((most, name) => Math.max(most, name.normalize('NFD').length), 0);
  for (let end = Math.min(source.length, start + longest); end > start; end--) {
    const [name, after] = [source.slice(start, end), source.slice(end)];
    if (name !== name.trim() || !AFTER_OPERAND.test(after) || matchName(name, columns) === undefined) continue;
    if (!isPartOfProduct(name, source.slice(0, start), after, columns)) return name;
  }
  return undefined;
}

function quotedAt(source: string, start: number): Token {
  const mark = source[start];
  const close = source.indexOf(mark, start + 1);
  if (close < 0) throw mistake({ source, start, end: start + 1 }, `A quote is never closed. Add the second ${mark}.`);
  const value = source.slice(start + 1, close);
  return { kind: mark === '`' ? 'name' : 'text', value, place: { source, start, end: close + 1 } };
}

function tokenAt(source: string, start: number, columns: readonly string[], inCall: boolean): Token {
  const rest = source.slice(start);
  const token = (kind: Token['kind'], value: string): Token => {
    return { kind, value, place: { source, start, end: start + value.length } };
  };
  const number = NUMBER.exec(rest)?.[0];
  const column = columnAt(source, start, columns);
  // The 3 of ns(x, 3) is a number, even beside a column called 3.
  if (column !== undefined && !(inCall && column === number)) return token('name', column);
  if (/^[`'"]/.test(rest)) return quotedAt(source, start);
  if (number !== undefined) return token('number', number);
  const name = NAME.exec(rest)?.[0];
  return name === undefined ? token('sign', SIGN.exec(rest)![0]) : token('name', name);
}

export const isSign = (token: Token | undefined, sign: string): boolean =>
  token?.kind === 'sign' && token.value === sign;

/** Cuts a string of terms into names, numbers, texts and signs. The name of one of `columns` is never cut. */
export function tokenise(source: string, columns: readonly string[]): Token[] {
  const tokens: Token[] = [];
  const openBrackets: ('call' | 'group')[] = [];
  for (let at = 0; at < source.length;) {
    if (/\s/.test(source[at])) {
      at++;
      continue;
    }
    const last = tokens.at(-1);
    const operandIsDue = last === undefined || (last.kind === 'sign' && last.value !== ')');
    const token = tokenAt(source, at, operandIsDue ? columns : [], openBrackets.includes('call'));
    if (isSign(token, '(')) openBrackets.push(last?.kind === 'name' ? 'call' : 'group');
    if (isSign(token, ')')) openBrackets.pop();
    tokens.push(token);
    at = token.place.end;
  }
  return tokens;
}

/** Splits a list of terms at its commas, but for those in brackets, in quotes or in the name of a column. */
export function splitTerms(source: string, columns: readonly string[]): string[] {
  const terms: string[] = [];
  let depth = 0;
  let from = 0;
  for (const token of tokenise(source, columns)) {
    if (isSign(token, '(')) depth++;
    if (isSign(token, ')')) depth--;
    if (depth !== 0 || !isSign(token, ',')) continue;
    terms.push(source.slice(from, token.place.start));
    from = token.place.end;
  }
  return [...terms, source.slice(from)].map((term) => term.trim()).filter(Boolean);
}
