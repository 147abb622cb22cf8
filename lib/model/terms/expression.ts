// Arithmetic on one person's covariates, held as plain JSON so that a saved fit can keep it.
import { quoted } from '../../base/checks.js';
import { InputError } from '../../base/input-error.js';
import { power } from '../../math/special.js';
import type { CovariateValue } from '../../trial/data.js';
import { isPlainName } from './tokens.js';

export type Covariates = Readonly<Record<string, CovariateValue>>;

export type Expression =
  | { kind: 'column'; name: string }
  | { kind: 'constant'; value: number | string }
  | { kind: 'call'; name: string; args: Expression[] };

type Arithmetic = (a: number, b?: number) => number;

/** Each function, with the names of its arguments and how many of them must be given. */
export const FUNCTIONS = new Map<string, { args: string[]; needs: number; value: Arithmetic }>([
  ['I', { args: ['x'], needs: 1, value: (x) => x }],
  ['log', { args: ['x', 'base'], needs: 1, value: (x, base = Math.E) => Math.log(x) / Math.log(base) }],
  ['log2', { args: ['x'], needs: 1, value: Math.log2 }],
  ['log10', { args: ['x'], needs: 1, value: Math.log10 }],
  ['log1p', { args: ['x'], needs: 1, value: Math.log1p }],
  ['exp', { args: ['x'], needs: 1, value: Math.exp }],
  ['sqrt', { args: ['x'], needs: 1, value: Math.sqrt }],
  ['abs', { args: ['x'], needs: 1, value: Math.abs }],
  ['pmin', { args: ['x', 'y'], needs: 2, value: (x, y) => Math.min(x, y!) }],
  ['pmax', { args: ['x', 'y'], needs: 2, value: (x, y) => Math.max(x, y!) }],
]);

/** `power` takes a base above 0, and is not exact in whole powers. */
function raise(base: number, exponent: number): number {
  if (!Number.isInteger(exponent) || Math.abs(exponent) > 64) return power(base, exponent);
  let product = 1;
  for (let k = 0; k < Math.abs(exponent); k++) product *= base;
  return exponent < 0 ? 1 / product : product;
}

/** True is 1 and false is 0. Only == and != are given texts. */
export const OPERATORS = new Map<string, Arithmetic>([
  ['(', (a) => a],
  ['+', (a, b = 0) => a + b],
  ['-', (a, b) => (b === undefined ? -a : a - b)],
  ['*', (a, b) => a * b!],
  ['/', (a, b) => a / b!],
  ['^', (a, b) => raise(a, b!)],
  ['==', (a, b) => Number(a === b)],
  ['!=', (a, b) => Number(a !== b)],
  ['<', (a, b) => Number(a < b!)],
  ['<=', (a, b) => Number(a <= b!)],
  ['>', (a, b) => Number(a > b!)],
  ['>=', (a, b) => Number(a >= b!)],
  ['&', (a, b) => Number(a !== 0 && b !== 0)],
  ['|', (a, b) => Number(a !== 0 || b !== 0)],
  ['!', (a) => Number(a === 0)],
]);

/** The columns that an expression reads. */
export function columnsIn(expression: Expression): string[] {
  switch (expression.kind) {
    case 'column':
      return [expression.name];
    case 'constant':
      return [];
    case 'call':
      return [...new Set(expression.args.flatMap(columnsIn))];
  }
}

/** As R prints it, so that the spacing that was typed does not change a slope's name. */
export function written(expression: Expression): string {
  switch (expression.kind) {
    case 'column':
      return isPlainName(expression.name) ? expression.name : `\`${expression.name}\``;
    case 'constant':
      return JSON.stringify(expression.value);
    case 'call': {
      const { name } = expression;
      const args = expression.args.map(written);
      if (name === '(') return `(${args[0]})`;
      if (!OPERATORS.has(name)) return `${name}(${args.join(', ')})`;
      if (args.length === 1) return `${name}${args[0]}`;
      return args.join(name === '^' || name === '/' ? name : ` ${name} `);
    }
  }
}

/** The same, but a column that stands alone needs no back-quotes. */
export const labelOf = (of: Expression): string => (of.kind === 'column' ? of.name : written(of));

const WAYS_OUT = new Map([
  ['log', 'A logarithm needs values above 0: shift them, as in log(x + 1), or use sqrt(x).'],
  ['sqrt', 'A square root needs values of 0 or more: shift them, as in sqrt(x + 1).'],
  ['/', 'Divide by something that is never 0.'],
]);

/** An expression has no finite value for someone. `part` is the innermost piece that has none. */
export class NoValue extends InputError {
  readonly part: string;
  readonly where: string;
  readonly wayOut: string;

  constructor(call: Expression & { kind: 'call' }, covariates: Covariates) {
    const values = columnsIn(call).map((name) => `${name} = ${covariates[name]}`);
    const where = values.length > 0 ? ` where ${values.join(' and ')}` : '';
    super(`${written(call)} has no finite value${where}, so the model says nothing there. Choose another value.`);
    this.part = written(call);
    this.where = where;
    this.wayOut = WAYS_OUT.get(call.name.replace(/^log(2|10)$/, 'log')) ?? 'Rescale the column, or change the term.';
  }
}

/** A finite number, or the level of a categorical column. */
export function evaluate(expression: Expression, covariates: Covariates): number | string {
  switch (expression.kind) {
    case 'column': {
      const value = covariates[expression.name];
      if (typeof value === 'number' || typeof value === 'string') return value;
      throw new InputError(`The model needs '${expression.name}' to be a number or a level, not ${quoted(value)}.`);
    }
    case 'constant':
      return expression.value;
    case 'call': {
      const [a, b] = expression.args.map((arg) => evaluate(arg, covariates)) as number[];
      const arithmetic = OPERATORS.get(expression.name) ?? FUNCTIONS.get(expression.name)!.value;
      const value = arithmetic(a, b);
      if (typeof value === 'number' && !Number.isFinite(value)) throw new NoValue(expression, covariates);
      return value;
    }
  }
}
