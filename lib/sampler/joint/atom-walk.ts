import type { Random } from '../../math/random.js';
import type { Design } from '../../model/design.js';
import { clusterParts } from '../../model/draw.js';
import { totalsOf } from '../../model/totals.js';
import type { AtomLikelihood, AtomMixture } from './atom-likelihood.js';
import { accepts, wander } from '../metropolis.js';
import { Sticks } from './sticks.js';

/** Lighter atoms stay out of a stretch. */
const HEAVY = 0.003;

/**
 * A reversible walk over the atoms and weights of the cluster effects, and ξ₂, with the labels summed out.
 * Without labels to hold it, an atom can move, fill or empty in one step.
 */
export class AtomWalk {
  readonly sticks: Sticks;
  readonly mixture: AtomMixture;
  /** Where the atoms' prior is centred. */
  priorMean = 0;
  private readonly before: Float64Array;
  private readonly chances: Float64Array;
  /** A rough precision of an atom that all clusters share. */
  private readonly information: number;
  /** Where effects have a normal part, ξ₂ acts on that too, which an atom's likelihood cannot follow. */
  private readonly movesXi2: boolean;

  constructor(
    private readonly design: Design,
    count: number,
  ) {
    const { atoms, weights, state, extras } = (this.sticks = new Sticks(count, 2));
    this.mixture = { atoms, weights, xi2: extras.subarray(0, 1), offset: extras.subarray(1) };
    this.before = new Float64Array(state.length);
    this.chances = new Float64Array(count);
    const { events, deaths } = totalsOf(design.subjects);
    this.movesXi2 = design.structure.terminal && !clusterParts(design).spread;
    this.information = Math.min(events, design.subjects.length) + deaths;
  }

  /** Walks, and then draws the labels. Returns the fall in the log likelihood from the old labels to the new. */
  run(random: Random, likelihood: AtomLikelihood, labels: Int32Array): number {
    const { sticks, mixture, before, chances } = this;
    let current = likelihood.mix(mixture) + this.logPrior();
    let fall = 0;
    for (let j = 0; j < labels.length; j++) fall += likelihood.single(j, labels[j]);
    for (let i = 0; i < likelihood.proposals; i++) {
      if (random.uniform() < 0.35) {
        sticks.shuffle(random, before);
        continue;
      }
      before.set(sticks.state);
      const logRatio = random.uniform() < likelihood.sweepingShare ? this.proposeSweep(random) : this.propose(random);
      const proposed = likelihood.mix(mixture) + this.logPrior();
      if (accepts(random, proposed - current + logRatio)) current = proposed;
      else sticks.state.set(before);
    }
    likelihood.mix(mixture);
    for (let j = 0; j < labels.length; j++) {
      let top = -Infinity;
      for (let k = 0; k < chances.length; k++) top = Math.max(top, (chances[k] = likelihood.single(j, k)));
      for (let k = 0; k < chances.length; k++) chances[k] = sticks.weights[k] * Math.exp(chances[k] - top);
      fall -= likelihood.single(j, (labels[j] = random.categorical(chances)));
    }
    return fall;
  }

  /** Of the atoms and ξ₂. The sticks' proposals count their own. */
  logPrior(): number {
    const { atoms, xi2 } = this.mixture;
    const { association, clusterAtomSd } = this.design.priors;
    let squares = ((xi2[0] - association.mean) / association.sd) ** 2;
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

  /** Stretches the heavy atoms about their mean, or changes ξ₂ with that mean as the pivot, or both at once. */
  private proposeSweep(random: Random): number {
    const { atoms, weights, xi2, offset } = this.mixture;
    let count = 0;
    let mass = 0;
    let centre = 0;
    for (let k = 0; k < atoms.length; k++) {
      if (weights[k] < HEAVY) continue;
      count++;
      mass += weights[k];
      centre += weights[k] * atoms[k];
    }
    centre /= mass;
    const kind = this.movesXi2 ? random.uniform() : 0;
    const step = kind < 0.7 ? wander(random, 0.2, 1) : 0;
    for (let k = 0; k < atoms.length; k++)
      if (weights[k] >= HEAVY) atoms[k] = centre + Math.exp(step) * (atoms[k] - centre);
    const before = xi2[0];
    if (kind >= 0.7) xi2[0] += this.design.priors.association.sd * wander(random, 0.2, 1.5);
    else if (kind >= 0.35) xi2[0] *= Math.exp(-step);
    offset[0] += (before - xi2[0]) * centre;
    return step * (count - (kind < 0.35 ? 1 : 2));
  }
}
