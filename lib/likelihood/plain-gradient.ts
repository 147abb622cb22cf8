import { logistic } from '../math/special.js';
import type { Design } from '../model/design.js';
import type { Draw } from '../model/draw.js';
import { emptyGradient, type Gradient } from './gradient.js';
import { shapeMixture, terminalTerm } from './mixture.js';
import { integrandOf, pullBack, type Integrand, type IntegrandScores } from './participant.js';
import { aliveAtEntry, integrate } from './plain.js';

/**
 * The log likelihood, in the gradient's own field of that name, and its gradient: for each participant, the mean over
 * the latent variables of the gradient given them. It is the standard that the kernel is tested and timed against.
 */
export function plainGradient(design: Design, draw: Draw): Gradient {
  const gradient = emptyGradient(design);
  const mixture = shapeMixture(design, draw);

  /** Adds one integral's part to the gradient and to `scores`: a likelihood's, or with `sign` −1 a divisor's. */
  function addIntegral(integrand: Integrand, cluster: number, sign: 1 | -1, scores: IntegrandScores): number {
    const { events, expected, residual, died, frailtySd } = integrand;
    const { logLikelihood, nodes } = integrate(design, draw, integrand);
    scores.zeroLogOdds -= sign * logistic(integrand.zeroLogOdds);
    for (const { weight: chance, susceptible, rateShift: w, timeShift } of nodes) {
      const weight = sign * chance;
      const mean = susceptible ? expected * Math.exp(w) : 0;
      scores.logExpected -= weight * mean;
      if (!susceptible) scores.zeroLogOdds += weight;
      gradient.frailtySd[cluster] += (weight * (events - mean) * w) / frailtySd;
      if (residual === undefined) continue;
      const e = residual - timeShift;
      const { slope } = terminalTerm(mixture, e, died);
      scores[sign > 0 ? 'residual' : 'entryResidual'] += weight * slope;
      gradient.xi1[0] -= weight * slope * w;
      gradient.frailtySd[cluster] -= (weight * slope * draw.xi1[0] * w) / frailtySd;
      gradient.shapeScale[0] += weight * (+died + slope * e);
      if (!susceptible && gradient.unsusceptible.length) gradient.unsusceptible[0] -= weight * slope;
    }
    return logLikelihood;
  }

  design.subjects.forEach(({ cluster }, i) => {
    const integrand = integrandOf(design, draw, i);
    const scores = { logExpected: 0, residual: 0, entryResidual: 0, zeroLogOdds: 0 };
    gradient.logLikelihood[0] += addIntegral(integrand, cluster, 1, scores);
    const entry = aliveAtEntry(integrand);
    if (entry) addIntegral(entry, cluster, -1, scores);
    pullBack(design, draw, i, scores, gradient);
  });
  return gradient;
}
