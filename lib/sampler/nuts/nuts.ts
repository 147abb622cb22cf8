// The No-U-Turn sampler (Hoffman and Gelman, 2014), with multinomial selection (Betancourt, 2017).
// Momenta are standard normal and the metric maps them to velocities. Nothing is allocated in a transition.
import type { Random } from '../../math/random.js';
import { log1pExp, logAddExp } from '../../math/special.js';
import { accepts } from '../metropolis.js';
import type { Metric } from './metric.js';

export interface Density {
  logDensity(position: Float64Array, gradient: Float64Array): number;
}

/** What the last transition did. */
export interface Transition {
  /** At the point it chose. */
  logDensity: number;
  acceptance: number;
  gradients: number;
  diverged: boolean;
}

export const MAX_DEPTH = 10;
const DIVERGENT_ENERGY = 1000;

/** One end of the trajectory. */
class Edge {
  readonly position: Float64Array;
  readonly momentum: Float64Array;
  readonly force: Float64Array;

  constructor(dimension: number) {
    [this.position, this.momentum, this.force] = [0, 1, 2].map(() => new Float64Array(dimension));
  }
}

/** A stretch of the trajectory, in the order in which it was built, with the point chosen from it. */
class Stretch {
  readonly first: Float64Array;
  readonly last: Float64Array;
  readonly momentumSum: Float64Array;
  readonly chosen: Float64Array;
  logDensity = 0;
  logWeight = 0;

  constructor(dimension: number) {
    [this.first, this.last, this.momentumSum, this.chosen] = [0, 1, 2, 3].map(() => new Float64Array(dimension));
  }

  start(edge: Edge, logDensity: number, logWeight: number): void {
    this.first.set(edge.momentum);
    this.last.set(edge.momentum);
    this.momentumSum.set(edge.momentum);
    this.chosen.set(edge.position);
    this.logDensity = logDensity;
    this.logWeight = logWeight;
  }

  /** Appends `next`, and says whether there is no U-turn: neither over the whole, nor just across the join. */
  append(next: Stretch, chooseNext: boolean): boolean {
    const { first, last, momentumSum } = this;
    let wholeStart = 0;
    let wholeEnd = 0;
    let earlyStart = 0;
    let earlyEnd = 0;
    let lateStart = 0;
    let lateEnd = 0;
    for (let i = 0; i < first.length; i++) {
      const early = momentumSum[i] + next.first[i];
      const late = last[i] + next.momentumSum[i];
      const whole = (momentumSum[i] += next.momentumSum[i]);
      wholeStart += whole * first[i];
      wholeEnd += whole * next.last[i];
      earlyStart += early * first[i];
      earlyEnd += early * next.first[i];
      lateStart += late * last[i];
      lateEnd += late * next.last[i];
      last[i] = next.last[i];
    }
    if (chooseNext) {
      this.chosen.set(next.chosen);
      this.logDensity = next.logDensity;
    }
    this.logWeight = logAddExp(this.logWeight, next.logWeight);
    return wholeStart > 0 && wholeEnd > 0 && earlyStart > 0 && earlyEnd > 0 && lateStart > 0 && lateEnd > 0;
  }
}

export class Nuts {
  readonly last: Transition = { logDensity: 0, acceptance: 0, gradients: 0, diverged: false };
  private readonly edges: Edge[];
  private readonly whole: Stretch;
  /** One spare stretch for each depth of the recursion. */
  private readonly stretches: Stretch[];
  private readonly gradient: Float64Array;
  private startEnergy = 0;

  constructor(
    private readonly density: Density,
    private readonly metric: Metric,
    private readonly random: Random,
  ) {
    const dimension = metric.diagonal.length;
    this.edges = [new Edge(dimension), new Edge(dimension)];
    this.whole = new Stretch(dimension);
    this.stretches = Array.from({ length: MAX_DEPTH + 1 }, () => new Stretch(dimension));
    this.gradient = new Float64Array(dimension);
  }

  /** Moves `position`, given the log density and gradient there. */
  step(position: Float64Array, logDensity: number, gradient: Float64Array, size: number, maxDepth: number): Transition {
    const { edges, whole, random, last } = this;
    this.startEnergy = -logDensity;
    for (let i = 0; i < position.length; i++) {
      const momentum = (edges[0].momentum[i] = edges[1].momentum[i] = random.normal());
      this.startEnergy += (momentum * momentum) / 2;
    }
    this.metric.pull(position, gradient, edges[0].force);
    edges[1].force.set(edges[0].force);
    edges[0].position.set(position);
    edges[1].position.set(position);
    whole.start(edges[0], logDensity, 0);
    last.acceptance = last.gradients = 0;
    last.diverged = false;
    for (let depth = 0; depth < maxDepth; depth++) {
      const side = random.integer(2);
      const next = this.stretches[depth];
      whole.first.set(edges[1 - side].momentum);
      whole.last.set(edges[side].momentum);
      if (!this.build(next, depth, edges[side], side ? size : -size)) break;
      if (!whole.append(next, accepts(random, next.logWeight - whole.logWeight))) break;
    }
    position.set(whole.chosen);
    last.logDensity = whole.logDensity;
    last.acceptance /= last.gradients;
    return last;
  }

  /** Builds 2^depth points on from `edge`. False when they diverge or turn back. */
  private build(into: Stretch, depth: number, edge: Edge, step: number): boolean {
    if (depth === 0) return this.leapfrog(into, edge, step);
    const next = this.stretches[depth - 1];
    if (!this.build(into, depth - 1, edge, step) || !this.build(next, depth - 1, edge, step)) return false;
    const logShareOfNext = -log1pExp(into.logWeight - next.logWeight);
    return into.append(next, accepts(this.random, logShareOfNext));
  }

  private leapfrog(into: Stretch, edge: Edge, step: number): boolean {
    const { position, momentum, force } = edge;
    for (let i = 0; i < momentum.length; i++) momentum[i] += (step / 2) * force[i];
    this.metric.drift(position, momentum, step);
    const logDensity = this.density.logDensity(position, this.gradient);
    this.metric.pull(position, this.gradient, force);
    let logWeight = this.startEnergy + logDensity;
    for (let i = 0; i < momentum.length; i++) {
      momentum[i] += (step / 2) * force[i];
      logWeight -= (momentum[i] * momentum[i]) / 2;
    }
    this.last.gradients++;
    if (!(logWeight > -DIVERGENT_ENERGY && logWeight < Infinity)) {
      this.last.diverged = true;
      return false;
    }
    this.last.acceptance += Math.exp(Math.min(0, logWeight));
    into.start(edge, logDensity, logWeight);
    return true;
  }
}
