import type { BLOCKS } from './overrides.js';
import type { PriorOf } from './prior.js';
import type { ModelSpec, Preset } from './spec.js';
import type { Totals } from './totals.js';

/** One prior for every block. */
export type BlockPriors = { [Name in keyof typeof BLOCKS]: PriorOf<(typeof BLOCKS)[Name][number]> } & {
  covariateScale: 'standardised' | 'given';
};

const normal = (mean: number, sd: number): PriorOf<'normal'> => ({ family: 'normal', mean, sd });

const NONE: PriorOf<'fixed'> = { family: 'fixed', value: 0 };

function presetPriors(preset: Preset, { events, deaths, followUp }: Totals): BlockPriors {
  const halfHalf = { family: 'inverseGamma', shape: 0.5, scale: 0.5 } as const;
  const shared = {
    slopeVariance: halfHalf,
    shapes: { family: 'gamma', shape: 1, rate: 1 },
    clusterAtoms: normal(0, 1),
  } as const;
  if (preset === 'paper') {
    const wide = normal(0, Math.sqrt(10));
    return {
      ...shared,
      covariateScale: 'given',
      zeroIntercept: wide,
      zeroSlopes: wide,
      association: wide,
      terminalIntercept: normal(0, 10),
      baseline: { family: 'uniform', upper: (1000 * events) / followUp },
      frailtyVariance: halfHalf,
      clusterSpread: NONE,
      clusterDeathSd: NONE,
    };
  }
  return {
    ...shared,
    covariateScale: 'standardised',
    zeroIntercept: normal(0, 1.5),
    zeroSlopes: normal(0, 1),
    association: normal(0, 1),
    // Only a model without a death part gets this far with no deaths, and it never reads this prior.
    terminalIntercept: normal(Math.log(followUp / Math.max(deaths, 1)), 5),
    baseline: { family: 'logNormal', meanLog: Math.log(events / followUp), sdLog: 2.5 },
    frailtyVariance: { family: 'hierarchical', centreSd: 1, spreadSd: 0.5 },
    clusterSpread: normal(0, 0.5),
    clusterDeathSd: normal(0, 0.5),
  };
}

/** The preset with the overrides laid over it, for a spec whose scenario has been applied. */
export const blockPriors = ({ preset, overrides }: ModelSpec['priors'], totals: Totals): BlockPriors =>
  ({ ...presetPriors(preset, totals), ...overrides }) as BlockPriors;

/** The scale of a half-normal prior on an SD; 0 where the term is left out. */
export const scaleOf = (prior: PriorOf<'normal' | 'fixed'>): number => (prior.family === 'fixed' ? 0 : prior.sd);
