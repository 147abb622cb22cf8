// The integral over the frailty needs three numbers of a participant: their events n, their expected events M, and
// their residual of survival e. This module makes them from a design and a draw, and pulls gradients back through them.
// The kernel makes the same numbers in assembly/predict.ts, and is tested against these.
import { logit } from '../math/special.js';
import { baselineRate, cumulativeBaseline, cumulativeSlopes, logRateSlopes } from '../model/baseline.js';
import type { Design, DesignMatrix } from '../model/design.js';
import type { Draw } from '../model/draw.js';
import { eventCount } from '../trial/history.js';
import type { Gradient } from './gradient.js';

/** What a cluster does to its members. */
export interface ClusterTerms {
  /** μ, added to the log rate. */
  effect: number;
  /** ν, added to log survival time. */
  deathEffect: number;
  /** τ. */
  frailtySd: number;
}

/** What a draw says of one person, before their outcomes and anything latent. */
export interface Predictors {
  /** β'X + μ. */
  logRate: number;
  /** α₀ + α'Z + ξ₂μ + ν. */
  logTime: number;
  /** logit p, which keeps its precision where p rounds to 1. */
  zeroLogOdds: number;
  /** τ. */
  frailtySd: number;
}

/** All that the integral over the frailty needs of one person. */
export interface Integrand extends Predictors {
  /** n. */
  events: number;
  /** M = Λ·e^(β'X + μ): the events expected at w = 0. */
  expected: number;
  /** e = log R − logTime, at w = 0; undefined where survival does not count. */
  residual: number | undefined;
  died: boolean;
  /** The factors that do not involve w, as a log: each event's rate at w = 0, and 1/R for a death. */
  constant: number;
}

/** The derivatives of a person's log likelihood in log M, in e, and in logit p. */
export type IntegrandScores = Record<'logExpected' | 'residual' | 'zeroLogOdds', number>;

/** A model without cluster effects, or without a frailty, has 0 for them. */
export const clusterTerms = (draw: Draw, cluster: number): ClusterTerms => ({
  effect: draw.clusterEffect.length ? draw.clusterEffect[cluster] : 0,
  deathEffect: draw.clusterDeath.length ? draw.clusterDeath[cluster] : 0,
  frailtySd: draw.frailtySd.length ? draw.frailtySd[cluster] : 0,
});

/** What a cluster adds to log survival time. */
export const clusterTimeShift = ({ xi2 }: Draw, { effect, deathEffect }: ClusterTerms): number =>
  (xi2.length ? xi2[0] * effect : 0) + deathEffect;

/** Slopes times one person's row. */
export function linearPredictor({ values }: DesignMatrix, slopes: Float64Array, index: number): number {
  let total = 0;
  for (let k = 0; k < slopes.length; k++) total += slopes[k] * values[index * slopes.length + k];
  return total;
}

/** The chain rule back through `linearPredictor`. */
export function addRow({ values }: DesignMatrix, index: number, factor: number, gradient: Float64Array): void {
  for (let k = 0; k < gradient.length; k++) gradient[k] += factor * values[index * gradient.length + k];
}

export function zeroLogOddsOf(design: Design, draw: Pick<Draw, 'zero' | 'zeroIntercept'>, index: number): number {
  const { zeros } = design.structure;
  switch (zeros.kind) {
    case 'logistic':
      return draw.zeroIntercept[0] + linearPredictor(design.zero, draw.zero, index);
    case 'fixed':
      return logit(zeros.probability);
    case 'none':
      return -Infinity;
  }
}

/** `cluster` is the person's own unless it is given. */
export function subjectPredictors(
  design: Design,
  draw: Draw,
  index: number,
  cluster: ClusterTerms = clusterTerms(draw, design.subjects[index].cluster),
): Predictors {
  const intercept = draw.terminalIntercept.length ? draw.terminalIntercept[0] : 0;
  return {
    logRate: linearPredictor(design.recurrent, draw.recurrent, index) + cluster.effect,
    logTime: intercept + linearPredictor(design.terminal, draw.terminal, index) + clusterTimeShift(draw, cluster),
    zeroLogOdds: zeroLogOddsOf(design, draw, index),
    frailtySd: cluster.frailtySd,
  };
}

/** Σ log λ₀(T) over one person's events. */
export function logBaselineAtEvents({ baseline, subjects }: Design, parameters: Float64Array, index: number): number {
  let total = 0;
  for (const time of subjects[index].eventTimes) total += Math.log(baselineRate(baseline, parameters, time));
  return total;
}

export function integrandOf(
  design: Design,
  draw: Draw,
  index: number,
  own: Predictors = subjectPredictors(design, draw, index),
): Integrand {
  const subject = design.subjects[index];
  const { atRisk, followUp } = subject;
  let exposure = 0;
  for (const [from, to] of atRisk) exposure += cumulativeBaseline(design.baseline, draw.baseline, from, to);
  const events = eventCount(subject);
  const modelsDeath = design.structure.terminal && followUp > 0;
  const died = modelsDeath && subject.died;
  return {
    ...own,
    events,
    expected: exposure * Math.exp(own.logRate),
    residual: modelsDeath ? Math.log(followUp) - own.logTime : undefined,
    died,
    constant:
      events * own.logRate + logBaselineAtEvents(design, draw.baseline, index) - (died ? Math.log(followUp) : 0),
  };
}

/** Adds to `gradient` what one person's scores, and their `constant`, mean for the parameters behind them. */
export function pullBack(design: Design, draw: Draw, index: number, scores: IntegrandScores, gradient: Gradient): void {
  const { baseline } = design;
  const { cluster, atRisk, eventTimes } = design.subjects[index];
  const { events, expected, logRate } = integrandOf(design, draw, index);
  const add = (into: Float64Array, slopes: ArrayLike<number>, factor: number): void =>
    into.forEach((_, k) => (into[k] += factor * slopes[k]));
  const [inLogRate, inLogTime] = [events + scores.logExpected, -scores.residual];
  addRow(design.recurrent, index, inLogRate, gradient.recurrent);
  addRow(design.terminal, index, inLogTime, gradient.terminal);
  addRow(design.zero, index, scores.zeroLogOdds, gradient.zero);
  add(gradient.terminalIntercept, [1], inLogTime);
  add(gradient.zeroIntercept, [1], scores.zeroLogOdds);
  add(gradient.xi2, [draw.clusterEffect[cluster]], inLogTime);
  if (draw.clusterEffect.length) gradient.clusterEffect[cluster] += inLogRate + inLogTime * (draw.xi2[0] ?? 0);
  if (draw.clusterDeath.length) gradient.clusterDeath[cluster] += inLogTime;
  const inExposure = expected > 0 ? (scores.logExpected * Math.exp(logRate)) / expected : 0;
  for (const time of eventTimes) add(gradient.baseline, logRateSlopes(baseline, draw.baseline, time), 1);
  for (const [from, to] of atRisk)
    add(gradient.baseline, cumulativeSlopes(baseline, draw.baseline, from, to), inExposure);
}
