import { quoted } from '../../base/checks.js';
import { InputError } from '../../base/input-error.js';
import { LIMITS } from '../limits.js';

/** The arguments of `.recurrent(…)` and its kin, checked. One list of terms stands for its items. */
export function checkTerms(method: string, given: readonly unknown[]): string[] {
  return given.flat().map((term) => {
    if (typeof term === 'string' && term.trim() !== '') return term.trim();
    throw new InputError(
      `.${method} takes terms such as 'age', 'treat:female' or 'treat*female', not ${quoted(term)}.`,
    );
  });
}

function expandTerm(term: string, isColumn: (name: string) => boolean): string[][] {
  const split = (text: string, sign: string): string[] =>
    isColumn(text) ? [text] : text.split(sign).map((part) => part.trim());
  let products: string[][] = [];
  for (const crossed of split(term, '*')) {
    const factors = split(crossed, ':');
    if (factors.includes('')) throw new InputError(`The term '${term}' lacks a column on one side of a ':' or '*'.`);
    products = [...products, factors, ...products.map((product) => [...product, ...factors])];
    if (products.length > LIMITS.columns) {
      throw new InputError(`'${term}' makes more than ${LIMITS.columns} columns, the limit. Cross fewer covariates.`);
    }
  }
  return products.map((product) => [...new Set(product)]);
}

/**
 * Each term as the covariates that it multiplies. As in R, `a*b` is a, b and a:b, repeats count once, and main effects
 * come first. A column whose own name holds ':' or '*' is taken whole.
 */
export function expandTerms(terms: readonly string[], covariates: Readonly<Record<string, unknown>>): string[][] {
  const products = new Map<string, string[]>();
  for (const product of terms.flatMap((term) => expandTerm(term, (name) => Object.hasOwn(covariates, name)))) {
    const key = JSON.stringify(product.toSorted());
    if (!products.has(key)) products.set(key, product);
  }
  return [...products.values()].sort((a, b) => a.length - b.length);
}

/** The columns of the data that the terms use: what `trial.forModel` takes. */
export const covariatesOf = (terms: readonly string[], covariates: Readonly<Record<string, unknown>>): string[] => [
  ...new Set(expandTerms(terms, covariates).flat()),
];
