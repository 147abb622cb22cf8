// Log prior densities, up to constants. Each adds its derivative to the gradient that it is given.
import type { Gradient } from '../likelihood/gradient.js';
import type { Design, Normal, Priors, SlopePrior } from '../model/design.js';
import type { Draw } from '../model/draw.js';
import { baselineScale } from './baseline-scale.js';

/** Of `values[k]`; 0 where the model has no such parameter. */
export function normalPrior({ mean, sd }: Normal, values: Float64Array, gradient: Float64Array, k = 0): number {
  if (k >= values.length) return 0;
  const z = (values[k] - mean) / sd;
  gradient[k] -= z / sd;
  return -(z * z) / 2;
}

/** A block of slopes. The σ² of the pooled ones is integrated out, which leaves a multivariate t. */
export function slopePrior(
  priors: SlopePrior[],
  variance: Priors['slopeVariance'],
  slopes: Float64Array,
  gradient: Float64Array,
): number {
  let { shape, scale } = variance;
  let logDensity = 0;
  for (let k = 0; k < priors.length; k++) {
    const prior = priors[k];
    if (prior.kind === 'normal') logDensity += normalPrior(prior, slopes, gradient, k);
    else {
      shape += 0.5;
      scale += (prior.factor * slopes[k]) ** 2 / 2;
    }
  }
  for (let k = 0; k < priors.length; k++) {
    const prior = priors[k];
    if (prior.kind === 'pooled') gradient[k] -= (shape * prior.factor ** 2 * slopes[k]) / scale;
  }
  return logDensity - shape * Math.log(scale);
}

/** Past a hard bound on a log scale, the density falls away with this precision, and turns a trajectory back. */
export const WALL_PRECISION = 25;

/** The baseline, as a density in the logs of its parameters. */
function baselinePrior(design: Design, draw: Draw, gradient: Float64Array): number {
  const prior = design.priors.baseline;
  let logDensity = 0;
  const scale = baselineScale(design.baseline);
  for (let g = 0; g < draw.baseline.length; g += scale.stride) {
    const logRate = scale.logRate(draw.baseline, g);
    let slope: number;
    if (prior.kind === 'logNormal') {
      slope = (prior.mean - logRate) / prior.sd ** 2;
      logDensity += (slope * (logRate - prior.mean)) / 2;
    } else {
      const excess = Math.max(0, logRate - Math.log(prior.upper));
      slope = 1 - WALL_PRECISION * excess;
      logDensity += logRate - (WALL_PRECISION * excess * excess) / 2;
    }
    logDensity = scale.pullBack(logDensity, draw.baseline, g, slope, gradient);
  }
  return logDensity;
}

export function isBaselineAllowed(design: Design, draw: Draw): boolean {
  const prior = design.priors.baseline;
  if (prior.kind !== 'uniform') return true;
  const scale = baselineScale(design.baseline);
  for (let g = 0; g < draw.baseline.length; g += scale.stride)
    if (scale.logRate(draw.baseline, g) > Math.log(prior.upper)) return false;
  return true;
}

/** The slopes, intercepts, associations and baseline: all but the frailty SDs, cluster effects and shapes. */
export function regressionPrior(design: Design, draw: Draw, gradient: Gradient): number {
  const { priors } = design;
  let logDensity =
    slopePrior(priors.recurrent, priors.slopeVariance, draw.recurrent, gradient.recurrent) +
    slopePrior(priors.terminal, priors.slopeVariance, draw.terminal, gradient.terminal) +
    normalPrior(priors.zeroIntercept, draw.zeroIntercept, gradient.zeroIntercept) +
    normalPrior(priors.terminalIntercept, draw.terminalIntercept, gradient.terminalIntercept) +
    normalPrior(priors.association, draw.xi1, gradient.xi1) +
    normalPrior(priors.association, draw.xi2, gradient.xi2) +
    normalPrior(priors.association, draw.unsusceptible, gradient.unsusceptible) +
    baselinePrior(design, draw, gradient.baseline);
  for (let k = 0; k < draw.zero.length; k++) logDensity += normalPrior(priors.zero[k], draw.zero, gradient.zero, k);
  return logDensity;
}
