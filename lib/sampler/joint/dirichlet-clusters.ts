import type { FastLikelihood } from '../../likelihood/fast.js';
import { emptyGradient, type Gradient } from '../../likelihood/gradient.js';
import type { Random } from '../../math/random.js';
import { rateStride } from '../../model/baseline.js';
import type { Design } from '../../model/design.js';
import { atomOfEach, clusterParts, viewDraw, type Draw } from '../../model/draw.js';
import { isBaselineAllowed, regressionPrior } from '../prior-density.js';
import { ExactAtoms } from './atom-likelihood.js';
import { AtomWalk } from './atom-walk.js';
import { ClusterLikelihood } from './cluster-likelihood.js';
import { Regrouping } from './regroup.js';
import { Sketch } from './sketch.js';
import { accepts, wander } from '../metropolis.js';
import { type Sticks } from './sticks.js';

const STRETCHES = 5;
/** The sketch is centred at random, so far from the clusters' mean, so that the way back is as likely as the way there. */
const CENTRE_SD = 0.15;

/**
 * Cluster effects from a Dirichlet process, moved given the drawn frailties. Between moves the atoms are held less the
 * clusters' mean, and their prior is centred at minus that mean.
 */
export class DirichletClusters {
  /** Set by `move`, where the effects have a normal part: each cluster's s·u_j, not centred. */
  readonly spread: Float64Array;
  private readonly regrouping: Regrouping;
  private readonly design: Design;
  private readonly walk: AtomWalk;
  private readonly sticks: Sticks;
  private readonly labels: Int32Array;
  /** How often a walk on the sketch has been accepted of late, learnt in warm-up. */
  private sketchRate = 0;
  private readonly likelihood: ClusterLikelihood;
  private readonly exact: ExactAtoms;
  private readonly sketch: Sketch;
  private readonly occupied: Uint8Array;
  private readonly sticksBefore: Float64Array;
  private readonly labelsBefore: Int32Array;
  private readonly effects: Float64Array;
  private readonly values: Float64Array;
  private readonly shifted: Draw;
  private readonly unusedGradient: Gradient;

  constructor(fast: FastLikelihood, atoms: number) {
    const design = (this.design = fast.design);
    this.walk = new AtomWalk(design, atoms);
    this.sticks = this.walk.sticks;
    this.likelihood = new ClusterLikelihood(fast, this.walk.mixture.xi2);
    this.spread = new Float64Array(clusterParts(design).spread ? design.clusters : 0);
    this.regrouping = new Regrouping(this.sticks);
    this.exact = new ExactAtoms(this.likelihood, design.clusters, atoms);
    this.sketch = new Sketch(this.likelihood, fast.packed, design.clusters, atoms);
    this.occupied = new Uint8Array(atoms);
    this.sticksBefore = new Float64Array(this.sticks.state.length);
    [this.labels, this.labelsBefore] = [new Int32Array(design.clusters), new Int32Array(design.clusters)];
    [this.effects, this.values] = [new Float64Array(design.clusters), new Float64Array(design.clusters)];
    [this.shifted, this.unusedGradient] = [viewDraw(design), emptyGradient(design)];
  }

  initialise(random: Random, draw: Draw): void {
    const { sticks, labels } = this;
    sticks.redrawFrom(0, random);
    sticks.atoms.forEach((_, k) => (sticks.atoms[k] = 0.3 * this.design.priors.clusterAtomSd * random.normal()));
    for (let j = 0; j < labels.length; j++) labels[j] = random.categorical(sticks.weights);
    this.sketchRate = 0.6;
    this.recentre(this.level());
    this.record(draw);
  }

  save(): number[][] {
    return [[this.sketchRate], [...this.sticks.state], [...this.labels]];
  }

  restore([[sketchRate], state, labels]: number[][], draw: Draw): void {
    this.sketchRate = sketchRate;
    this.sticks.state.set(state);
    this.labels.set(labels);
    this.record(draw);
  }

  /**
   * Updates the clusters' atoms, ξ₂ and α₀ of `draw`, straight after its latent variables were drawn.
   * Returns the change in the clusters' mean, which log λ must take up.
   */
  move(random: Random, warmingUp: boolean, draw: Draw, scale: number): number {
    const { xi2, offset } = this.walk.mixture;
    const { terminal } = this.design.structure;
    this.likelihood.start(draw, scale);
    xi2[0] = terminal ? draw.xi2[0] : 0;
    offset[0] = 0;
    this.redrawUnseen(random);
    const logLikelihood = terminal ? this.stretch(random) : 0;
    const sketched = random.uniform() < (this.sketchRate > 0.45 ? 0.9 : 0.1);
    const accepted = this.tryWalk(random, draw, sketched, logLikelihood);
    if (warmingUp && sketched) this.sketchRate += 0.06 * (+accepted - this.sketchRate);

    const level = this.level();
    this.likelihood.evaluate(this.currentEffects(), xi2[0], offset[0], this.values, true);
    if (terminal) {
      draw.xi2[0] = xi2[0];
      draw.terminalIntercept[0] += offset[0] + xi2[0] * level;
    }
    this.recentre(level);
    if (this.spread.length > 0) this.regroup(random, draw);
    this.record(draw);
    return level;
  }

  /** `draw` still holds the effects and atoms that the move began with, and so the normal parts. */
  private regroup(random: Random, { clusterEffect, clusterAtom, clusterPrior }: Draw): void {
    const { spread } = this;
    for (let j = 0; j < spread.length; j++) spread[j] = clusterEffect[j] - clusterAtom[j] + clusterPrior[1];
    this.redrawUnseen(random);
    const prior = { mean: this.walk.priorMean, sd: this.design.priors.clusterAtomSd };
    this.regrouping.run(random, this.labels, spread, clusterPrior[0], prior);
    this.recentre(this.level());
  }

  /**
   * A whole walk is one Metropolis proposal. The ratio makes up for what the walk leaves out: that the priors of λ and
   * α₀ apply after centring, and the error of the sketch, if it uses that.
   */
  private tryWalk(random: Random, draw: Draw, sketched: boolean, logLikelihood: number): boolean {
    const { sticks, labels, walk } = this;
    const { xi2, offset } = walk.mixture;
    this.sticksBefore.set(sticks.state);
    this.labelsBefore.set(labels);
    let logRatio = -this.levelPrior(draw);
    if (sketched) {
      const rateCentre = CENTRE_SD * random.normal();
      const timeCentre = CENTRE_SD * random.normal();
      this.sketch.fit(rateCentre, timeCentre);
      logRatio += walk.run(random, this.sketch, labels) - logLikelihood;
      logRatio += this.likelihood.evaluate(this.currentEffects(), xi2[0], offset[0], this.values);
      const level = this.level();
      const squares = (rateCentre - level) ** 2 + (timeCentre - offset[0] - xi2[0] * level) ** 2;
      logRatio += (rateCentre ** 2 + timeCentre ** 2 - squares) / (2 * CENTRE_SD ** 2);
    } else {
      this.exact.forget();
      walk.run(random, this.exact, labels);
    }
    if (accepts(random, logRatio + this.levelPrior(draw))) return true;
    sticks.state.set(this.sticksBefore);
    labels.set(this.labelsBefore);
    return false;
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
    const priorMean = (this.walk.priorMean = total / count + (sd / Math.sqrt(count)) * random.normal());
    for (let k = 0; k < atoms.length; k++) if (!occupied[k]) atoms[k] = priorMean + sd * random.normal();
  }

  /**
   * (occupied atoms × c, ξ₂ / c), which leaves ξ₂ times each atom alone. A negative c crosses between the signs of ξ₂.
   * Returns the log likelihood where it ends.
   */
  private stretch(random: Random): number {
    const { occupied, walk, sticks } = this;
    const { atoms, xi2 } = walk.mixture;
    let current = 0;
    for (let i = 0; i < STRETCHES; i++) {
      const step = wander(random, 0.15, 0.8);
      const factor = (random.uniform() < 0.15 ? -1 : 1) * Math.exp(step);
      this.sticksBefore.set(sticks.state);
      // The Jacobian is |c| for each occupied atom, less one as their mean is fixed, and less one for ξ₂.
      let logRatio = -2 * step - walk.logPrior();
      for (let k = 0; k < atoms.length; k++) {
        if (!occupied[k]) continue;
        atoms[k] *= factor;
        logRatio += step;
      }
      xi2[0] /= factor;
      const proposed = this.likelihood.evaluate(this.currentEffects(), xi2[0], 0, this.values);
      if (accepts(random, proposed - current + logRatio + walk.logPrior())) current = proposed;
      else sticks.state.set(this.sticksBefore);
    }
    return current;
  }

  /** The log prior of λ and α₀, as they would be after centring the present effects. */
  private levelPrior(draw: Draw): number {
    const { design, shifted } = this;
    const { xi2, offset } = this.walk.mixture;
    const level = this.level();
    shifted.values.set(draw.values);
    for (let g = 0; g < draw.baseline.length; g += rateStride(design.baseline)) shifted.baseline[g] *= Math.exp(level);
    if (design.structure.terminal) shifted.terminalIntercept[0] += offset[0] + xi2[0] * level;
    return isBaselineAllowed(design, shifted) ? regressionPrior(design, shifted, this.unusedGradient) : -Infinity;
  }

  private currentEffects(): Float64Array {
    const { effects, labels, sticks } = this;
    for (let j = 0; j < labels.length; j++) effects[j] = sticks.atoms[labels[j]];
    return effects;
  }

  /** The clusters' mean, taken about the first one so that a single shared atom centres to exactly 0. */
  private level(): number {
    const effects = this.currentEffects();
    let total = 0;
    for (let j = 1; j < effects.length; j++) total += effects[j] - effects[0];
    return effects[0] + total / effects.length;
  }

  private recentre(level: number): void {
    const { atoms } = this.sticks;
    for (let k = 0; k < atoms.length; k++) atoms[k] -= level;
  }

  private record(draw: Draw): void {
    atomOfEach(draw).set(this.currentEffects());
    draw.atoms.set(this.sticks.atoms);
    draw.atomWeights.set(this.sticks.weights);
  }
}
