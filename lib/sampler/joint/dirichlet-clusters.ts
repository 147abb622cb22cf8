import type { ClusterEffects, FastLikelihood } from '../../likelihood/fast.js';
import { emptyGradient, type Gradient } from '../../likelihood/gradient.js';
import type { Random } from '../../math/random.js';
import { rateStride } from '../../model/baseline.js';
import type { Design } from '../../model/design.js';
import { atomOfEach, clusterParts, viewDraw, type Draw } from '../../model/draw.js';
import { accepts, wander } from '../metropolis.js';
import { isBaselineAllowed, regressionPrior } from '../prior-density.js';
import { ExactAtoms } from './atom-likelihood.js';
import { AtomWalk } from './atom-walk.js';
import { ClusterLikelihood } from './cluster-likelihood.js';
import type { ClusterChange } from './coordinates.js';
import { clusterEffects, Probes, type Levels } from './probes.js';
import { Regrouping } from './regroup.js';
import { Sketch } from './sketch.js';
import type { Sticks } from './sticks.js';
import { Transport } from './transport.js';

const STRETCHES = 5;

/**
 * Cluster effects from a Dirichlet process, and their two moves: one on a sketch of the likelihood, and a slower one that
 * needs none. Between moves the atoms are held less the clusters' mean, and their prior is centred at minus that mean.
 */
export class DirichletClusters {
  /** What the last move did, beside the atoms and ξ₂. */
  readonly change: ClusterChange;
  private readonly regrouping: Regrouping;
  private readonly design: Design;
  private readonly walk: AtomWalk;
  private readonly sticks: Sticks;
  private readonly labels: Int32Array;
  private readonly likelihood: ClusterLikelihood;
  private readonly exact: ExactAtoms;
  private readonly probes: Probes;
  private readonly sketch: Sketch;
  private readonly transport: Transport;
  private readonly whole: ClusterEffects;
  private readonly occupied: Uint8Array;
  private readonly sticksBefore: Float64Array;
  private readonly labelsBefore: Int32Array;
  private readonly effects: Float64Array;
  private readonly values: Float64Array;
  private readonly shifted: Draw;
  private readonly unusedGradient: Gradient;

  constructor(fast: FastLikelihood, atoms: number) {
    const design = (this.design = fast.design);
    const { clusters } = design;
    const { spread, death } = clusterParts(design);
    this.walk = new AtomWalk(design, atoms);
    this.sticks = this.walk.sticks;
    const { mixture } = this.walk;
    this.likelihood = new ClusterLikelihood(fast, mixture.xi2);
    this.change = {
      rate: 0,
      time: 0,
      spreadSd: mixture.spread,
      deathSd: mixture.deathSd,
      spread: new Float64Array(spread ? clusters : 0),
      death: new Float64Array(death ? clusters : 0),
    };
    this.regrouping = new Regrouping(this.sticks);
    this.exact = new ExactAtoms(this.likelihood, clusters, atoms);
    this.probes = new Probes(fast);
    this.sketch = new Sketch(design, this.probes, fast.packed);
    this.transport = new Transport(this.sketch, mixture, clusters);
    this.whole = clusterEffects(clusters);
    this.occupied = new Uint8Array(atoms);
    this.sticksBefore = new Float64Array(this.sticks.state.length);
    [this.labels, this.labelsBefore] = [new Int32Array(clusters), new Int32Array(clusters)];
    [this.effects, this.values] = [new Float64Array(clusters), new Float64Array(clusters)];
    [this.shifted, this.unusedGradient] = [viewDraw(design), emptyGradient(design)];
  }

  initialise(random: Random, draw: Draw): void {
    const { sticks, labels } = this;
    sticks.redrawFrom(0, random);
    sticks.atoms.forEach((_, k) => (sticks.atoms[k] = 0.3 * this.design.priors.clusterAtomSd * random.normal()));
    for (let j = 0; j < labels.length; j++) labels[j] = random.categorical(sticks.weights);
    this.probes.learnt.fill(0);
    this.recentre();
    this.record(draw);
  }

  save(): number[][] {
    return [[...this.probes.learnt], [...this.sticks.state], [...this.labels]];
  }

  restore([learnt, state, labels]: number[][], draw: Draw): void {
    this.probes.learnt.set(learnt);
    this.sticks.state.set(state);
    this.labels.set(labels);
    this.record(draw);
  }

  /**
   * Proposes all the cluster effects anew, with their prior and ξ₂, by a walk on the sketch. It writes the atoms and ξ₂
   * of `draw`. Returns the log Metropolis ratio, less that of the exact likelihoods. A rejection must `undo` it.
   */
  propose(random: Random, warmingUp: boolean, draw: Draw, scale: number, levels: Levels): number {
    const { sketch, transport, walk, whole, labels, change } = this;
    const { mixture } = walk;
    const { atoms, xi2, offset } = mixture;
    this.remember();
    this.read(draw);
    for (let j = 0; j < labels.length; j++) {
      whole.rates[j] = draw.clusterEffect[j];
      whole.times[j] = xi2[0] * whole.rates[j] + (change.death.length ? draw.clusterDeath[j] : 0);
    }
    // The normal parts are not centred here, so the atoms and the offset make up for their means.
    if (change.spread.length) for (let k = 0; k < atoms.length; k++) atoms[k] -= draw.clusterPrior[1];
    if (change.death.length) offset[0] = -draw.clusterDeathPrior[1];
    this.redrawUnseen(random);
    this.probes.measure(draw, scale, levels, whole, warmingUp);
    sketch.fit();
    let logRatio = -transport.lift(random, whole, labels);
    walk.run(random, sketch);
    logRatio += transport.land(random, whole, labels);

    change.rate = change.time = 0;
    for (let j = 0; j < labels.length; j++) {
      change.rate += whole.rates[j] / labels.length;
      change.time += whole.times[j] / labels.length;
      if (change.spread.length) change.spread[j] = whole.rates[j] - atoms[labels[j]];
      if (change.death.length) change.death[j] = whole.times[j] - offset[0] - xi2[0] * whole.rates[j];
    }
    logRatio += this.levelPrior(draw, change) - this.levelPrior(draw);
    this.write(draw);
    return logRatio;
  }

  undo(draw: Draw): void {
    this.recall();
    this.record(draw);
  }

  /** Updates the atoms and ξ₂ of `draw` on the exact likelihood, straight after its latent variables were drawn. */
  moveGivenFrailties(random: Random, draw: Draw, scale: number): void {
    const { walk, labels, change, exact } = this;
    const { mixture } = walk;
    this.likelihood.start(draw, scale);
    this.read(draw);
    this.redrawUnseen(random);
    if (this.design.structure.terminal) this.stretch(random);
    // The whole walk is one proposal, since the priors of λ and α₀ apply after centring.
    this.remember();
    const before = this.levelPrior(draw, this.levels());
    exact.forget();
    walk.run(random, exact);
    exact.drawLabels(random, mixture, labels);
    if (!accepts(random, this.levelPrior(draw, this.levels()) - before)) this.recall();
    this.likelihood.evaluate(this.currentEffects(), mixture.xi2[0], 0, this.values, true);
    Object.assign(change, this.levels());
    for (let j = 0; j < change.death.length; j++) change.death[j] = draw.clusterDeath[j] + draw.clusterDeathPrior[1];
    if (change.spread.length) this.regroup(random, draw);
    this.write(draw);
  }

  /** `draw` still holds the effects and atoms that the move began with, and so the normal parts. */
  private regroup(random: Random, { clusterEffect, clusterAtom, clusterPrior }: Draw): void {
    const { spread } = this.change;
    for (let j = 0; j < spread.length; j++) spread[j] = clusterEffect[j] - clusterAtom[j] + clusterPrior[1];
    this.redrawUnseen(random);
    const prior = { mean: this.walk.priorMean, sd: this.design.priors.clusterAtomSd };
    this.regrouping.run(random, this.labels, spread, clusterPrior[0], prior);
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

  /** (occupied atoms × c, ξ₂ / c), which leaves ξ₂ times each atom alone. A negative c crosses between the signs of ξ₂. */
  private stretch(random: Random): void {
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
  }

  /** The log prior of λ and α₀, were they to take up a change in the clusters' means. */
  private levelPrior(draw: Draw, { rate, time }: Levels = { rate: 0, time: 0 }): number {
    const { design, shifted } = this;
    shifted.values.set(draw.values);
    for (let g = 0; g < draw.baseline.length; g += rateStride(design.baseline)) shifted.baseline[g] *= Math.exp(rate);
    if (design.structure.terminal) shifted.terminalIntercept[0] += time;
    return isBaselineAllowed(design, shifted) ? regressionPrior(design, shifted, this.unusedGradient) : -Infinity;
  }

  private currentEffects(): Float64Array {
    const { effects, labels, sticks } = this;
    for (let j = 0; j < labels.length; j++) effects[j] = sticks.atoms[labels[j]];
    return effects;
  }

  /** The mean of the clusters' atoms, taken about the first one so that a single shared atom centres to exactly 0. */
  private levels(): Levels {
    const effects = this.currentEffects();
    let total = 0;
    for (let j = 1; j < effects.length; j++) total += effects[j] - effects[0];
    const rate = effects[0] + total / effects.length;
    return { rate, time: this.walk.mixture.xi2[0] * rate };
  }

  private recentre(): void {
    const { atoms } = this.sticks;
    const { rate } = this.levels();
    for (let k = 0; k < atoms.length; k++) atoms[k] -= rate;
  }

  private recall(): void {
    this.sticks.state.set(this.sticksBefore);
    this.labels.set(this.labelsBefore);
  }

  private remember(): void {
    this.sticksBefore.set(this.sticks.state);
    this.labelsBefore.set(this.labels);
  }

  /** Gives the walk those of its numbers that NUTS moves too. */
  private read(draw: Draw): void {
    const { xi2, offset, spread, deathSd } = this.walk.mixture;
    xi2[0] = draw.xi2.length ? draw.xi2[0] : 0;
    offset[0] = 0;
    spread[0] = draw.clusterPrior.length ? draw.clusterPrior[0] : 0;
    deathSd[0] = draw.clusterDeathPrior.length ? draw.clusterDeathPrior[0] : 0;
  }

  private write(draw: Draw): void {
    if (draw.xi2.length) draw.xi2[0] = this.walk.mixture.xi2[0];
    this.recentre();
    this.record(draw);
  }

  private record(draw: Draw): void {
    atomOfEach(draw).set(this.currentEffects());
    draw.atoms.set(this.sticks.atoms);
    draw.atomWeights.set(this.sticks.weights);
  }
}
