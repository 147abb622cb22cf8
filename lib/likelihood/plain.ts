import { adaptiveNodes } from '../math/quadrature.js';
import { log1pExp, logit, logSumExp } from '../math/special.js';
import { baselineRate, cumulativeBaseline } from '../model/baseline.js';
import type { DesignMatrix, Design } from '../model/design.js';
import type { Draw } from '../model/draw.js';
import type { History } from '../trial/data.js';
import { shapeMixture, terminalTerm } from './mixture.js';

/** One person's centred and scaled covariates in each part of the model. */
export type CovariateRows = Record<'recurrent' | 'terminal' | 'zero', ArrayLike<number>>;

/** What a draw says of one person, before anything latent. */
export interface Predictors {
  /** β'X + μ. */
  logRate: number;
  /** α₀ + α'Z + ξ₂μ. */
  logTime: number;
  /** logit p, which keeps its precision where p rounds to 1. */
  zeroLogOdds: number;
  /** τ. */
  frailtySd: number;
}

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

function dot(slopes: Float64Array, row: ArrayLike<number>): number {
  return slopes.reduce((total, slope, k) => total + slope * row[k], 0);
}

export function predictors(
  design: Design,
  draw: Draw,
  rows: CovariateRows,
  clusterEffect: number,
  frailtySd: number,
): Predictors {
  const { zeros } = design.structure;
  const fixed = zeros.kind === 'fixed' ? zeros.probability : 0;
  return {
    logRate: dot(draw.recurrent, rows.recurrent) + clusterEffect,
    logTime: (draw.terminalIntercept[0] ?? 0) + dot(draw.terminal, rows.terminal) + (draw.xi2[0] ?? 0) * clusterEffect,
    zeroLogOdds: zeros.kind === 'logistic' ? draw.zeroIntercept[0] + dot(draw.zero, rows.zero) : logit(fixed),
    frailtySd,
  };
}

export function subjectRows(design: Design, index: number): CovariateRows {
  const row = ({ columns, values }: DesignMatrix): Float64Array =>
    values.subarray(index * columns.length, (index + 1) * columns.length);
  return { recurrent: row(design.recurrent), terminal: row(design.terminal), zero: row(design.zero) };
}

export function subjectPredictors(design: Design, draw: Draw, index: number): Predictors {
  const { cluster } = design.subjects[index];
  const rows = subjectRows(design, index);
  return predictors(design, draw, rows, draw.clusterEffect[cluster] ?? 0, draw.frailtySd[cluster] ?? 0);
}

/** Λ: the baseline rate summed over a person's time at risk. */
export function exposure(design: Design, draw: Draw, history: History): number {
  return history.atRisk.reduce(
    (sum, [from, to]) => sum + cumulativeBaseline(design.baseline, draw.baseline, from, to),
    0,
  );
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

/**
 * One person's likelihood, with the frailty or class, susceptibility and the shape label integrated out, and the
 * posterior of those latent variables. This is the plain version: slow, accurate, and the standard for the fast one.
 */
export function integrate(
  design: Design,
  draw: Draw,
  { logRate, logTime, zeroLogOdds, frailtySd: tau }: Predictors,
  history: History,
): { logLikelihood: number; nodes: LatentNode[] } {
  const { died, followUp, eventTimes } = history;
  const events = eventTimes.length;
  const mixture = shapeMixture(design, draw);
  const expected = exposure(design, draw, history) * Math.exp(logRate);
  const modelsDeath = design.structure.terminal && followUp > 0;
  const logB = (shift: number): number =>
    modelsDeath ? terminalTerm(mixture, Math.log(followUp) - logTime - shift, died).value : 0;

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
      ceiling: modelsDeath && died ? Math.log(sharpest) : 0,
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
  let constant = events * logRate - (modelsDeath && died ? Math.log(followUp) : 0);
  for (const time of eventTimes) constant += Math.log(baselineRate(design.baseline, draw.baseline, time));
  return { logLikelihood: constant + logIntegral, nodes };
}
