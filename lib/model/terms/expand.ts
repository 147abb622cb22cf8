// The algebra of R's formulas: from strings of terms to products of variables.
import { quoted } from '../../base/checks.js';
import { InputError } from '../../base/input-error.js';
import { LIMITS } from '../limits.js';
import type { Columns } from './arithmetic.js';
import { columnsIn, OPERATORS } from './expression.js';
import { mistake, textAt } from './mistake.js';
import { parse, type Call, type Syntax } from './parse.js';
import { offsetOf, periodOf, strataOf, variableOf } from './variables.js';
import type { Categorical, Numeric, Variable } from './variables.js';

export type Part = 'recurrent' | 'terminal' | 'zero';

type Product = Variable[];

/** The terms of one part of the model. */
export interface Terms {
  /** Each has slopes. Repeats count once, and main effects come first. */
  products: Product[];
  offsets: Numeric[];
  strata: Categorical[];
  /** Every call of offset, strata, byPeriod, priorEvents and recentEvent, which not every model can fit. */
  special: Call[];
}

const PART_NAMES: Record<Part, string> = { recurrent: 'event rate', terminal: 'death model', zero: 'structural zeros' };

const FIXED = 'Being a structural zero does not change with time';

/** The special terms: the parts that take each, and what to do in the others. */
const SPECIAL = new Map<string, { parts: Part[]; otherwise: string }>([
  ['offset', { parts: ['recurrent'], otherwise: 'Use its column as an ordinary term' }],
  ['strata', { parts: ['recurrent'], otherwise: 'Use factor() for its column' }],
  ['byPeriod', { parts: ['recurrent', 'terminal'], otherwise: `${FIXED}, so use its column alone` }],
  ['priorEvents', { parts: ['recurrent', 'terminal'], otherwise: `${FIXED}, so leave it out` }],
  ['recentEvent', { parts: ['recurrent', 'terminal'], otherwise: `${FIXED}, so leave it out` }],
]);

const INTERCEPT = 'The baseline or intercept is always in the model, and reference levels are always left out.';

/** The arguments of `.recurrent(…)` and its kin, checked. One list of terms stands for its items. */
export function checkTerms(method: string, given: readonly unknown[]): string[] {
  return given.flat().map((term) => {
    if (typeof term === 'string' && term.trim() !== '') return term.trim();
    throw new InputError(
      `.${method} takes terms such as 'age', 'treat*female' or 'log(bmi) + ns(age, 3)', not ${quoted(term)}.`,
    );
  });
}

function distinctBy<T>(items: T[], keyOf: (item: T) => string): T[] {
  const firsts = new Map<string, T>();
  for (const item of items) if (!firsts.has(keyOf(item))) firsts.set(keyOf(item), item);
  return [...firsts.values()];
}

const byName = <T extends Variable>(variables: T[]): T[] => distinctBy(variables, ({ name }) => name);

const distinct = (products: Product[]): Product[] =>
  distinctBy(products, (product) => JSON.stringify(product.map(({ name }) => name).sort()));

function multiply(left: Product[], right: Product[], call: Call): Product[] {
  if (left.length * right.length > LIMITS.columns * LIMITS.columns) throw tooMany(call);
  const products = distinct(left.flatMap((head) => right.map((tail) => byName([...head, ...tail]))));
  if (products.some((product) => product.filter(({ kind }) => kind === 'period').length > 1)) {
    throw mistake(call.place, 'A term can have one set of periods. Write byPeriod(a:b, 1).');
  }
  return products;
}

const tooMany = ({ place }: Call): InputError =>
  mistake(place, `'${textAt(place)}' makes more than ${LIMITS.columns} columns, the limit. Cross fewer covariates.`);

function cross(left: Product[], right: Product[], call: Call): Product[] {
  const products = distinct([...left, ...right, ...multiply(left, right, call)]);
  if (products.length > LIMITS.columns) throw tooMany(call);
  return products;
}

/** (a + b + c)^2 is each with all their pairs. R takes x^2 for x, which nobody means. */
function crossWithItself(base: Product[], call: Call): Product[] {
  const [, exponent] = call.args;
  const times = exponent.kind === 'number' ? Number(exponent.value) : NaN;
  if (base.length === 1 || !Number.isInteger(times) || times < 1) throw misplacedOperator(call);
  let products = base;
  for (let k = 1; k < Math.min(times, base.length); k++) products = cross(products, base, call);
  return products;
}

/** For what these signs mean between R's terms. */
const OTHER_MEANINGS = new Map([
  ['-', ' To go without a term, list only the others.'],
  ['/', ' For nesting, write a + a:b.'],
]);

function misplacedOperator({ name, args, head, place }: Call): InputError {
  const last = args.at(-1)!;
  if (name === '-' && textAt(last.place) === '1') {
    return mistake({ ...head, end: last.place.end }, `${INTERCEPT} Leave out the -1.`);
  }
  if (name === '|' && ['0', '1'].includes(textAt(args[0].place))) {
    return mistake(place, 'Random effects are not terms. Name the column with `cluster` when the trial is read.');
  }
  const example = name === '!' ? 'I(!x)' : `I(x ${name} 2)`;
  const other = OTHER_MEANINGS.get(name) ?? '';
  return mistake(head, `Between terms, '${name}' does not calculate. Put it inside I(), as in ${example}.${other}`);
}

class Expansion {
  readonly terms: Terms = { products: [], offsets: [], strata: [], special: [] };

  constructor(
    readonly part: Part,
    readonly columns: Columns,
  ) {}

  /** A sum, the only place for an offset, strata or the 1 of R's intercept. */
  add(syntax: Syntax): void {
    const { terms, columns } = this;
    if (syntax.kind === 'number' && syntax.value === '1') return;
    if (syntax.kind === 'call' && ['+', '('].includes(syntax.name)) syntax.args.forEach((arg) => this.add(arg));
    else if (syntax.kind === 'call' && syntax.name === 'offset')
      terms.offsets.push(offsetOf(this.#special(syntax), columns));
    else if (syntax.kind === 'call' && syntax.name === 'strata')
      terms.strata.push(...strataOf(this.#special(syntax), columns));
    else terms.products.push(...this.#products(syntax));
  }

  #special(call: Call): Call {
    const { parts, otherwise } = SPECIAL.get(call.name)!;
    if (!parts.includes(this.part)) {
      const allowed = parts.map((part) => `the ${PART_NAMES[part]}`).join(' and ');
      throw mistake(call.place, `${call.name}() is for ${allowed}, not the ${PART_NAMES[this.part]}. ${otherwise}.`);
    }
    this.terms.special.push(call);
    return call;
  }

  #products(syntax: Syntax): Product[] {
    if (syntax.kind === 'number' && syntax.value === '0') throw mistake(syntax.place, `${INTERCEPT} Leave out the 0.`);
    if (syntax.kind !== 'call') return [[variableOf(syntax, this.columns)]];
    if (SPECIAL.has(syntax.name)) this.#special(syntax);
    const side = (k: number): Product[] => this.#products(syntax.args[k]);
    switch (syntax.name) {
      case '(':
      case '+':
        return syntax.args.flatMap((arg) => this.#products(arg));
      case ':':
        return multiply(side(0), side(1), syntax);
      case '*':
        return cross(side(0), side(1), syntax);
      case '^':
        return crossWithItself(side(0), syntax);
      case 'byPeriod': {
        const period = periodOf(syntax, this.columns);
        return multiply(side(0), [[period]], syntax);
      }
      case 'offset':
      case 'strata':
        throw mistake(
          syntax.place,
          `${syntax.name}() has no slope, so it cannot be in an interaction. Add it with a +.`,
        );
      default:
        if (OPERATORS.has(syntax.name)) throw misplacedOperator(syntax);
        return [[variableOf(syntax, this.columns)]];
    }
  }
}

/** Reads the terms of one part, and checks them against the kinds of the trial's columns. */
export function expandTerms(part: Part, given: readonly string[], columns: Columns): Terms {
  const expansion = new Expansion(part, columns);
  for (const source of given) expansion.add(parse(source, Object.keys(columns)));
  const { products, offsets, strata, special } = expansion.terms;
  const order = (product: Product): number => product.filter(({ kind }) => kind !== 'period').length;
  return {
    products: distinct(products).sort((a, b) => order(a) - order(b)),
    offsets: byName(offsets),
    strata: byName(strata),
    special,
  };
}

/** The columns of the data that the terms use: what `trial.forModel` takes. */
export function covariatesOf({ products, offsets, strata }: Terms): string[] {
  const variables = [...products.flat(), ...offsets, ...strata];
  return [...new Set(variables.flatMap((variable) => ('of' in variable ? columnsIn(variable.of) : [])))];
}

/** For a model that has one baseline and one row of covariates a person. `model` names it: 'The latent class model'. */
export function refuseSpecialTerms(model: string, { special }: Terms): void {
  if (special.length === 0) return;
  const [{ name, place }] = special;
  throw mistake(
    place,
    `${model} cannot take ${name}(): it has one baseline, estimates every slope, and keeps each participant's ` +
      'covariates fixed in time. Leave the term out, or fit it with model(trial).',
  );
}
