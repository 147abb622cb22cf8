// What the exact likelihood says of each cluster's log rate e and log survival time t, from its slopes at two points.
// Those points must not depend on the effects that the answer is used to move, so warm-up learns where to lay them.
import type { ClusterEffects, FastLikelihood } from '../../likelihood/fast.js';
import { sum } from '../../math/statistics.js';
import type { Draw } from '../../model/draw.js';

/** A number that goes with e, and one that goes with t. */
export interface Levels {
  rate: number;
  time: number;
}

/** The weights of the newest values in what warm-up learns, and every how many iterations it probes the likelihood's form. */
const LEARNING = { centre: 0.1, form: 0.4, every: 8 };
/** The least distance over which a curvature is measured. */
const LEAST_REACH = 0.01;
/** Single precision cannot follow a growth nearer 0. */
const LEAST_GROWTH = 0.1;

export const clusterEffects = (count: number): ClusterEffects => ({
  rates: new Float64Array(count),
  times: new Float64Array(count),
});

export class Probes {
  /** All that warm-up learns: how many iterations it has seen, and then the next four fields. */
  readonly learnt: Float64Array;
  /** The mean square by which e, and t, stray from the usual. */
  private readonly strays: Float64Array;
  private readonly growths: Float64Array;
  /** Where each cluster's effects usually are, with the levels of λ and α₀. */
  private readonly usual: ClusterEffects;
  private readonly usualAcross: Float64Array;

  /** Set by `measure`: the usual effects without those levels; and the mean slopes and curvatures about them. */
  readonly centre: ClusterEffects;
  readonly slopes: ClusterEffects;
  readonly curvatures: ClusterEffects;
  readonly across: Float64Array;
  /** Set by `measure`: how far to each side the probes lay, and how fast the log of a curvature grows. */
  readonly reach: Levels = { rate: 0, time: 0 };
  readonly growth: Levels = { rate: 0, time: 0 };

  private readonly point: ClusterEffects;
  private readonly found: ClusterEffects[];

  constructor(private readonly fast: FastLikelihood) {
    const { clusters } = fast.design;
    const learnt = (this.learnt = new Float64Array(5 + 3 * clusters));
    [this.strays, this.growths] = [learnt.subarray(1, 3), learnt.subarray(3, 5)];
    const [rates, times, across] = [0, 1, 2].map((k) => learnt.subarray(5 + k * clusters, 5 + (k + 1) * clusters));
    [this.usual, this.usualAcross] = [{ rates, times }, across];
    this.across = new Float64Array(clusters);
    const fresh = Array.from({ length: 7 }, () => clusterEffects(clusters));
    [this.centre, this.slopes, this.curvatures, this.point, ...this.found] = fresh;
  }

  /** At the other parameters of `draw`. While `learning`, the centre follows the `present` effects. */
  measure(draw: Draw, scale: number, levels: Levels, present: ClusterEffects, learning: boolean): void {
    const { usual, usualAcross, centre, slopes, curvatures, across, reach } = this;
    const [one, other] = this.found;
    const seen = this.learnt[0];
    if (learning || seen === 0) this.follow(levels, present);
    for (let j = 0; j < across.length; j++) {
      centre.rates[j] = usual.rates[j] - levels.rate;
      centre.times[j] = usual.times[j] - levels.time;
    }
    reach.rate = LEAST_REACH + Math.sqrt(this.strays[0]);
    reach.time = LEAST_REACH / scale + Math.sqrt(this.strays[1]);
    this.probe(draw, scale, 1, -1, one);
    this.probe(draw, scale, -1, 1, other);
    if (learning && (seen + 1) % LEARNING.every === 0) this.learnForm(draw, scale);
    this.growth.rate = Math.max(LEAST_GROWTH, this.growths[0]);
    this.growth.time = Math.min(-LEAST_GROWTH, this.growths[1]);
    for (let j = 0; j < across.length; j++) {
      slopes.rates[j] = (one.rates[j] + other.rates[j]) / 2;
      slopes.times[j] = (one.times[j] + other.times[j]) / 2;
      // No parabola with these curvatures may open upwards.
      curvatures.rates[j] = Math.max(0, (other.rates[j] - slopes.rates[j] + usualAcross[j] * reach.time) / reach.rate);
      curvatures.times[j] = Math.max(0, (one.times[j] - slopes.times[j] + usualAcross[j] * reach.rate) / reach.time);
      const bound = 0.99 * Math.sqrt(curvatures.rates[j] * curvatures.times[j]);
      across[j] = Math.max(-bound, Math.min(bound, usualAcross[j]));
    }
  }

  private follow(levels: Levels, present: ClusterEffects): void {
    const { usual, strays } = this;
    const weight = this.learnt[0]++ === 0 ? 1 : LEARNING.centre;
    const pull = (values: Float64Array, level: number, effects: Float64Array): number => {
      let squares = 0;
      for (let j = 0; j < values.length; j++) {
        const stray = level + effects[j] - values[j];
        values[j] += weight * stray;
        squares += stray * stray;
      }
      return weight === 1 ? 0 : squares / values.length;
    };
    strays[0] += weight * (pull(usual.rates, levels.rate, present.rates) - strays[0]);
    strays[1] += weight * (pull(usual.times, levels.time, present.times) - strays[1]);
  }

  /** The slopes at so many reaches from the centre. */
  private probe(draw: Draw, scale: number, inRate: number, inTime: number, slopes: ClusterEffects): void {
    const { point, centre, reach } = this;
    for (let j = 0; j < point.rates.length; j++) {
      point.rates[j] = centre.rates[j] + inRate * reach.rate;
      point.times[j] = centre.times[j] + inTime * reach.time;
    }
    this.fast.clusterSlopes(draw, scale, point, slopes);
  }

  /** Two more probes give what changes little from one iteration to the next. */
  private learnForm(draw: Draw, scale: number): void {
    const { usualAcross, growths, reach } = this;
    const [one, other, spare] = this.found;
    this.probe(draw, scale, 1, 1, spare);
    for (let j = 0; j < usualAcross.length; j++) {
      const across = (one.rates[j] - spare.rates[j]) / (2 * reach.time);
      if (Number.isFinite(across)) usualAcross[j] += LEARNING.form * (across - usualAcross[j]);
    }
    this.probe(draw, scale, 0, 0, spare);
    const learn = (k: number, distance: number, above: Float64Array, at: Float64Array, below: Float64Array): void => {
      const logRatio = Math.log((sum(at) - sum(above)) / (sum(below) - sum(at)));
      if (Math.abs(logRatio) < 1) growths[k] += LEARNING.form * (logRatio / distance - growths[k]);
    };
    learn(0, reach.rate, one.rates, spare.rates, other.rates);
    learn(1, reach.time, other.times, spare.times, one.times);
  }
}
