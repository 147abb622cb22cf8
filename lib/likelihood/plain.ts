import { adaptiveNodes } from '../math/quadrature.js';
import { log1pExp, logSumExp } from '../math/special.js';
import type { Design } from '../model/design.js';
import type { Draw } from '../model/draw.js';
import { shapeMixture, terminalTerm } from './mixture.js';
import type { Integrand } from './participant.js';

/** One value of a person's latent variables. */
export interface LatentNode {
  /** Its probability, given the history. */
  weight: number;
  susceptible: boolean;
  /** Added to the log rate: w, or a class's a. */
  rateShift: number;
  /** Added to log survival time: ξ₁w + δD, or a class's b. */
  timeShift: number;
}

/** The peak of −z²/2 + nτz − A·e^(τz), by Newton's method from its right, where the steps cannot overshoot. */
function recurrentPeak(events: number, expected: number, tau: number): number {
  let z = events > expected ? Math.min(events * tau, Math.log(events / expected) / tau) : 0;
  for (let i = 0; i < 1000; i++) {
    const mean = expected * Math.exp(tau * z);
    const step = (tau * (events - mean) - z) / (1 + tau * tau * mean);
    z += step;
    if (Math.abs(step) < 1e-6) break;
  }
  return z;
}

/** All that was known of someone at a late entry: that they were alive. Its integral is their likelihood's divisor. */
export function aliveAtEntry({ entryResidual, ...integrand }: Integrand): Integrand | undefined {
  if (entryResidual === undefined) return undefined;
  return { ...integrand, events: 0, expected: 0, residual: entryResidual, died: false, constant: 0 };
}

/**
 * One person's likelihood, with the frailty or class, susceptibility and the shape label integrated out, and the
 * posterior of those latent variables. This is the plain version: slow, accurate, and the standard for the fast one.
 */
export function integrate(
  design: Design,
  draw: Draw,
  integrand: Integrand,
): { logLikelihood: number; nodes: LatentNode[] } {
  const { events, expected, residual, died, constant, zeroLogOdds, frailtySd: tau } = integrand;
  const mixture = shapeMixture(design, draw);
  const logB = (shift: number): number =>
    residual === undefined ? 0 : terminalTerm(mixture, residual - shift, died).value;

  // Until they are normalised below, the weights are logs.
  const nodes: LatentNode[] = [];
  draw.classWeights.forEach((share, c) => {
    const [rateShift, timeShift] = [draw.classRate[c], draw.classTime[c]];
    const weight = Math.log(share) + events * rateShift - expected * Math.exp(rateShift) + logB(timeShift);
    if (share > 0) nodes.push({ weight, susceptible: true, rateShift, timeShift });
  });

  const xi1 = draw.xi1[0] ?? 0;
  const sharpest = Math.max(0, ...mixture.shapes.filter((_, k) => mixture.weights[k] > 1e-12));
  const addFrailties = (susceptible: boolean, logChance: number, mean: number, delta: number): void => {
    if (logChance === -Infinity) return;
    const centre = recurrentPeak(events, mean, tau);
    const curvature = 1 + tau ** 2 * (mean * Math.exp(tau * centre) + 1 + (xi1 * sharpest) ** 2);
    const rule = adaptiveNodes({
      main: (z) => -(z * z) / 2 + events * tau * z - (mean && mean * Math.exp(tau * z)),
      factor: (z) => logB(xi1 * tau * z + delta),
      ceiling: died ? Math.log(sharpest) : 0,
      centre,
      step: 0.5 / Math.sqrt(curvature),
    });
    for (const { at, logMass } of rule) {
      const weight = logMass + logChance - Math.log(2 * Math.PI) / 2;
      nodes.push({ weight, susceptible, rateShift: tau * at, timeShift: xi1 * tau * at + delta });
    }
  };
  if (design.structure.latentClasses === 0) {
    addFrailties(true, -log1pExp(zeroLogOdds), expected, 0);
    if (events === 0) addFrailties(false, -log1pExp(-zeroLogOdds), 0, draw.unsusceptible[0] ?? 0);
  }

  const logIntegral = logSumExp(nodes.map((node) => node.weight));
  for (const node of nodes) node.weight = Math.exp(node.weight - logIntegral);
  const entry = aliveAtEntry(integrand);
  const logDivisor = entry ? integrate(design, draw, entry).logLikelihood : 0;
  return { logLikelihood: constant + logIntegral - logDivisor, nodes };
}
