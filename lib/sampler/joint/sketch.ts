// A sketch of each cluster's log likelihood, with the frailties integrated out: a parabola in its log rate e and its log
// survival time t, skewed in each as a Poisson count's is. Under the parabola the clusters' normal parts integrate in
// closed form, and the skews are averaged over them. So a walk over their prior needs no pass over the participants.
import type { ClusterEffects } from '../../likelihood/fast.js';
import type { PackedTrial } from '../../likelihood/packing.js';
import type { Design } from '../../model/design.js';
import type { AtomLikelihood, AtomMixture } from './atom-likelihood.js';
import { clusterEffects, type Probes } from './probes.js';

/** One cluster's posterior under the sketch: e is a mixture of normals with one SD, and t given e is normal. */
export interface ClusterPosterior {
  chances: Float64Array;
  means: Float64Array;
  /** What the skews add to the log of each atom's chance. */
  skews: Float64Array;
  sd: number;
  timeIntercept: number;
  timeSlope: number;
  timeSd: number;
  /** The cluster's part of what `mix` gives, in double precision. */
  logMass: number;
}

/** What a parabola of curvature 1 lacks, where the true curvature grows exponentially and was probed to each side. */
class Skew {
  private growth = 0;
  private slope = 0;
  private height = 0;

  set(growth: number, reach: number): number[] {
    this.growth = growth;
    this.slope = reach / Math.tanh(growth * reach);
    this.height = reach / (growth * Math.sinh(growth * reach));
    return [growth, this.slope, this.height];
  }

  /** Over a normal distance from the centre. */
  average(mean: number, variance: number): number {
    const rise = Math.exp(Math.min(80, this.growth * (mean + (this.growth * variance) / 2))) - 1;
    return mean * (mean / 2 + this.slope) + variance / 2 - this.height * rise;
  }
}

export class Sketch implements AtomLikelihood {
  readonly proposals: number;
  readonly sweepingShare = 0.55;
  /** Lighter atoms have no chance. */
  private readonly light: number;
  /** The parabola's slopes at e = t = 0. */
  private readonly slopes: ClusterEffects;
  private readonly rateSkew = new Skew();
  private readonly timeSkew = new Skew();

  constructor(
    { clusters, subjects }: Design,
    private readonly probes: Probes,
    private readonly packed: PackedTrial,
  ) {
    // The walk costs in proportion to the clusters, and the rest of an iteration to the participants.
    this.proposals = Math.round(Math.min(200, 40 + (2 * subjects.length) / clusters));
    this.light = 1e-3 / clusters;
    this.slopes = clusterEffects(clusters);
  }

  /** To what the probes last measured. */
  fit(): void {
    const { centre, curvatures, across, growth, reach, slopes: measured } = this.probes;
    const { sketches, sketchSkews, at } = this.packed;
    const { slopes } = this;
    for (let j = 0; j < across.length; j++) {
      slopes.rates[j] = measured.rates[j] + curvatures.rates[j] * centre.rates[j] + across[j] * centre.times[j];
      slopes.times[j] = measured.times[j] + across[j] * centre.rates[j] + curvatures.times[j] * centre.times[j];
    }
    const terms = [slopes.rates, slopes.times, curvatures.rates, across, curvatures.times, centre.rates, centre.times];
    terms.forEach((values, term) => {
      for (let j = 0; j < values.length; j++) sketches[4 * (at.SKETCH_TERMS * (j >> 2) + term) + (j & 3)] = values[j];
    });
    sketchSkews.set([...this.rateSkew.set(growth.rate, reach.rate), ...this.timeSkew.set(growth.time, reach.time)]);
  }

  mix({ atoms, weights, xi2, offset, spread, deathSd }: AtomMixture): number {
    const { run, sketches, sketchAtoms } = this.packed;
    let count = 0;
    for (let k = 0; k < atoms.length; k++) {
      if (weights[k] < this.light) continue;
      sketchAtoms[2 * count] = weights[k];
      sketchAtoms[2 * count++ + 1] = atoms[k];
    }
    const from = sketches.byteOffset;
    return run.mixSketches(from, from + sketches.byteLength, count, xi2[0], offset[0], spread[0], deathSd[0]);
  }

  /** A cluster's parabola, at these effects. */
  parabola(j: number, rate: number, time: number): number {
    const { curvatures, across } = this.probes;
    const inRate = this.slopes.rates[j] - (curvatures.rates[j] * rate) / 2 - across[j] * time;
    return rate * inRate + time * (this.slopes.times[j] - (curvatures.times[j] * time) / 2);
  }

  /** With t = offset + ξ₂e + ν, it integrates over ν, which leaves a parabola in e, and then over e about each atom. */
  condition(j: number, { atoms, weights, xi2, offset, spread, deathSd }: AtomMixture, into: ClusterPosterior): void {
    const { slopes, light } = this;
    const { curvatures, across, centre } = this.probes;
    const { chances, means, skews } = into;
    const timeSlope = slopes.times[j] - offset[0] * curvatures.times[j];
    const coupling = across[j] + xi2[0] * curvatures.times[j];
    const deathGain = 1 + deathSd[0] ** 2 * curvatures.times[j];
    const give = deathSd[0] ** 2 / deathGain;
    const net = xi2[0] - give * coupling;
    const slope = slopes.rates[j] - offset[0] * across[j] + timeSlope * net;
    const curvature = curvatures.rates[j] + xi2[0] * across[j] + coupling * net;
    const gain = 1 + spread[0] ** 2 * curvature;
    const variance = spread[0] ** 2 / gain;
    into.sd = Math.sqrt(variance);
    into.timeIntercept = offset[0] + give * timeSlope;
    into.timeSlope = net;
    into.timeSd = Math.sqrt(give);

    let top = -Infinity;
    for (let k = 0; k < atoms.length; k++) {
      if (weights[k] < light) continue;
      means[k] = atoms[k] / gain + variance * slope;
      const time = into.timeIntercept + net * means[k];
      skews[k] =
        curvatures.rates[j] * this.rateSkew.average(means[k] - centre.rates[j], variance) +
        curvatures.times[j] * this.timeSkew.average(time - centre.times[j], net * net * variance + give);
      chances[k] = (atoms[k] * (slope - (curvature * atoms[k]) / 2)) / gain + skews[k];
      top = Math.max(top, chances[k]);
    }
    let mass = 0;
    for (let k = 0; k < atoms.length; k++)
      mass += chances[k] = weights[k] < light ? 0 : weights[k] * Math.exp(chances[k] - top);
    for (let k = 0; k < atoms.length; k++) chances[k] /= mass;
    const twice = offset[0] * (slopes.times[j] + timeSlope) + give * timeSlope ** 2 + variance * slope ** 2;
    into.logMass = twice / 2 + top + Math.log(mass / Math.sqrt(deathGain * gain));
  }
}
