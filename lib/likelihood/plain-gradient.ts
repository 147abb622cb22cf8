import { logistic, power } from '../math/special.js';
import { pieceOf, timeInPiece } from '../model/baseline.js';
import type { Design, Subject } from '../model/design.js';
import type { Draw } from '../model/draw.js';
import { emptyGradient, type Gradient } from './gradient.js';
import { shapeMixture, terminalTerm } from './mixture.js';
import { exposure, integrate, subjectPredictors, subjectRows } from './plain.js';

function addScaled(into: Float64Array, row: ArrayLike<number>, factor: number): void {
  into.forEach((_, k) => (into[k] += factor * row[k]));
}

/** `intensity` is the mean of e^η over the latent variables, with 0 for the unsusceptible. */
function addBaseline({ baseline }: Design, draw: Draw, subject: Subject, intensity: number, into: Float64Array): void {
  if (baseline.kind === 'piecewise') {
    for (const time of subject.eventTimes) into[pieceOf(baseline.cuts, time)]++;
    for (const [from, to] of subject.atRisk) {
      draw.baseline.forEach((rate, g) => (into[g] -= intensity * rate * timeInPiece(baseline.cuts, g, from, to)));
    }
    return;
  }
  const [c, psi] = draw.baseline;
  const inPower = (time: number): number => (time > 0 ? psi * Math.log(time) * power(time, psi) : 0);
  for (const time of subject.eventTimes) addScaled(into, [1, 1 + psi * Math.log(time)], 1);
  for (const [from, to] of subject.atRisk) {
    addScaled(into, [power(to, psi) - power(from, psi), inPower(to) - inPower(from)], -intensity * c);
  }
}

/**
 * The log likelihood, in the gradient's own field of that name, and its gradient: for each participant, the mean over
 * the latent variables of the gradient given them. It is the standard that the kernel is tested and timed against.
 */
export function plainGradient(design: Design, draw: Draw): Gradient {
  const gradient = emptyGradient(design);
  const mixture = shapeMixture(design, draw);
  design.subjects.forEach((subject, i) => {
    const { cluster, died, followUp, eventTimes } = subject;
    const own = subjectPredictors(design, draw, i);
    const { logLikelihood, nodes } = integrate(design, draw, own, subject);
    const atRisk = exposure(design, draw, subject);
    let [intensity, time, zero] = [0, 0, -logistic(own.zeroLogOdds)];
    for (const { weight, susceptible, rateShift: w, timeShift } of nodes) {
      const rate = susceptible ? Math.exp(own.logRate + w) : 0;
      const e = Math.log(followUp) - own.logTime - timeShift;
      const slope = design.structure.terminal ? terminalTerm(mixture, e, died).slope : 0;
      intensity += weight * rate;
      time -= weight * slope;
      if (!susceptible) zero += weight;
      addScaled(gradient.xi1, [-slope * w], weight);
      addScaled(gradient.unsusceptible, [susceptible ? 0 : -slope], weight);
      if (design.structure.terminal) gradient.shapeScale[0] += weight * (+died + slope * e);
      const inFrailty = eventTimes.length - atRisk * rate - slope * (draw.xi1[0] ?? 0);
      gradient.frailtySd[cluster] += (weight * inFrailty * w) / own.frailtySd;
    }
    const rows = subjectRows(design, i);
    const rate = eventTimes.length - atRisk * intensity;
    addScaled(gradient.recurrent, rows.recurrent, rate);
    addScaled(gradient.terminal, rows.terminal, time);
    addScaled(gradient.zero, rows.zero, zero);
    addScaled(gradient.terminalIntercept, [time], 1);
    addScaled(gradient.zeroIntercept, [zero], 1);
    addScaled(gradient.xi2, [draw.clusterEffect[cluster]], time);
    if (draw.clusterEffect.length) gradient.clusterEffect[cluster] += rate + time * (draw.xi2[0] ?? 0);
    addBaseline(design, draw, subject, intensity, gradient.baseline);
    gradient.logLikelihood[0] += logLikelihood;
  });
  return gradient;
}
