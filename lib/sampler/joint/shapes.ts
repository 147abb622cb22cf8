import type { FastLikelihood } from '../../likelihood/fast.js';
import type { Random } from '../../math/random.js';
import { shapeFamily, type ShapeFamily } from './shape-families.js';
import { chooseAnchors, residualQuantile, SPREAD, type Anchors } from './standard-scale.js';
import { accepts } from '../metropolis.js';

/** The most proposals an iteration; their cost does not grow with the trial. */
const MAX_PROPOSALS = 400;
/** After late entries it does: each needs a pass over the divisors. */
const MAX_LATE_PROPOSALS = 24;

/** The shape mixture on the standard scale, the table of it that the likelihood reads, and its Metropolis moves. */
export class Shapes {
  readonly family: ShapeFamily;
  readonly anchors: Anchors;
  /** The residual at the upper anchor, on the standard scale. */
  shift = 0;
  private readonly before: Float64Array;
  private readonly proposals: number;

  constructor(private readonly fast: FastLikelihood) {
    const { subjects } = fast.design;
    this.family = shapeFamily(fast.design);
    this.anchors = chooseAnchors(subjects);
    this.before = new Float64Array(this.family.state.length);
    const { least, perThousand } = this.family.proposals;
    const most = fast.packed.hasLateEntry ? MAX_LATE_PROPOSALS : MAX_PROPOSALS;
    this.proposals = Math.min(most, least + Math.round((perThousand * subjects.length) / 1000));
  }

  initialise(random: Random): void {
    this.shift = 0;
    this.family.initialise(random);
    this.standardise(1);
    this.tabulate();
  }

  save(): number[] {
    return [this.shift, ...this.family.state];
  }

  restore([shift, ...state]: number[]): void {
    this.shift = shift;
    this.family.state.set(state);
    this.tabulate();
  }

  /** Changes the mixture's form, given the drawn frailties, and the location and scale that NUTS holds. */
  move(random: Random, location: number, scale: number): void {
    const { family, before } = this;
    if (this.proposals === 0) return;
    this.fast.packed.run.binResiduals();
    let current = this.logDensity(location, scale);
    for (let i = 0; i < this.proposals; i++) {
      family.shuffle(random, before);
      const { shift } = this;
      before.set(family.state);
      const logRatio = family.propose(random, scale) + this.standardise(scale);
      const proposed = this.logDensity(location, scale);
      if (accepts(random, proposed - current + logRatio)) current = proposed;
      else {
        family.state.set(before);
        this.shift = shift;
      }
    }
    this.tabulate();
  }

  /** Puts the mixture back on the standard scale. That is a shift of every log shape, so its Jacobian is 1. */
  private standardise(scale: number): number {
    const mixture = this.family.mixture();
    const upper = residualQuantile(mixture, this.anchors.upper, this.shift);
    const factor = (upper - residualQuantile(mixture, this.anchors.lower, upper - SPREAD)) / SPREAD;
    this.shift = upper / factor;
    return this.family.rescale(factor, scale);
  }

  private logDensity(location: number, scale: number): number {
    const { fast, family, shift } = this;
    const { mean, sd } = fast.design.priors.terminalIntercept;
    const { run, hasLateEntry } = fast.packed;
    let logLikelihood = run.binnedLogLikelihood(fast.loadMixture(family.mixture(), shift), shift);
    if (hasLateEntry) {
      this.tabulate();
      logLikelihood += run.reweighEntries();
    }
    return logLikelihood + family.logPrior(scale) - ((location - shift / scale - mean) / sd) ** 2 / 2;
  }

  private tabulate(): void {
    this.fast.setMixture(this.family.mixture(), this.shift);
  }
}
