import type { Random } from '../../math/random.js';
import { power } from '../../math/special.js';
import { mean } from '../../math/statistics.js';
import { emptyMoments, estimateMetric, observe, poolMoments, type Moments } from './metric-estimate.js';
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
  /**
   * In a warm-up that several chains share, each stops at the end of a window and is `waiting` until `share` has made it
   * `ready`.
   */
  sharing?: 'running' | 'waiting' | 'ready';
  logStep: number;
  logStepSum: number;
  /** Iterations since the metric changed. */
  age: number;
  positions: Moments;
  gradients: Moments;
}

/** The shares of the warm-up at which the metric is refitted, each time from the draws since the last. */
const FIRST_WINDOWS = [0.06, 0.14, 0.35, 0.75];
const SHARED_WINDOWS = [0.1, 0.22, 0.42, 0.8];
const LATER_WINDOWS = [0.75];
/** The step size is the mean over the warm-up from this share on. */
const AVERAGED_FROM = 0.82;

/** What a warm-up is to be. */
export interface Warmup {
  length: number;
  acceptance: number;
  /** Whether other chains go through it too, to learn one metric and step size. */
  shared?: boolean;
}

export function startAdaptation(
  metric: Metric,
  { length, acceptance, shared }: Warmup,
  after?: Adaptation,
): Adaptation {
  const [positions, gradients] = [emptyMoments(metric), emptyMoments(metric)];
  const logStep = after?.logStep ?? Math.log(0.1);
  const fresh = { done: 0, length, acceptance, settled: !!after, logStep, logStepSum: 0, age: 0, positions, gradients };
  return shared ? { ...fresh, sharing: 'running' } : fresh;
}

const windowsOf = ({ settled, sharing }: Adaptation): number[] =>
  settled ? LATER_WINDOWS : sharing ? SHARED_WINDOWS : FIRST_WINDOWS;

export const isWarmingUp = ({ done, length }: Adaptation): boolean => done < length;

/** After warm-up it varies, mostly downwards, so that a chain is not held where the posterior is too narrow for it. */
export const stepSize = (state: Adaptation, random: Random): number =>
  Math.exp(state.logStep) * (isWarmingUp(state) ? 1 : 0.6 + 0.45 * random.uniform());

/** Long trajectories are wasted until the metric is about right. */
export function depthLimit(state: Adaptation): number {
  const { done, length, settled } = state;
  const windows = windowsOf(state);
  if (settled || done >= windows[2] * length) return MAX_DEPTH;
  return done < windows[0] * length ? 3 : done < windows[1] * length ? 4 : 5;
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
  const window = windowsOf(state).findLastIndex((share) => done === Math.floor(share * state.length));
  // In the first window each chain is still on its own way down from its start.
  if (state.sharing && (window > 0 || done === state.length)) state.sharing = 'waiting';
  else if (window >= 0) refit(state, metric);
}

/** Gives waiting chains what they have learnt between them. */
export function share(states: Adaptation[]): Adaptation[] {
  const positions = poolMoments(states.map((state) => state.positions));
  const gradients = poolMoments(states.map((state) => state.gradients));
  const logStep = mean(states.map((state) => state.logStep));
  return states.map((state) => ({ ...state, positions, gradients, logStep, sharing: 'ready' }));
}

/** Takes up what `share` gave. */
export function resume(state: Adaptation, metric: Metric): void {
  if (state.sharing !== 'ready') return;
  state.sharing = 'running';
  if (isWarmingUp(state)) refit(state, metric);
}

function refit(state: Adaptation, metric: Metric): void {
  estimateMetric(metric, state.positions, state.gradients);
  state.positions = emptyMoments(metric);
  state.gradients = emptyMoments(metric);
  const isEarly = !state.settled && state.done < state.length / 2;
  // The last window of a shared warm-up refines a metric that is about right, so the step size need not start afresh.
  state.age = state.sharing && !isEarly ? 10 : 0;
  if (isEarly) state.logStep = Math.max(state.logStep, Math.log(0.25));
}
