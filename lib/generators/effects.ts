import { checkFinite, checkOptions, checkPositive } from '../base/checks.js';
import { InputError } from '../base/input-error.js';

/** True values of a simulated trial, by the names that a fit reports. */
export interface Effects {
  /** A slope of one of the design's covariates, `terminal[intercept]` or `zero[intercept]`. */
  [name: `${'recurrent' | 'terminal' | 'zero'}[${string}]`]: number;
  /** The effect of the frailty on log survival time. */
  xi1?: number;
  /** The effect of the cluster effect on log survival time. */
  xi2?: number;
  /** The SD of the log frailty. */
  frailtySd?: number;
  /** The SD of the population that cluster effects are drawn from. */
  clusterSd?: number;
  /** Multiplies the design's baseline event rate. */
  rateMultiplier?: number;
}

/** A design's own true values, with the user's laid over them. Any covariate may be given a slope in any part. */
export function mergeEffects(own: Required<Effects>, given: Effects, covariates: string[]): Required<Effects> {
  const slopes = ['recurrent', 'terminal', 'zero'].flatMap((part) => covariates.map((name) => `${part}[${name}]`));
  checkOptions('`effects`', given, [...new Set([...slopes, ...Object.keys(own)])]);
  const entries = Object.entries(given).filter(([, value]) => value !== undefined);
  for (const [name, value] of entries) {
    (name === 'rateMultiplier' ? checkPositive : checkFinite)(`The true ${name}`, value);
    if (name.endsWith('Sd') && value < 0) throw new InputError(`The true ${name} is an SD, so it cannot be ${value}.`);
  }
  return { ...own, ...Object.fromEntries(entries) };
}
