import type { Random } from '../../math/random.js';
import type { Design } from '../../model/design.js';
import { totalsOf } from '../../model/totals.js';
import type { AtomLikelihood, AtomMixture } from './atom-likelihood.js';
import { accepts, wander } from '../metropolis.js';
import { Sticks } from './sticks.js';
import { Sweeps } from './sweeps.js';

/**
 * A reversible walk over the prior of the cluster effects, and ξ₂, with the labels summed out.
 * Without labels to hold it, an atom can move, fill or empty in one step.
 */
export class AtomWalk {
  readonly sticks: Sticks;
  readonly mixture: AtomMixture;
  /** Where the atoms' prior is centred. */
  priorMean = 0;
  private readonly before: Float64Array;
  /** A rough precision of an atom that all clusters share. */
  private readonly information: number;
  private readonly sweeps: Sweeps;

  constructor(
    private readonly design: Design,
    count: number,
  ) {
    const { atoms, weights, state, extras } = (this.sticks = new Sticks(count, 4));
    const [xi2, offset, spread, deathSd] = [0, 1, 2, 3].map((k) => extras.subarray(k, k + 1));
    this.mixture = { atoms, weights, xi2, offset, spread, deathSd };
    this.before = new Float64Array(state.length);
    const { events, deaths } = totalsOf(design.subjects);
    this.information = Math.min(events, design.subjects.length) + deaths;
    this.sweeps = new Sweeps(design, this.mixture);
  }

  run(random: Random, likelihood: AtomLikelihood): void {
    const { sticks, mixture, before } = this;
    let current = likelihood.mix(mixture) + this.logPrior();
    for (let i = 0; i < likelihood.proposals; i++) {
      const isSweep = random.uniform() < likelihood.sweepingShare;
      if (!isSweep && random.uniform() < 0.35) {
        sticks.shuffle(random, before);
        continue;
      }
      before.set(sticks.state);
      const logRatio = isSweep ? this.sweeps.propose(random) : this.propose(random);
      const proposed = likelihood.mix(mixture) + this.logPrior();
      if (accepts(random, proposed - current + logRatio)) current = proposed;
      else sticks.state.set(before);
    }
  }

  /** Of all but the sticks, whose proposals count their own. */
  logPrior(): number {
    const { atoms, xi2, spread, deathSd } = this.mixture;
    const { association, clusterAtomSd, clusterSpreadSd, clusterDeathSd } = this.design.priors;
    let squares = ((xi2[0] - association.mean) / association.sd) ** 2;
    if (spread[0] > 0) squares += (spread[0] / clusterSpreadSd) ** 2;
    if (deathSd[0] > 0) squares += (deathSd[0] / clusterDeathSd) ** 2;
    for (let k = 0; k < atoms.length; k++) squares += ((atoms[k] - this.priorMean) / clusterAtomSd) ** 2;
    return -squares / 2;
  }

  private propose(random: Random): number {
    const { sticks } = this;
    const kind = random.uniform();
    if (kind < 0.3) {
      const k = sticks.pickAtom(random);
      const sd = 1 / Math.sqrt(1 / this.design.priors.clusterAtomSd ** 2 + this.information * sticks.weights[k]);
      sticks.atoms[k] += wander(random, 1.5 * sd, 4 * sd);
      return 0;
    }
    const stick = sticks.pickStick(random);
    if (kind < 0.5) return this.proposePair(stick, random);
    if (kind < 0.68) return sticks.proposeStick(stick, wander(random, 0.2, 2));
    if (kind < 0.86) return sticks.proposeTransfer(stick, wander(random, 0.3, 4));
    sticks.redrawFrom(stick + random.integer(2), random);
    return 0;
  }

  /** Moves weight between two neighbours, and changes their distance, about their weighted mean. */
  private proposePair(k: number, random: Random): number {
    const { atoms, weights } = this.sticks;
    const shareBefore = weights[k] / (weights[k] + weights[k + 1]);
    const distance = atoms[k] - atoms[k + 1];
    const centre = atoms[k + 1] + shareBefore * distance;
    const logRatio = this.sticks.proposeTransfer(k, wander(random, 0.3, 3));
    const share = weights[k] / (weights[k] + weights[k + 1]);
    // The first factor keeps the pair's variance.
    const stretch =
      Math.sqrt((shareBefore * (1 - shareBefore)) / (share * (1 - share))) * Math.exp(wander(random, 0.05, 0.8));
    atoms[k] = centre + (1 - share) * distance * stretch;
    atoms[k + 1] = centre - share * distance * stretch;
    return logRatio + Math.log(stretch);
  }
}
