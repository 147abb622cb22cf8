import { quoted } from '../../base/checks.js';
import { InputError } from '../../base/input-error.js';
import type { CovariateValue } from '../../trial/data.js';
import type { DesignColumn } from '../design.js';

type Covariates = Readonly<Record<string, CovariateValue>>;

/** A column's value before centring and scaling. */
export function rawValue(factors: DesignColumn['factors'], covariates: Covariates): number {
  let product = 1;
  for (const { covariate, level } of factors) {
    const value = covariates[covariate];
    if (typeof value !== (level === undefined ? 'number' : 'string')) {
      const wanted = level === undefined ? 'a number' : 'one of its levels';
      throw new InputError(`The model needs '${covariate}' to be ${wanted}, not ${quoted(value)}.`);
    }
    product *= level === undefined ? (value as number) : +(value === level);
  }
  return product;
}

/** The centred and scaled row for any values of the covariates. */
export function designRow(columns: readonly DesignColumn[], covariates: Covariates): Float64Array {
  const row = new Float64Array(columns.length);
  columns.forEach(({ factors, centre, scale }, k) => (row[k] = (rawValue(factors, covariates) - centre) / scale));
  return row;
}
