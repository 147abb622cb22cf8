// From these participants to those from whom they were sampled: the Bayesian bootstrap (Rubin, 1981) over clusters.
import { checkChoice } from '../../base/checks.js';
import type { Random } from '../../math/random.js';
import { sum } from '../../math/statistics.js';
import type { Fitted } from '../fitted.js';

/** Whom an average is about. */
export interface OverOption {
  /**
   * `'participants'`, the default: these people, in these clusters. `'population'`: those from whom they were sampled,
   * which is what Kaplan–Meier estimates. Its intervals are wider, most of all for one arm's mean.
   */
  over?: 'participants' | 'population';
}

export const checkOver = ({ over = 'participants' }: OverOption): Required<OverOption>['over'] =>
  checkChoice('`over`', over, ['participants', 'population']);

/**
 * Dirichlet(a, …, a) weights give a mean of J values the variance Σ(x − x̄)² / (J·(Ja + 1)). The posterior of a normal
 * mean, a t on J − 1 degrees of freedom, has Σ(x − x̄)² / (J·(J − 3)). This `a` matches the two, and tends to 1.
 */
export const concentration = (units: number): number => Math.max(0.25, (units - 4) / units);

/** Weights for some of a fit's participants. The units are the trial's clusters or, without any, the participants. */
export class PopulationWeights {
  /** How many clusters the members are in; 0 in a trial without clusters. */
  readonly clusters: number;
  readonly #unitOf: number[];
  readonly #units: number;

  constructor({ participants }: Fitted, members: readonly number[]) {
    const clustered = new Set(participants.map(({ cluster }) => cluster)).size > 1;
    const labels = members.map((i) => (clustered ? participants[i].cluster : i));
    const indices = new Map([...new Set(labels)].map((label, unit) => [label, unit]));
    this.#unitOf = labels.map((label) => indices.get(label)!);
    this.#units = indices.size;
    this.clusters = clustered ? indices.size : 0;
  }

  /** One weight for each member, with mean 1. */
  draw(random: Random): Float64Array {
    const shape = concentration(this.#units);
    const ofUnit = Array.from({ length: this.#units }, () => random.gamma(shape));
    const weights = new Float64Array(this.#unitOf.length);
    for (let m = 0; m < weights.length; m++) weights[m] = ofUnit[this.#unitOf[m]];
    const factor = weights.length / sum(weights);
    for (let m = 0; m < weights.length; m++) weights[m] *= factor;
    return weights;
  }
}
