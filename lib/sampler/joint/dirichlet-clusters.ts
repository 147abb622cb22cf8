import type { FastLikelihood } from '../../likelihood/fast.js';
import { emptyGradient, type Gradient } from '../../likelihood/gradient.js';
import type { Random } from '../../math/random.js';
import type { Design } from '../../model/design.js';
import { viewDraw, type Draw } from '../../model/draw.js';
import { totalsOf } from '../../model/totals.js';
import { countRates, isBaselineAllowed, regressionPrior } from '../prior-density.js';
import { AtomWalk } from './atom-walk.js';
import { ClusterLikelihood } from './cluster-likelihood.js';
import { accepts, Sticks, wander } from './sticks.js';

const STRETCHES = 6;

/**
 * Cluster effects from a Dirichlet process, moved given the drawn frailties. Between moves the atoms are held less the
 * clusters' mean, so they are the μ_j; `priorMean`, minus that mean, is then where their prior is centred.
 */
export class DirichletClusters {
  private readonly design: Design;
  private readonly sticks: Sticks;
  private readonly labels: Int32Array;
  private priorMean = 0;
  private readonly likelihood: ClusterLikelihood;
  private readonly walk: AtomWalk;
  private readonly occupied: Uint8Array;
  private readonly sticksBefore: Float64Array;
  private readonly labelsBefore: Int32Array;
  private readonly effects: Float64Array;
  private readonly values: Float64Array;
  private readonly shifted: Draw;
  private readonly unusedGradient: Gradient;

  constructor(fast: FastLikelihood, atoms: number) {
    const design = (this.design = fast.design);
    const { events, deaths } = totalsOf(design.subjects);
    const information = Math.min(events, design.subjects.length) + deaths;
    this.sticks = new Sticks(atoms);
    this.likelihood = new ClusterLikelihood(fast);
    this.walk = new AtomWalk(this.sticks, this.likelihood, design.clusters, design.priors.clusterAtomSd, information);
    this.occupied = new Uint8Array(atoms);
    this.sticksBefore = new Float64Array(this.sticks.state.length);
    [this.labels, this.labelsBefore] = [new Int32Array(design.clusters), new Int32Array(design.clusters)];
    [this.effects, this.values] = [new Float64Array(design.clusters), new Float64Array(design.clusters)];
    [this.shifted, this.unusedGradient] = [viewDraw(design), emptyGradient(design)];
  }

  initialise(random: Random, draw: Draw): void {
    const { sticks, labels } = this;
    sticks.redrawFrom(0, random);
    for (let k = 0; k < sticks.atoms.length; k++)
      sticks.atoms[k] = 0.3 * this.design.priors.clusterAtomSd * random.normal();
    for (let j = 0; j < labels.length; j++) labels[j] = random.categorical(sticks.weights);
    this.priorMean = 0;
    this.recentre(this.level());
    this.record(draw);
  }

  save(): number[][] {
    return [[this.priorMean], [...this.sticks.state], [...this.labels]];
  }

  restore([[priorMean], state, labels]: number[][], draw: Draw): void {
    this.priorMean = priorMean;
    this.sticks.state.set(state);
    this.labels.set(labels);
    this.record(draw);
  }

  /**
   * Updates the cluster effects and ξ₂ of `draw`, straight after its latent variables were drawn.
   * Returns the change in the clusters' mean, which log λ must take up, and α₀ times ξ₂.
   */
  move(random: Random, draw: Draw, scale: number): number {
    const { sticks, labels, likelihood } = this;
    likelihood.start(draw, scale);
    this.redrawUnseen(random);
    if (draw.xi2.length) this.stretch(random, draw);
    const xi2 = draw.xi2.length ? draw.xi2[0] : 0;

    // The walk ignores that the priors of λ and α₀ apply after centring; one Metropolis step corrects for that.
    this.sticksBefore.set(sticks.state);
    this.labelsBefore.set(labels);
    if (sticks.atoms.length > 1) this.walk.run(random, xi2, this.priorMean, labels);
    let level = this.level();
    if (!accepts(random, this.levelPrior(draw, level, xi2) - this.levelPrior(draw, 0, xi2))) {
      sticks.state.set(this.sticksBefore);
      labels.set(this.labelsBefore);
      level = 0;
    }
    likelihood.evaluate(this.effectsTimes(1), xi2, this.values, true);
    this.recentre(level);
    this.record(draw);
    return level;
  }

  /** Gibbs steps on what the likelihood does not see: the atoms' common level, and the empty atoms. */
  private redrawUnseen(random: Random): void {
    const { occupied, labels } = this;
    const { atoms } = this.sticks;
    const sd = this.design.priors.clusterAtomSd;
    occupied.fill(0);
    for (let j = 0; j < labels.length; j++) occupied[labels[j]] = 1;
    let count = 0;
    let total = 0;
    for (let k = 0; k < atoms.length; k++) {
      count += occupied[k];
      total += occupied[k] * atoms[k];
    }
    this.priorMean = total / count + (sd / Math.sqrt(count)) * random.normal();
    for (let k = 0; k < atoms.length; k++) if (!occupied[k]) atoms[k] = this.priorMean + sd * random.normal();
  }

  /** (occupied atoms × c, ξ₂ / c), which leaves ξ₂μ alone. A negative c crosses between the signs of ξ₂. */
  private stretch(random: Random, { xi2 }: Draw): void {
    const { occupied, priorMean } = this;
    const { atoms } = this.sticks;
    const { association, clusterAtomSd } = this.design.priors;
    let current = 0;
    for (let i = 0; i < STRETCHES; i++) {
      const step = wander(random, 0.15, 0.8);
      const factor = (random.uniform() < 0.15 ? -1 : 1) * Math.exp(step);
      // The Jacobian is |c| for each occupied atom, less one as their mean is fixed, and less one for ξ₂.
      let logRatio = -2 * step;
      for (let k = 0; k < atoms.length; k++) {
        if (!occupied[k]) continue;
        logRatio +=
          step + ((atoms[k] - priorMean) ** 2 - (factor * atoms[k] - priorMean) ** 2) / (2 * clusterAtomSd ** 2);
      }
      logRatio +=
        ((xi2[0] - association.mean) ** 2 - (xi2[0] / factor - association.mean) ** 2) / (2 * association.sd ** 2);
      const proposed = this.likelihood.evaluate(this.effectsTimes(factor), xi2[0] / factor, this.values);
      if (!accepts(random, proposed - current + logRatio)) continue;
      current = proposed;
      xi2[0] /= factor;
      for (let k = 0; k < atoms.length; k++) if (occupied[k]) atoms[k] *= factor;
    }
  }

  private levelPrior(draw: Draw, level: number, xi2: number): number {
    const { design, shifted } = this;
    shifted.values.set(draw.values);
    for (let g = 0; g < countRates(design); g++) shifted.baseline[g] *= Math.exp(level);
    if (design.structure.terminal) shifted.terminalIntercept[0] += xi2 * level;
    return isBaselineAllowed(design, shifted) ? regressionPrior(design, shifted, this.unusedGradient) : -Infinity;
  }

  private effectsTimes(factor: number): Float64Array {
    const { effects, labels, sticks } = this;
    for (let j = 0; j < labels.length; j++) effects[j] = factor * sticks.atoms[labels[j]];
    return effects;
  }

  /** The clusters' mean, taken about the first one so that a single shared atom centres to exactly 0. */
  private level(): number {
    const effects = this.effectsTimes(1);
    let total = 0;
    for (let j = 1; j < effects.length; j++) total += effects[j] - effects[0];
    return effects[0] + total / effects.length;
  }

  private recentre(level: number): void {
    const { atoms } = this.sticks;
    for (let k = 0; k < atoms.length; k++) atoms[k] -= level;
    this.priorMean -= level;
  }

  private record(draw: Draw): void {
    draw.clusterEffect.set(this.effectsTimes(1));
    draw.atoms.set(this.sticks.atoms);
    draw.atomWeights.set(this.sticks.weights);
  }
}
