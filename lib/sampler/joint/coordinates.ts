// The map from the coordinates that NUTS moves to the model's parameters, and the chain rule back. The coordinates
// are chosen so that the posterior is nearly normal in them, even where the data say little.
import type { Gradient } from '../../likelihood/gradient.js';
import { rateStride } from '../../model/baseline.js';
import type { Design } from '../../model/design.js';
import { atomOfEach, type Draw } from '../../model/draw.js';
import { totalsOf } from '../../model/totals.js';
import { baselineCoordinates, type BaselineCoordinates } from './baseline-coordinates.js';
import { frailtyCoordinates, type FrailtyCoordinates } from './frailty.js';
import { logRatePlaces, positionLayout, type Places } from './layout.js';
import { normalClusters, type NormalClusters } from './normal-clusters.js';
import type { Levels } from './probes.js';
import { ZeroOffset } from './zero-offset.js';

function read(position: Float64Array, from: number, into: Float64Array): void {
  for (let k = 0; k < into.length; k++) into[k] = position[from + k];
}

function write(from: Float64Array, position: Float64Array, at: number): void {
  for (let k = 0; k < from.length; k++) position[at + k] = from[k];
}

const xi2Of = ({ xi2 }: Draw): number => (xi2.length ? xi2[0] : 0);

/** What a move of the Dirichlet cluster effects did, beside changing their atoms and ξ₂. */
export interface ClusterChange {
  /** In the clusters' mean log rate and log survival time, which λ and α₀ take up. */
  rate: number;
  time: number;
  /** The new s and σ, and each cluster's s·u_j and σ·v_j, not centred. */
  spreadSd: Float64Array;
  deathSd: Float64Array;
  spread: Float64Array;
  death: Float64Array;
}

export class Coordinates {
  readonly at: Places;
  /** Set by `forward`: the factor from the standard shapes to the model's. */
  scale = 1;
  private readonly baseline: BaselineCoordinates;
  private readonly logRates: number[];
  private readonly frailty: FrailtyCoordinates;
  private readonly zeroOffset: ZeroOffset | undefined;
  private readonly normalClusters: NormalClusters | undefined;
  private readonly deathClusters: NormalClusters | undefined;
  /**
   * The data tell ξ₁τ² and ξ₂·SD(μ), so each ξ spreads out as its partner shrinks. Its coordinate is ξ times the root
   * of a rough precision: the prior's, plus these times τ⁴ or the variance of μ.
   */
  private readonly frailtyInformation: number;
  private readonly clusterInformation: number;
  private readonly priorPrecision: number;
  private xi1Precision = 1;
  private xi2Precision = 1;

  constructor(private readonly design: Design) {
    this.at = positionLayout(design);
    this.baseline = baselineCoordinates(design, this.at);
    this.logRates = logRatePlaces(design, this.at);
    this.frailty = frailtyCoordinates(design, this.at);
    if (this.at.zeroLevel >= 0) this.zeroOffset = new ZeroOffset(design);
    const { onEvents, onDeath } = normalClusters(design, this.at);
    this.normalClusters = onEvents;
    this.deathClusters = onDeath;
    const { events, deaths } = totalsOf(design.subjects);
    this.frailtyInformation = deaths * Math.min(1, (2 * events) / (design.subjects.length + 1));
    this.clusterInformation = deaths;
    this.priorPrecision = 1 / design.priors.association.sd ** 2;
  }

  /** The mean of the coordinates of log λ, and that of α₀. */
  levels(position: Float64Array): Levels {
    const { at, logRates } = this;
    let rate = 0;
    for (const index of logRates) rate += position[index] / logRates.length;
    return { rate, time: at.location < 0 ? 0 : position[at.location] };
  }

  /**
   * An SD and its clusters' coordinates may change sign together. Keeping to one side gives the chains one mode to learn.
   * It is for warm-up alone: the metric so learnt is not symmetric, and then folding would bias the draws.
   */
  fold(position: Float64Array): void {
    const { at, design } = this;
    const mirror = (sd: number, clusters: number): void => {
      if (sd < 0 || position[sd] >= 0) return;
      position[sd] *= -1;
      for (let j = 0; j < design.clusters; j++) position[clusters + j] *= -1;
    };
    mirror(at.frailtySpread, at.frailties);
    mirror(at.clusterScale, at.clusters);
    mirror(at.deathScale, at.deaths);
  }

  /** Brings the position into line with a draw whose atoms and ξ₂ have moved. */
  followClusters(position: Float64Array, draw: Draw, change: ClusterChange): void {
    const { at } = this;
    for (const index of this.logRates) position[index] += change.rate;
    this.normalClusters?.writeCoordinates(position, xi2Of(draw), change.spreadSd[0], change.spread);
    this.deathClusters?.writeCoordinates(position, 0, change.deathSd[0], change.death);
    if (at.xi2 < 0) return;
    position[at.location] += change.time;
    position[at.xi2] = draw.xi2[0] * Math.sqrt(this.precisionOfXi2(position, draw));
  }

  /**
   * Writes all of a draw but its shapes and its clusters' atoms, which it must hold already. `shift` is the
   * standard mixture's. Returns the log Jacobian, with the priors of the frailty SDs and normal cluster effects.
   */
  forward(position: Float64Array, shift: number, draw: Draw): number {
    const { at, frailty, zeroOffset } = this;
    read(position, at.recurrent, draw.recurrent);
    read(position, at.terminal, draw.terminal);
    read(position, at.zero, draw.zero);
    read(position, at.unsusceptible, draw.unsusceptible);
    let logDensity = frailty.forward(position, draw);
    zeroOffset?.forward(frailty.zeroLevel, draw);

    // The mean rate is (1 − p)·λ·e^(τ²/2).
    const level = (zeroOffset ? zeroOffset.level : 0) - frailty.variance / 2;
    logDensity += this.baseline.forward(position, level, draw);
    if (at.location >= 0) logDensity += this.survival(position, shift, draw);
    const { clusterEffect, clusterAtom } = draw;
    if (this.normalClusters)
      logDensity += this.normalClusters.forward(position, xi2Of(draw), clusterEffect, draw.clusterPrior);
    for (let j = 0; j < clusterAtom.length; j++) clusterEffect[j] += clusterAtom[j];
    if (this.deathClusters)
      logDensity += this.deathClusters.forward(position, 0, draw.clusterDeath, draw.clusterDeathPrior);
    return logDensity;
  }

  /** Writes α₀, ξ₁ and ξ₂, and returns their log Jacobian. */
  private survival(position: Float64Array, shift: number, draw: Draw): number {
    const { at, frailty } = this;
    this.scale = Math.exp(position[at.logScale]);
    draw.terminalIntercept[0] = position[at.location] - shift / this.scale;
    this.xi1Precision = this.priorPrecision + this.frailtyInformation * frailty.variance ** 2;
    draw.xi1[0] = position[at.xi1] / Math.sqrt(this.xi1Precision);
    if (at.xi2 < 0) return -Math.log(this.xi1Precision) / 2;
    this.xi2Precision = this.precisionOfXi2(position, draw);
    draw.xi2[0] = position[at.xi2] / Math.sqrt(this.xi2Precision);
    return -Math.log(this.xi1Precision * this.xi2Precision) / 2;
  }

  /** Writes the gradient in the coordinates, after `forward`. It uses up `gradient`. */
  backward(position: Float64Array, shift: number, draw: Draw, gradient: Gradient, out: Float64Array): void {
    const { at, design, frailty, normalClusters, deathClusters } = this;
    let inLevel = 0;
    for (let g = 0; g < draw.baseline.length; g += rateStride(design.baseline)) inLevel += gradient.baseline[g];
    this.baseline.backward(position, draw, gradient.baseline, out);
    const inZeroLevel = this.zeroOffset ? this.zeroOffset.backward(inLevel, draw, gradient) : 0;
    write(gradient.recurrent, out, at.recurrent);
    write(gradient.terminal, out, at.terminal);
    write(gradient.zero, out, at.zero);
    write(gradient.unsusceptible, out, at.unsusceptible);
    let inClusterScale = normalClusters
      ? normalClusters.backward(position, xi2Of(draw), gradient.clusterEffect, gradient.xi2, out)
      : 0;
    deathClusters?.finish(position, deathClusters.backward(position, 0, gradient.clusterDeath, gradient.xi2, out), out);

    let inVariance = -inLevel / 2;
    if (at.location >= 0) {
      out[at.location] = gradient.terminalIntercept[0];
      out[at.logScale] = gradient.shapeScale[0] + (gradient.terminalIntercept[0] * shift) / this.scale;
      out[at.xi1] = gradient.xi1[0] / Math.sqrt(this.xi1Precision);
      inVariance -=
        ((gradient.xi1[0] * draw.xi1[0] + 1) * this.frailtyInformation * frailty.variance) / this.xi1Precision;
    }
    if (at.xi2 >= 0) {
      out[at.xi2] = gradient.xi2[0] / Math.sqrt(this.xi2Precision);
      const inPrecision = (gradient.xi2[0] * draw.xi2[0] + 1) / this.xi2Precision;
      if (normalClusters) inClusterScale -= inPrecision * this.clusterInformation * normalClusters.scale(position);
    }
    normalClusters?.finish(position, inClusterScale, out);
    frailty.backward(position, draw, gradient.frailtySd, inVariance, inZeroLevel, out);
  }

  /** The variance of μ is taken as that of its atoms, plus that of its normal part. */
  private precisionOfXi2(position: Float64Array, draw: Draw): number {
    const atoms = atomOfEach(draw);
    let squares = 0;
    if (draw.atoms.length) for (let j = 0; j < atoms.length; j++) squares += atoms[j] * atoms[j];
    const normal = this.normalClusters ? this.normalClusters.scale(position) ** 2 : 0;
    return this.priorPrecision + (this.clusterInformation * squares) / atoms.length + this.clusterInformation * normal;
  }
}
