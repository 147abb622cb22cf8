// The baseline on the scale of its prior, which is also the scale on which NUTS moves it: the log of each piece's rate;
// or the log of the power law's mean rate up to its reference time, and log ψ.
import { power } from '../math/special.js';
import type { Baseline } from '../model/design.js';

export interface BaselineScale {
  /** Writes the parameters from the coordinates at `from`, with `level` added to every log rate. */
  writeParameters(position: Float64Array, from: number, level: number, parameters: Float64Array): void;
  /** The chain rule back: turns derivatives in the logs of the parameters into those in the coordinates. */
  convertGradient(parameters: Float64Array, gradient: Float64Array): void;
  /** The log of the rate that the prior of a piece applies to. */
  logRate(parameters: Float64Array, piece: number): number;
  /** `logDensity` plus the prior of what is not a rate. `slope` is the derivative of the rates' prior in the last of them. */
  withFormPrior(logDensity: number, parameters: Float64Array, slope: number, gradient: Float64Array): number;
}

const PIECEWISE: BaselineScale = {
  writeParameters(position, from, level, rates) {
    for (let g = 0; g < rates.length; g++) rates[g] = Math.exp(position[from + g] + level);
  },
  convertGradient() {},
  logRate: (rates, piece) => Math.log(rates[piece]),
  withFormPrior: (logDensity) => logDensity,
};

/** ψ ~ Gamma(1, 1). */
const powerLaw = (reference: number): BaselineScale => ({
  writeParameters(position, from, level, parameters) {
    parameters[1] = Math.exp(position[from + 1]);
    parameters[0] = Math.exp(position[from] + level) * power(reference, 1 - parameters[1]);
  },
  convertGradient([, psi], gradient) {
    gradient[1] -= gradient[0] * psi * Math.log(reference);
  },
  logRate: ([c, psi]) => Math.log(c) + (psi - 1) * Math.log(reference),
  withFormPrior(logDensity, [, psi], slope, gradient) {
    gradient[1] += slope * psi * Math.log(reference) + 1 - psi;
    return logDensity + Math.log(psi) - psi;
  },
});

export function baselineScale(baseline: Baseline): BaselineScale {
  switch (baseline.kind) {
    case 'piecewise':
      return PIECEWISE;
    case 'powerLaw':
      return powerLaw(baseline.reference);
  }
}
