// The baseline on the scale of its prior: the log of each piece's rate; the mean of those logs, in a smooth baseline;
// or the log of the power law's mean rate up to its reference time, and log ψ. Each stratum has its own.
import type { Baseline } from '../model/design.js';

export interface BaselineScale {
  /** So many parameters in a row share one rate, to which the prior of a piece applies. */
  readonly stride: number;
  /** The log of that rate, for those that start at `first`. */
  logRate(parameters: Float64Array, first: number): number;
  /** Adds to `gradient` what a `slope` in that log means for them. Returns `logDensity` plus the prior of their form. */
  pullBack(logDensity: number, parameters: Float64Array, first: number, slope: number, gradient: Float64Array): number;
}

/** The random walk's own prior is in joint/baseline-coordinates.ts. */
const meanOfPieces = (stride: number): BaselineScale => ({
  stride,
  logRate(rates, first) {
    let total = 0;
    for (let g = first; g < first + stride; g++) total += Math.log(rates[g]);
    return total / stride;
  },
  pullBack(logDensity, _, first, slope, gradient) {
    for (let g = first; g < first + stride; g++) gradient[g] += slope / stride;
    return logDensity;
  },
});

const EACH_PIECE = meanOfPieces(1);

/** ψ ~ Gamma(1, 1). */
const powerLaw = (reference: number): BaselineScale => ({
  stride: 2,
  logRate: (parameters, first) => Math.log(parameters[first]) + (parameters[first + 1] - 1) * Math.log(reference),
  pullBack(logDensity, parameters, first, slope, gradient) {
    const psi = parameters[first + 1];
    gradient[first] += slope;
    gradient[first + 1] += slope * psi * Math.log(reference) + 1 - psi;
    return logDensity + Math.log(psi) - psi;
  },
});

export function baselineScale(baseline: Baseline): BaselineScale {
  switch (baseline.kind) {
    case 'piecewise':
      return baseline.smooth ? meanOfPieces(baseline.cuts.length + 1) : EACH_PIECE;
    case 'powerLaw':
      return powerLaw(baseline.reference);
  }
}
