import { power } from '../../math/special.js';
import { emptyMoments, estimateMetric, observe, type Moments } from './metric-estimate.js';
import type { Metric } from './metric.js';
import { MAX_DEPTH } from './nuts.js';

/** A warm-up in progress, as plain JSON. */
export interface Adaptation {
  done: number;
  length: number;
  /** The mean acceptance that the step size aims at. */
  acceptance: number;
  /** True when the chain is already in the posterior's bulk, and the metric needs only refining. */
  settled: boolean;
  logStep: number;
  logStepSum: number;
  /** Iterations since the metric changed. */
  age: number;
  positions: Moments;
  gradients: Moments;
}

/** The shares of the warm-up at which the metric is refitted, each time from the draws since the last. */
const FIRST_WINDOWS = [0.06, 0.14, 0.35, 0.75];
const LATER_WINDOWS = [0.75];
/** The step size is the mean over the warm-up from this share on. */
const AVERAGED_FROM = 0.82;

export function startAdaptation(metric: Metric, length: number, acceptance: number, after?: Adaptation): Adaptation {
  const [positions, gradients] = [emptyMoments(metric), emptyMoments(metric)];
  const logStep = after?.logStep ?? Math.log(0.1);
  return { done: 0, length, acceptance, settled: !!after, logStep, logStepSum: 0, age: 0, positions, gradients };
}

export const isWarmingUp = ({ done, length }: Adaptation): boolean => done < length;

/** Long trajectories are wasted until the metric is about right. */
export function depthLimit({ done, length, settled }: Adaptation): number {
  if (settled || done >= FIRST_WINDOWS[2] * length) return MAX_DEPTH;
  return done < FIRST_WINDOWS[1] * length ? 4 : 5;
}

/** Learns from one iteration: the step size by stochastic approximation, and the metric at the end of a window. */
export function adapt(
  state: Adaptation,
  metric: Metric,
  acceptance: number,
  position: Float64Array,
  gradient: Float64Array,
): void {
  const done = ++state.done;
  state.logStep += ((acceptance - state.acceptance) * 2) / power(++state.age + 2, 0.6);
  const averaged = done - Math.floor(AVERAGED_FROM * state.length);
  if (averaged > 0) state.logStepSum += state.logStep;
  if (done === state.length) state.logStep = state.logStepSum / averaged;
  observe(state.positions, position, metric.size);
  observe(state.gradients, gradient, metric.size);
  if ((state.settled ? LATER_WINDOWS : FIRST_WINDOWS).some((share) => done === Math.floor(share * state.length))) {
    estimateMetric(metric, state.positions, state.gradients);
    state.positions = emptyMoments(metric);
    state.gradients = emptyMoments(metric);
    state.age = 0;
    if (!state.settled && done < state.length / 2) state.logStep = Math.max(state.logStep, Math.log(0.25));
  }
}
