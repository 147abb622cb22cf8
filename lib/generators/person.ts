import type { Random } from '../math/random.js';
import { timeToAccumulate } from '../model/baseline.js';
import type { Baseline } from '../model/design.js';
import type { History } from '../trial/data.js';

/** A shape near 0 would otherwise give times that round to 0. */
const LEAST_LOG_TIME = -600;

/** Nobody is given more events than this, so that a huge frailty cannot exhaust memory. */
export const MOST_EVENTS = 100_000;

/** A Weibull survival time: S(t) = exp(−exp(shape·(log t − logTime))). */
export const simulateDeath = (random: Random, logTime: number, shape: number): number =>
  Math.exp(Math.max(LEAST_LOG_TIME, logTime + Math.log(random.exponential()) / shape));

/** The times of a Poisson process with rate λ₀(t)·e^logRate over the at-risk intervals; the first `most` of them. */
export function simulateEvents(
  random: Random,
  baseline: Baseline,
  parameters: ArrayLike<number>,
  logRate: number,
  atRisk: History['atRisk'],
  most: number = MOST_EVENTS,
): number[] {
  const meanGap = Math.exp(-logRate);
  const times: number[] = [];
  for (const [from, to] of atRisk) {
    for (let time = from; times.length < most; times.push(time)) {
      time = timeToAccumulate(baseline, parameters, time, random.exponential() * meanGap);
      if (!(time <= to)) break;
    }
  }
  return times;
}
