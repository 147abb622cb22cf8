import { logistic } from '../math/special.js';
import type { Random } from '../math/random.js';
import type { Baseline } from '../model/design.js';
import type { TimeUnit } from '../trial/data.js';
import type { Effects } from './effects.js';

/** All that a simulated trial is made from. */
export interface Recipe {
  /** Every true value. Intercepts describe someone whose covariates are at `means`. */
  effects: Required<Effects>;
  /** The population mean of each covariate. */
  means: Record<string, number>;
  clusterSizes: number[];
  /** A cluster's effect, with mean 0 and SD 1. */
  clusterEffect(random: Random): number;
  covariates(random: Random, cluster: number): Record<string, number>;
  shape(random: Random): number;
  /** When follow-up would end if death did not come first. */
  censoring(random: Random, death: number): number;
  baseline(followUps: number[]): { baseline: Baseline; parameters: number[] };
  unit: TimeUnit | null;
}

/** The true log rate (less the baseline), log survival time and chance to be a structural zero. */
export function truePredictors(
  { effects, means }: Recipe,
  covariates: Record<string, number>,
  clusterEffect: number,
  frailty: number,
): { logRate: number; logTime: number; logOdds: number; zeroProbability: number } {
  const linear = (part: 'recurrent' | 'terminal' | 'zero'): number =>
    Object.keys(means).reduce(
      (sum, name) => sum + (effects[`${part}[${name}]`] ?? 0) * (covariates[name] - means[name]),
      0,
    );
  const logOdds = effects['zero[intercept]'] + linear('zero');
  return {
    logRate: Math.log(effects.rateMultiplier) + linear('recurrent') + clusterEffect + frailty,
    logTime: effects['terminal[intercept]'] + linear('terminal') + effects.xi1 * frailty + effects.xi2 * clusterEffect,
    logOdds,
    zeroProbability: logistic(logOdds),
  };
}
