// Given the frailties, a cluster's log likelihood is close to that of two Poisson counts, its events and its deaths.
// A sketch of that form takes eight passes over the participants to fit, and after that an atom costs none, so the
// walk over atoms can be many times longer. A Metropolis step against the exact likelihood then corrects it.
import type { PackedTrial } from '../../likelihood/packing.js';
import type { AtomLikelihood, AtomMixture } from './atom-likelihood.js';
import type { ClusterLikelihood } from './cluster-likelihood.js';

/** The sketch matches the likelihood at these steps from its centre, in the log rate and in log survival time. */
const STEP = 0.25;
const STENCIL = [
  [0, 0],
  [-1, 0],
  [1, 0],
  [2, 0],
  [0, -1],
  [0, 1],
  [0, -2],
  [1, -1],
];

/** e^(cx) − 1 − cx, scaled so that its second difference at 0 is 1. */
function bend(x: number, growth: number): number {
  return (Math.exp(Math.min(30, growth * x)) - 1 - growth * x) / (2 * Math.cosh(growth) - 2);
}

/** c, from the ratio of two neighbouring second differences; kept to what a Poisson count could give. */
const growthOf = (ratio: number): number => (ratio > 1.01 ? Math.min(3, Math.log(ratio)) : 0.01);

export class Sketch implements AtomLikelihood {
  readonly proposals = 240;
  readonly sweepingShare = 0.15;
  private readonly values: Float64Array[];
  private readonly totals = new Float64Array(STENCIL.length);
  private readonly effects: Float64Array;
  /** The terms of every atom last mixed. The kernel gets only those with some weight. */
  private readonly atomTerms: Float32Array;
  private rateCentre = 0;
  private timeCentre = 0;
  private rateGrowth = 0;
  private timeGrowth = 0;

  constructor(
    private readonly likelihood: ClusterLikelihood,
    private readonly packed: PackedTrial,
    clusters: number,
    atoms: number,
  ) {
    this.values = STENCIL.map(() => new Float64Array(clusters));
    this.effects = new Float64Array(clusters);
    this.atomTerms = new Float32Array(atoms * packed.at.SKETCH_TERMS);
  }

  fit(rateCentre: number, timeCentre: number): void {
    const { values, totals, effects } = this;
    for (let i = 0; i < STENCIL.length; i++) {
      effects.fill(rateCentre + STEP * STENCIL[i][0]);
      totals[i] = this.likelihood.evaluate(effects, 0, timeCentre + STEP * STENCIL[i][1], values[i]);
    }
    this.rateCentre = rateCentre;
    this.timeCentre = timeCentre;
    this.rateGrowth = growthOf((totals[3] - 2 * totals[2] + totals[0]) / (totals[2] - 2 * totals[0] + totals[1]));
    this.timeGrowth = -growthOf((totals[6] - 2 * totals[4] + totals[0]) / (totals[4] - 2 * totals[0] + totals[5]));
    const [rateBend, timeBend] = [bend(1, this.rateGrowth), bend(1, this.timeGrowth)];
    for (let j = 0; j < effects.length; j++) {
      const centre = values[0][j];
      const rateCurve = values[1][j] + values[2][j] - 2 * centre;
      const timeCurve = values[4][j] + values[5][j] - 2 * centre;
      const at = this.place(j);
      this.packed.sketches[at] = values[2][j] - centre - rateCurve * rateBend;
      this.packed.sketches[at + 4] = rateCurve;
      this.packed.sketches[at + 8] = values[5][j] - centre - timeCurve * timeBend;
      this.packed.sketches[at + 12] = timeCurve;
      this.packed.sketches[at + 16] = values[2][j] + values[4][j] - values[7][j] - centre;
    }
  }

  mix({ atoms, weights, xi2, offset }: AtomMixture): number {
    const { run, sketches, sketchAtoms } = this.packed;
    const { atomTerms } = this;
    let count = 0;
    for (let k = 0, at = 0; k < atoms.length; k++, at += 5) {
      if (weights[k] < 1e-9) {
        atomTerms[at] = NaN;
        continue;
      }
      const rate = (atoms[k] - this.rateCentre) / STEP;
      const time = (offset[0] + xi2[0] * atoms[k] - this.timeCentre) / STEP;
      atomTerms[at] = rate;
      atomTerms[at + 1] = bend(rate, this.rateGrowth);
      atomTerms[at + 2] = time;
      atomTerms[at + 3] = bend(time, this.timeGrowth);
      atomTerms[at + 4] = rate * time;
      sketchAtoms[count++] = Math.log(weights[k]);
      for (let term = 0; term < 5; term++) sketchAtoms[count++] = atomTerms[at + term];
    }
    return run.mixSketches(sketches.byteOffset, sketches.byteOffset + sketches.byteLength, count / 6);
  }

  single(cluster: number, atom: number): number {
    let total = 0;
    const at = this.place(cluster);
    for (let term = 0; term < 5; term++) total += this.packed.sketches[at + 4 * term] * this.atomTerms[5 * atom + term];
    return Number.isNaN(total) ? -Infinity : total;
  }

  private place(cluster: number): number {
    return 20 * (cluster >> 2) + (cluster & 3);
  }
}
