// After a walk on the sketch, the clusters need effects that suit their new prior. Fresh draws would all carry the
// sketch's error, which grows with their number. So each keeps its quantile of its sketched posterior, and moves little.
import type { ClusterEffects } from '../../likelihood/fast.js';
import type { Random } from '../../math/random.js';
import { normalBelow } from '../../math/special.js';
import type { AtomMixture } from './atom-likelihood.js';
import type { ClusterPosterior, Sketch } from './sketch.js';

/** About so many clusters get a fresh quantile all the same. */
const REFRESHED = 3;
/** Atoms with less chance are left out of a quantile, and no quantile is further out. */
const NEGLIGIBLE = 1e-11;
/** In SDs: beyond the reach of such a quantile. */
const REACH = 7.5;

export class Transport {
  private readonly posterior: ClusterPosterior;
  /** Set by `below`. */
  private density = 0;
  /** For each cluster, as `lift` found them: the quantile of e, and the standard score of ν. */
  private readonly quantiles: Float64Array;
  private readonly scores: Float64Array;

  constructor(
    private readonly sketch: Sketch,
    private readonly mixture: AtomMixture,
    clusters: number,
  ) {
    const [chances, means, skews] = [0, 1, 2].map(() => mixture.atoms.slice());
    this.posterior = { chances, means, skews, sd: 0, timeIntercept: 0, timeSlope: 0, timeSd: 0, logMass: 0 };
    [this.quantiles, this.scores] = [new Float64Array(clusters), new Float64Array(clusters)];
  }

  /**
   * Notes where the effects lie under the present mixture. Returns their log weight: the prior of the effects over their
   * density under the sketch, and over the sketched likelihood of the mixture that the walk has already counted.
   */
  lift(random: Random, { rates, times }: ClusterEffects, labels: Int32Array): number {
    const { posterior, mixture, quantiles, scores } = this;
    let logWeight = -this.sketch.mix(mixture);
    for (let j = 0; j < rates.length; j++) {
      this.sketch.condition(j, mixture, posterior);
      // No move could come back to an atom that has no chance.
      logWeight +=
        posterior.chances[labels[j]] > NEGLIGIBLE ? this.logWeight(j, rates[j], times[j], labels[j]) : Infinity;
      const isKept = posterior.sd > 0 && random.uniform() * rates.length > REFRESHED;
      quantiles[j] = isKept ? Math.max(NEGLIGIBLE, Math.min(1 - 1e-9, this.below(rates[j]))) : random.uniform();
      scores[j] = posterior.timeSd > 0 ? (times[j] - this.meanTime(rates[j])) / posterior.timeSd : 0;
    }
    return logWeight;
  }

  /** Puts them in the same places under the mixture as it is now, and draws their labels. Returns as `lift` does. */
  land(random: Random, { rates, times }: ClusterEffects, labels: Int32Array): number {
    const { posterior, mixture } = this;
    const { chances, means } = posterior;
    let logWeight = -this.sketch.mix(mixture);
    for (let j = 0; j < rates.length; j++) {
      this.sketch.condition(j, mixture, posterior);
      if (posterior.sd > 0) {
        rates[j] = this.quantile(this.quantiles[j], rates[j]);
        for (let k = 0; k < chances.length; k++)
          if (chances[k] > 0) chances[k] *= Math.exp(-(((rates[j] - means[k]) / posterior.sd) ** 2) / 2);
        labels[j] = random.categorical(chances);
      } else rates[j] = means[(labels[j] = random.categorical(chances))];
      times[j] = this.meanTime(rates[j]) + posterior.timeSd * this.scores[j];
      logWeight += this.logWeight(j, rates[j], times[j], labels[j]);
    }
    return logWeight;
  }

  private logWeight(j: number, rate: number, time: number, label: number): number {
    return this.posterior.logMass - this.posterior.skews[label] - this.sketch.parabola(j, rate, time);
  }

  private meanTime(rate: number): number {
    return this.posterior.timeIntercept + this.posterior.timeSlope * rate;
  }

  private below(rate: number): number {
    const { chances, means, sd } = this.posterior;
    let total = 0;
    let density = 0;
    for (let k = 0; k < chances.length; k++) {
      if (chances[k] < NEGLIGIBLE) continue;
      const z = (rate - means[k]) / sd;
      if (z > REACH) total += chances[k];
      else if (z > -REACH) {
        const bell = Math.exp((-z * z) / 2);
        total += chances[k] * normalBelow(z, bell);
        density += chances[k] * bell;
      }
    }
    this.density = density / (sd * Math.sqrt(2 * Math.PI));
    return total;
  }

  /** Newton's method, within a bracket. */
  private quantile(chance: number, guess: number): number {
    const { chances, means, sd } = this.posterior;
    let low = Infinity;
    let high = -Infinity;
    for (let k = 0; k < chances.length; k++) {
      if (chances[k] < NEGLIGIBLE) continue;
      low = Math.min(low, means[k] - REACH * sd);
      high = Math.max(high, means[k] + REACH * sd);
    }
    let rate = Math.max(low, Math.min(high, guess));
    for (let iteration = 0; iteration < 100; iteration++) {
      const excess = this.below(rate) - chance;
      if (excess > 0) high = rate;
      else low = rate;
      const next = rate - excess / this.density;
      // The error after a step is about its square.
      if (Math.abs(next - rate) < 1e-3 * sd) return next;
      rate = next > low && next < high ? next : (low + high) / 2;
    }
    return rate;
  }
}
