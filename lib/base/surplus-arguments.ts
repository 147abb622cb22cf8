// JavaScript drops the arguments that a function does not declare. Here they are refused, for all that is public.
import { quoted } from './checks.js';
import { plural } from './format.js';
import { InputError } from './input-error.js';
import { parseFunction } from './parse-function.js';

type Callable = (...args: never[]) => unknown;

/** `fn.length` leaves out parameters with defaults, and a rest parameter. */
function mostArguments(fn: Callable): number {
  const parameters = parseFunction(fn)?.params;
  return !parameters || parameters.at(-1)?.type === 'RestElement' ? Infinity : parameters.length;
}

/** Whether these are the item, key and collection that `map` and `forEach` hand to a function. */
function isFromCollection([item, key, collection, ...others]: unknown[]): boolean {
  if (typeof collection !== 'object' || collection === null || others.length > 0) return false;
  if (collection instanceof Set) return collection.has(item);
  return Object.is(collection instanceof Map ? collection.get(key) : Reflect.get(collection, String(key)), item);
}

/** What to type in place of an R formula, such as `event ~ treat + age`. */
function inPlaceOfFormula(formula: string): string {
  const [left, right] = formula.split('~');
  const terms = right.split('+').map((term) => term.replace(/\s*([:*])\s*/g, '$1').trim());
  // cluster(), strata(), (1 | site) and the like are no covariates.
  const plain = terms.filter((term) => !/^[01.]?$|[()|]/.test(term));
  const list = (plain.length > 0 ? plain : ['treat']).map(quoted).join(', ');
  const method = /death|died|dead/i.test(left) ? 'terminal' : 'recurrent';
  return `There are no formulas: name a model's covariates as in .${method}(${list}). Those of the event rate go in .recurrent(), and those of survival in .terminal().`;
}

function wayOut(surplus: unknown[]): string {
  const formula = surplus.find((value) => typeof value === 'string' && value.includes('~'));
  return formula
    ? inPlaceOfFormula(formula as string)
    : 'Leave it out, or give it where it belongs: options go by name in one object, and each choice of a builder has a method.';
}

/** Refuses the arguments after the first `most`, unless they are undefined. */
export function checkArgumentCount(name: string, args: unknown[], most: number): void {
  const surplus = args.slice(most).filter((value) => value !== undefined);
  if (surplus.length === 0) return;
  const takes = most === 0 ? 'no arguments' : `at most ${plural(most, 'argument')}`;
  throw new InputError(
    `${name}() takes ${takes}, so it would ignore ${surplus.map(quoted).join(' and ')}. ${wayOut(surplus)}`,
  );
}

function guard(name: string, fn: Callable): Callable {
  let most: number | undefined;
  let lastIndex = -1;
  return new Proxy(fn, {
    apply(_, self, args: unknown[]) {
      // `Array.from` and an iterator's `map` hand over only an item and its index, which counts up from 0.
      const counts = args.length === 2 && (args[1] === 0 || args[1] === lastIndex + 1);
      lastIndex = counts ? (args[1] as number) : -1;
      // A prior does no work, and its own refusal of `prior.normal(0, 1)` gives the names to use.
      if (name.startsWith('prior.') && typeof args[0] === 'number') Reflect.apply(fn, self, args);
      if (args.length > fn.length && !counts && !isFromCollection(args))
        checkArgumentCount(name, args, (most ??= mostArguments(fn)));
      return Reflect.apply(fn, self, args);
    },
  });
}

/** The same functions, each refusing surplus arguments. A plain object of functions, as `prior` is, is followed down. */
export function guardFunctions<T extends object>(functions: T, prefix = ''): T {
  const entries = Object.entries(functions).map(([name, value]) => [
    name,
    typeof value === 'function' ? guard(prefix + name, value) : guardFunctions(value, `${name}.`),
  ]);
  return Object.fromEntries(entries);
}

const guarded = new WeakSet<object>([Object.prototype]);

/** Makes the methods of an object's class, and those that it inherits, refuse surplus arguments. */
export function guardMethods(instance: object): void {
  for (let owner = Object.getPrototypeOf(instance); !guarded.has(owner); owner = Object.getPrototypeOf(owner)) {
    guarded.add(owner);
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(owner)))
      if (typeof value === 'function' && name !== 'constructor') owner[name] = guard(name, value);
  }
}
