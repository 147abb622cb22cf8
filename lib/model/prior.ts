import { checkFinite, checkOptions, checkPositive } from '../base/checks.js';
import { InputError } from '../base/input-error.js';

/** A prior distribution, as plain JSON. Make one with `prior`. */
export type Prior =
  | { family: 'normal'; mean: number; sd: number }
  | { family: 'logNormal'; meanLog: number; sdLog: number }
  | { family: 'uniform'; upper: number }
  | { family: 'gamma'; shape: number; rate: number }
  | { family: 'inverseGamma'; shape: number; scale: number }
  | { family: 'hierarchical'; centreSd: number; spreadSd: number }
  | { family: 'fixed'; value: number };

export type Family = Prior['family'];

export type PriorOf<F extends Family> = Extract<Prior, { family: F }>;

export const ARGUMENTS: Record<Family, readonly string[]> = {
  normal: ['mean', 'sd'],
  logNormal: ['meanLog', 'sdLog'],
  uniform: ['upper'],
  gamma: ['shape', 'rate'],
  inverseGamma: ['shape', 'scale'],
  hierarchical: ['centreSd', 'spreadSd'],
  fixed: ['value'],
};

/** Checks the arguments, and puts them in a fixed order so that equal priors have equal JSON. */
export function makePrior<F extends Family>(family: F, given: Record<string, unknown>): PriorOf<F> {
  checkOptions(`prior.${family}`, given, ARGUMENTS[family]);
  const entries = ARGUMENTS[family].map((name) => {
    const check = name.startsWith('mean') || name === 'value' ? checkFinite : checkPositive;
    return [name, check(`\`${name}\` of prior.${family}`, given[name])];
  });
  return { family, ...Object.fromEntries(entries) };
}

/** Prior distributions for a builder's `.priors({ … })`. Arguments are named, so an SD is never taken for a variance. */
export const prior = {
  /** For one slope, `zeroSlopes`, either intercept, `association` or `clusterAtoms`; for an SD, its positive half. */
  normal: (parameters: { mean: number; sd: number }): Prior => makePrior('normal', parameters),
  /** For `baseline`: the log of each piece's rate has this mean and SD. */
  logNormal: (parameters: { meanLog: number; sdLog: number }): Prior => makePrior('logNormal', parameters),
  /** For `baseline`: each piece's rate is flat between 0 and `upper`. */
  uniform(parameters: { lower?: 0; upper: number }): Prior {
    checkOptions('prior.uniform', parameters, ['lower', 'upper']);
    if ((parameters.lower ?? 0) !== 0) throw new InputError('prior.uniform always starts at 0: leave `lower` out.');
    return makePrior('uniform', { upper: parameters.upper });
  },
  /** For `shapes`. Its mean is shape / rate. */
  gamma: (parameters: { shape: number; rate: number }): Prior => makePrior('gamma', parameters),
  /** For `slopeVariance` or `frailtyVariance`. Its mode is scale / (shape + 1). */
  inverseGamma: (parameters: { shape: number; scale: number }): Prior => makePrior('inverseGamma', parameters),
  /**
   * For `frailtyVariance`: the clusters' frailty SDs are log-normal around a common SD. That SD is half-normal with
   * scale `centreSd`, and the spread of their logs is half-normal with scale `spreadSd`.
   */
  hierarchical: (parameters: { centreSd: number; spreadSd: number }): Prior => makePrior('hierarchical', parameters),
  /** For `clusterSpread` or `clusterDeathSd`: `prior.fixed(0)` leaves that term out of the model. */
  fixed: (value: number): Prior => makePrior('fixed', { value }),
};
