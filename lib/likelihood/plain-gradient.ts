import { logistic } from '../math/special.js';
import type { Design } from '../model/design.js';
import type { Draw } from '../model/draw.js';
import { emptyGradient, type Gradient } from './gradient.js';
import { shapeMixture, terminalTerm } from './mixture.js';
import { integrandOf, pullBack } from './participant.js';
import { integrate } from './plain.js';

/**
 * The log likelihood, in the gradient's own field of that name, and its gradient: for each participant, the mean over
 * the latent variables of the gradient given them. It is the standard that the kernel is tested and timed against.
 */
export function plainGradient(design: Design, draw: Draw): Gradient {
  const gradient = emptyGradient(design);
  const mixture = shapeMixture(design, draw);
  design.subjects.forEach(({ cluster }, i) => {
    const integrand = integrandOf(design, draw, i);
    const { events, expected, residual, died, frailtySd } = integrand;
    const { logLikelihood, nodes } = integrate(design, draw, integrand);
    const scores = { logExpected: 0, residual: 0, zeroLogOdds: -logistic(integrand.zeroLogOdds) };
    for (const { weight, susceptible, rateShift: w, timeShift } of nodes) {
      const mean = susceptible ? expected * Math.exp(w) : 0;
      scores.logExpected -= weight * mean;
      if (!susceptible) scores.zeroLogOdds += weight;
      gradient.frailtySd[cluster] += (weight * (events - mean) * w) / frailtySd;
      if (residual === undefined) continue;
      const e = residual - timeShift;
      const { slope } = terminalTerm(mixture, e, died);
      scores.residual += weight * slope;
      gradient.xi1[0] -= weight * slope * w;
      gradient.frailtySd[cluster] -= (weight * slope * draw.xi1[0] * w) / frailtySd;
      gradient.shapeScale[0] += weight * (+died + slope * e);
      if (!susceptible && gradient.unsusceptible.length) gradient.unsusceptible[0] -= weight * slope;
    }
    pullBack(design, draw, i, scores, gradient);
    gradient.logLikelihood[0] += logLikelihood;
  });
  return gradient;
}
