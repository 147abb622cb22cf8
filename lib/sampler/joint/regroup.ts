// Where a cluster's effect is an atom plus a normal part, the data fix the sum far better than the split. A move of the
// atoms alone is then held back by the normal parts. This one keeps every sum, so the likelihood does not enter:
// y_j = atom_j + s·u_j is a sample from a mixture of normals with SD s, whose labels and means have Gibbs steps.
import type { Random } from '../../math/random.js';
import type { Normal } from '../../model/design.js';
import type { Sticks } from './sticks.js';

export class Regrouping {
  private readonly chances: Float64Array;
  private readonly counts: Float64Array;
  private readonly totals: Float64Array;

  constructor(private readonly sticks: Sticks) {
    [this.chances, this.counts, this.totals] = [0, 1, 2].map(() => new Float64Array(sticks.atoms.length));
  }

  /** Redraws the labels and the atoms, and changes `spread`, each cluster's s·u_j, to keep its sum. */
  run(random: Random, labels: Int32Array, spread: Float64Array, sd: number, prior: Normal): void {
    const { atoms } = this.sticks;
    const { counts, totals } = this;
    counts.fill(0);
    totals.fill(0);
    for (let j = 0; j < labels.length; j++) {
      spread[j] += atoms[labels[j]];
      labels[j] = this.drawLabel(random, spread[j], sd);
      counts[labels[j]]++;
      totals[labels[j]] += spread[j];
    }
    for (let k = 0; k < atoms.length; k++) {
      const precision = 1 / prior.sd ** 2 + counts[k] / sd ** 2;
      const mean = (prior.mean / prior.sd ** 2 + totals[k] / sd ** 2) / precision;
      atoms[k] = mean + random.normal() / Math.sqrt(precision);
    }
    for (let j = 0; j < labels.length; j++) spread[j] -= atoms[labels[j]];
  }

  private drawLabel(random: Random, sum: number, sd: number): number {
    const { atoms, weights } = this.sticks;
    const { chances } = this;
    let nearest = Infinity;
    for (let k = 0; k < atoms.length; k++) {
      chances[k] = ((sum - atoms[k]) / sd) ** 2 / 2;
      nearest = Math.min(nearest, chances[k]);
    }
    for (let k = 0; k < atoms.length; k++) chances[k] = weights[k] * Math.exp(nearest - chances[k]);
    return random.categorical(chances);
  }
}
