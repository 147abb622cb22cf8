// The integral over the frailty needs three numbers of a participant: their events n, their expected events M, and
// their residual of survival e. This module makes them from a design and a draw, and pulls gradients back through them.
// The kernel makes the same numbers in assembly/predict.ts and episodes.ts, and is tested against these.
import { logit, logSumExp } from '../math/special.js';
import { baselineRate, cumulativeBaseline, cumulativeSlopes, logRateSlopes, ofStratum } from '../model/baseline.js';
import type { Design, DesignMatrix } from '../model/design.js';
import type { Draw } from '../model/draw.js';
import { episodeAt, episodesAtRisk, episodesOf, shiftIn, within, type Episode } from '../model/episodes.js';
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

/** What a draw says of one person, before anything latent. Where X and Z change, they are the person's means. */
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
  /** M = Σ e^(β'X + μ)·∫λ₀ over the episodes at risk: the events expected at w = 0. */
  expected: number;
  /** e, at w = 0: log R − logTime if Z is fixed. Undefined where survival does not count. */
  residual: number | undefined;
  /** The same at a late entry, on which the likelihood is conditioned. */
  entryResidual?: number;
  died: boolean;
  /** The factors that do not involve w, as a log: E, and for a death de/dR, which is 1/R if Z is fixed. */
  constant: number;
}

/** The derivatives of a person's log likelihood in log M, in e, in e at entry, and in logit p. */
export type IntegrandScores = Record<'logExpected' | 'residual' | 'entryResidual' | 'zeroLogOdds', number>;

/** A model without cluster effects, or without a frailty, has 0 for them. */
export const clusterTerms = (draw: Draw, cluster: number): ClusterTerms => ({
  effect: draw.clusterEffect.length ? draw.clusterEffect[cluster] : 0,
  deathEffect: draw.clusterDeath.length ? draw.clusterDeath[cluster] : 0,
  frailtySd: draw.frailtySd.length ? draw.frailtySd[cluster] : 0,
});

/** What a cluster adds to log survival time. */
export const clusterTimeShift = ({ xi2 }: Draw, { effect, deathEffect }: ClusterTerms): number =>
  (xi2.length ? xi2[0] * effect : 0) + deathEffect;

/** α₀ and that: the location of log survival time on the clock C, at w = 0. */
export const clusterLogTime = (draw: Draw, cluster: ClusterTerms): number =>
  (draw.terminalIntercept.length ? draw.terminalIntercept[0] : 0) + clusterTimeShift(draw, cluster);

/** Slopes times one person's row. */
export function linearPredictor({ values }: DesignMatrix, slopes: Float64Array, index: number): number {
  let total = 0;
  for (let k = 0; k < slopes.length; k++) total += slopes[k] * values[index * slopes.length + k];
  return total;
}

/** The same for every row. Four sums at once keep the processor busy, where one would wait on itself. */
export function linearPredictors(matrix: DesignMatrix, slopes: Float64Array, into: Float64Array): void {
  const { values } = matrix;
  const width = slopes.length;
  let i = 0;
  for (; i + 4 <= into.length; i += 4) {
    let [a, b, c, d] = [0, 0, 0, 0];
    for (let k = 0, at = i * width; k < width; k++, at++) {
      const slope = slopes[k];
      a += slope * values[at];
      b += slope * values[at + width];
      c += slope * values[at + 2 * width];
      d += slope * values[at + 3 * width];
    }
    into[i] = a;
    into[i + 1] = b;
    into[i + 2] = c;
    into[i + 3] = d;
  }
  for (; i < into.length; i++) into[i] = linearPredictor(matrix, slopes, i);
}

/** The chain rule back through `linearPredictor`. */
export function addRow({ values }: DesignMatrix, index: number, factor: number, gradient: Float64Array): void {
  for (let k = 0; k < gradient.length; k++) gradient[k] += factor * values[index * gradient.length + k];
}

/** The log odds of a structural zero at U = 0. Only logistic zeros have a U. */
export function zeroLevel({ structure: { zeros } }: Design, draw: Pick<Draw, 'zeroIntercept'>): number {
  if (zeros.kind === 'logistic') return draw.zeroIntercept[0];
  return zeros.kind === 'fixed' ? logit(zeros.probability) : -Infinity;
}

export const zeroLogOddsOf = (design: Design, draw: Pick<Draw, 'zero' | 'zeroIntercept'>, index: number): number =>
  zeroLevel(design, draw) + linearPredictor(design.zero, draw.zero, index);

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

/** One person's events among their episodes: those with a time, or else the rows that count any. */
export interface ObservedEvents {
  exact: { time: number; episode: Episode }[];
  counted: { count: number; parts: Episode[] }[];
}

const NO_EVENTS: ObservedEvents = { exact: [], counted: [] };

export function observedEvents(design: Design, index: number): ObservedEvents {
  const { eventTimes, counts } = design.subjects[index];
  if (eventTimes.length === 0) return NO_EVENTS;
  const episodes = episodesOf(design, 'recurrent', index);
  if (!counts) return { exact: eventTimes.map((time) => ({ time, episode: episodeAt(episodes, time) })), counted: [] };
  const rows = counts.filter(({ count }) => count > 0);
  return { exact: [], counted: rows.map(({ from, to, count }) => ({ count, parts: within(episodes, from, to) })) };
}

/** The log of the events expected in each episode, relative to the mean row's e^(β'X + μ). */
const logExposures = ({ baseline }: Design, draw: Draw, episodes: Episode[]): number[] =>
  episodes.map((episode) => {
    const parameters = ofStratum(baseline, draw.baseline, episode.stratum);
    const exposure = cumulativeBaseline(baseline, parameters, episode.from, episode.to);
    return shiftIn(episode, draw.recurrent) + Math.log(exposure);
  });

/** M, from a person's episodes at risk and their β'X + μ. */
export function expectedEvents({ baseline }: Design, draw: Draw, atRisk: Episode[], logRate: number): number {
  let total = 0;
  for (const episode of atRisk) {
    const parameters = ofStratum(baseline, draw.baseline, episode.stratum);
    const exposure = cumulativeBaseline(baseline, parameters, episode.from, episode.to);
    if (exposure > 0) total += exposure * Math.exp(logRate + shiftIn(episode, draw.recurrent));
  }
  return total;
}

/** log E, relative to the mean row's e^(β'X + μ) for each event. */
export function logEventTerm(design: Design, draw: Draw, { exact, counted }: ObservedEvents): number {
  const { baseline } = design;
  let total = 0;
  for (const { time, episode } of exact) {
    const rate = baselineRate(baseline, ofStratum(baseline, draw.baseline, episode.stratum), time);
    total += Math.log(rate) + shiftIn(episode, draw.recurrent);
  }
  for (const { count, parts } of counted) total += count * logSumExp(logExposures(design, draw, parts));
  return total;
}

/** The log of what each episode adds to the clock C, relative to the mean row's e^(−α'Z). */
const logTicks = (draw: Draw, episodes: Episode[]): number[] =>
  episodes.map((episode) => Math.log(episode.to - episode.from) - shiftIn(episode, draw.terminal));

/** log C at a time, relative to the mean row's e^(−α'Z). Less the person's `logTime`, it is their residual then. */
export const logClockAt = (design: Design, draw: Draw, index: number, until: number): number =>
  logSumExp(logTicks(draw, within(episodesOf(design, 'terminal', index), 0, until)));

export function integrandOf(
  design: Design,
  draw: Draw,
  index: number,
  own: Predictors = subjectPredictors(design, draw, index),
): Integrand {
  const subject = design.subjects[index];
  const { followUp, entry = 0 } = subject;
  const events = eventCount(subject);
  const ofEvents: Integrand = {
    ...own,
    events,
    expected: expectedEvents(design, draw, episodesAtRisk(design, index), own.logRate),
    residual: undefined,
    died: false,
    constant: events * own.logRate + logEventTerm(design, draw, observedEvents(design, index)),
  };
  if (!design.structure.terminal || followUp === 0) return ofEvents;
  const episodes = episodesOf(design, 'terminal', index);
  const atEnd = logClockAt(design, draw, index, followUp);
  return {
    ...ofEvents,
    residual: atEnd - own.logTime,
    ...(entry > 0 && { entryResidual: logClockAt(design, draw, index, entry) - own.logTime }),
    died: subject.died,
    constant: ofEvents.constant - (subject.died ? atEnd + shiftIn(episodes.at(-1)!, draw.terminal) : 0),
  };
}

function add(into: Float64Array, slopes: ArrayLike<number>, factor: number): void {
  for (let k = 0; k < Math.min(into.length, slopes.length); k++) into[k] += factor * slopes[k];
}

/** The chain rule back through a log of a sum: each term's share of `score`. */
function sharesOf(logTerms: number[], score: number): number[] {
  const total = logSumExp(logTerms);
  return logTerms.map((term) => score * Math.exp(term - total));
}

function pullExposures(design: Design, draw: Draw, episodes: Episode[], score: number, gradient: Gradient): void {
  const { baseline } = design;
  sharesOf(logExposures(design, draw, episodes), score).forEach((share, k) => {
    const { from, to, stratum, departure } = episodes[k];
    const parameters = ofStratum(baseline, draw.baseline, stratum);
    const perExposure = share / cumulativeBaseline(baseline, parameters, from, to);
    add(gradient.recurrent, departure, share);
    add(ofStratum(baseline, gradient.baseline, stratum), cumulativeSlopes(baseline, parameters, from, to), perExposure);
  });
}

/** What the changes in Z add to the derivatives in α. */
function pullClock(design: Design, draw: Draw, index: number, scores: IntegrandScores, gradient: Gradient): void {
  if (!design.terminal.episodes) return;
  const { followUp, entry = 0, died } = design.subjects[index];
  const episodes = episodesOf(design, 'terminal', index);
  const pull = (until: number, score: number): void => {
    const parts = within(episodes, 0, until);
    sharesOf(logTicks(draw, parts), score).forEach((share, k) => add(gradient.terminal, parts[k].departure, -share));
  };
  pull(followUp, scores.residual - +died);
  pull(entry, scores.entryResidual);
  if (died) add(gradient.terminal, episodes.at(-1)!.departure, -1);
}

/** Adds to `gradient` what one person's scores, and their `constant`, mean for the parameters behind them. */
export function pullBack(design: Design, draw: Draw, index: number, scores: IntegrandScores, gradient: Gradient): void {
  const { baseline } = design;
  const subject = design.subjects[index];
  const { cluster } = subject;
  const inLogRate = eventCount(subject) + scores.logExpected;
  const inLogTime = -scores.residual - scores.entryResidual;
  addRow(design.recurrent, index, inLogRate, gradient.recurrent);
  addRow(design.terminal, index, inLogTime, gradient.terminal);
  addRow(design.zero, index, scores.zeroLogOdds, gradient.zero);
  add(gradient.terminalIntercept, [1], inLogTime);
  add(gradient.zeroIntercept, [1], scores.zeroLogOdds);
  add(gradient.xi2, [draw.clusterEffect[cluster]], inLogTime);
  if (draw.clusterEffect.length) gradient.clusterEffect[cluster] += inLogRate + inLogTime * (draw.xi2[0] ?? 0);
  if (draw.clusterDeath.length) gradient.clusterDeath[cluster] += inLogTime;
  const { exact, counted } = observedEvents(design, index);
  for (const { time, episode } of exact) {
    const slopes = logRateSlopes(baseline, ofStratum(baseline, draw.baseline, episode.stratum), time);
    add(ofStratum(baseline, gradient.baseline, episode.stratum), slopes, 1);
    add(gradient.recurrent, episode.departure, 1);
  }
  for (const { count, parts } of counted) pullExposures(design, draw, parts, count, gradient);
  pullExposures(design, draw, episodesAtRisk(design, index), scores.logExpected, gradient);
  pullClock(design, draw, index, scores, gradient);
}
