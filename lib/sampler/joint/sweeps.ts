// Proposals that change how much the clusters differ. With T the SD of their effects on events, the data tell T, ξ₂T and
// the SD of their effects on survival, √(ξ₂²T² + σ²). They say little of how the atoms and the spread s share T.
import type { Random } from '../../math/random.js';
import type { Design } from '../../model/design.js';
import { clusterParts } from '../../model/draw.js';
import { wander } from '../metropolis.js';
import type { AtomMixture } from './atom-likelihood.js';

/** Lighter atoms stay out of a stretch. */
const HEAVY = 0.003;

type Kind = 'stretch' | 'stretchAgainstXi2' | 'xi2' | 'deathSd' | 'shareOfDeaths' | 'shareOfSpread' | 'spread';

/** Each proposal changes the mixture, and returns the log of its Jacobian. */
export class Sweeps {
  private readonly kinds: Kind[] = ['stretch'];
  /** Of a step in a log or an angle. */
  private readonly unit: number;
  /** Set by `measure`: the number of heavy atoms, and their weighted mean and SD. */
  private count = 0;
  private centre = 0;
  private sd = 0;

  constructor(
    private readonly design: Design,
    private readonly mixture: AtomMixture,
  ) {
    const { spread, death } = clusterParts(design);
    if (design.structure.terminal) this.kinds.push('stretchAgainstXi2', 'xi2');
    if (death) this.kinds.push('deathSd', 'shareOfDeaths');
    if (spread) this.kinds.push('shareOfSpread', 'spread');
    this.unit = Math.min(0.25, 1 / Math.sqrt(design.clusters));
  }

  propose(random: Random): number {
    const { spread, deathSd, xi2 } = this.mixture;
    const step = this.unit * wander(random, 2, 10);
    this.measure();
    const total = Math.sqrt(this.sd ** 2 + spread[0] ** 2);
    switch (this.kinds[random.integer(this.kinds.length)]) {
      case 'stretch':
        return this.stretch(Math.exp(step)) + scale(spread, step);
      case 'stretchAgainstXi2': {
        const factor = (random.uniform() < 0.15 ? -1 : 1) * Math.exp(step);
        this.setXi2(xi2[0] / factor);
        return this.stretch(factor) + scale(spread, step) - step;
      }
      case 'xi2':
        this.setXi2(xi2[0] + this.design.priors.association.sd * step);
        return 0;
      case 'deathSd':
        return scale(deathSd, 1.5 * step);
      case 'spread':
        return scale(spread, 1.5 * step);
      case 'shareOfDeaths': {
        if (!(total > 0)) return 0;
        const shared = xi2[0] * total;
        this.setXi2((shared * Math.cos(step) - deathSd[0] * Math.sin(step)) / total);
        deathSd[0] = Math.abs(shared * Math.sin(step) + deathSd[0] * Math.cos(step));
        return 0;
      }
      case 'shareOfSpread': {
        if (this.count < 2) return 0;
        const factor = Math.abs(Math.cos(step) - (spread[0] / this.sd) * Math.sin(step));
        spread[0] = Math.abs(this.sd * Math.sin(step) + spread[0] * Math.cos(step));
        // A turn keeps the area in the atoms' SD and s, so their SD is one dimension that does not count.
        return this.stretch(factor) - Math.log(factor);
      }
    }
  }

  private measure(): void {
    const { atoms, weights } = this.mixture;
    let [count, mass, centre, squares] = [0, 0, 0, 0];
    for (let k = 0; k < atoms.length; k++) {
      if (weights[k] < HEAVY) continue;
      count++;
      mass += weights[k];
      centre += weights[k] * atoms[k];
    }
    centre /= mass;
    for (let k = 0; k < atoms.length; k++) if (weights[k] >= HEAVY) squares += weights[k] * (atoms[k] - centre) ** 2;
    this.count = count;
    this.centre = centre;
    this.sd = count > 1 ? Math.sqrt(squares / mass) : 0;
  }

  /** Of the heavy atoms, about their mean. */
  private stretch(factor: number): number {
    const { atoms, weights } = this.mixture;
    const { centre } = this;
    for (let k = 0; k < atoms.length; k++) if (weights[k] >= HEAVY) atoms[k] = centre + factor * (atoms[k] - centre);
    return (this.count - 1) * Math.log(Math.abs(factor));
  }

  /** With that mean as the pivot. */
  private setXi2(value: number): void {
    const { xi2, offset } = this.mixture;
    offset[0] += (xi2[0] - value) * this.centre;
    xi2[0] = value;
  }
}

/** An SD that the model lacks is 0, and stays so. */
function scale(sd: Float64Array, step: number): number {
  sd[0] *= Math.exp(step);
  return sd[0] > 0 ? step : 0;
}
