import { mean, sd } from '../math/statistics.js';
import type { SlopeRecord } from './records.js';

/** How well one slope or quantity was estimated over the replicates. Each `…Mcse` is the Monte Carlo error of its namesake. */
export interface Performance {
  /** The mean of the estimates. */
  mean: number;
  /** Also the Monte Carlo error of `bias`. */
  meanMcse: number;
  /** `mean` less the truth. */
  bias: number;
  /** The bias as a percentage of the truth; NaN where that is 0. */
  biasPercent: number;
  /** The Monte Carlo error of `biasPercent`. */
  biasPercentMcse: number;
  /** The SD of the estimates. */
  empiricalSe: number;
  /** The Monte Carlo error of `empiricalSe`. */
  empiricalSeMcse: number;
  /** The root mean square of the fits' own standard errors or posterior SDs. */
  modelSe: number;
  /** The Monte Carlo error of `modelSe`. */
  modelSeMcse: number;
  /** The mean width of the 95% intervals. */
  width: number;
  /** The Monte Carlo error of `width`. */
  widthMcse: number;
  /** The share of the intervals that hold the truth, from 0 to 1. */
  coverage: number;
  /** The Monte Carlo error of `coverage`. */
  coverageMcse: number;
  /** The share of the intervals that exclude no effect (1 for a ratio, else 0): the type I error where there is none. */
  power: number;
  /** The Monte Carlo error of `power`. */
  powerMcse: number;
}

/** A measure that needs `truth` or `noEffect` is NaN where that is. */
export function performanceOf(fits: SlopeRecord[], truth: number, noEffect = 0): Performance {
  const n = fits.length;
  const errorOfMean = (values: number[]): number => (n > 1 ? sd(values) / Math.sqrt(n) : NaN);
  const errorOfShare = (share: number): number => (n > 1 ? Math.sqrt((share * (1 - share)) / n) : NaN);
  const estimates = fits.map(([estimate]) => estimate);
  const variances = fits.map(([, se]) => se * se);
  const widths = fits.map(([, , lower, upper]) => upper - lower);
  const coverage = Number.isNaN(truth)
    ? NaN
    : mean(fits.map(([, , lower, upper]) => +(lower <= truth && truth <= upper)));
  const power = Number.isNaN(noEffect)
    ? NaN
    : mean(fits.map(([, , lower, upper]) => +(lower > noEffect || upper < noEffect)));
  const bias = mean(estimates) - truth;
  const percent = truth === 0 ? NaN : 100 / truth;
  const empiricalSe = n > 1 ? sd(estimates) : NaN;
  const modelSe = Math.sqrt(mean(variances));
  return {
    mean: mean(estimates),
    meanMcse: errorOfMean(estimates),
    bias,
    biasPercent: bias * percent,
    biasPercentMcse: errorOfMean(estimates) * Math.abs(percent),
    empiricalSe,
    empiricalSeMcse: empiricalSe / Math.sqrt(2 * (n - 1)),
    modelSe,
    modelSeMcse: errorOfMean(variances) / (2 * modelSe),
    width: mean(widths),
    widthMcse: errorOfMean(widths),
    coverage,
    coverageMcse: errorOfShare(coverage),
    power,
    powerMcse: errorOfShare(power),
  };
}
