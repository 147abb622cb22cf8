import { logit, power } from '../math/special.js';
import type { Random } from '../math/random.js';
import type { Design } from '../model/design.js';
import type { Draw } from '../model/draw.js';
import { EventTerms } from './event-terms.js';
import type { Gradient } from './gradient.js';
import type { KernelBaseline } from './kernel-baseline.js';
import type { Mixture } from './mixture.js';
import { packTrial, type PackedTrial } from './packing.js';
import { clusterTerms, clusterTimeShift } from './participant.js';

/** Beyond this frailty SD, three times the prior's bound, single precision overflows. */
const LARGEST_SD = 15;

/**
 * Where an evaluation lays its nodes: at the offsets that they have, or through each participant's drawn frailty,
 * wherever that has moved since. The second sets the offsets, and must follow every draw of the frailties in a chain.
 */
export type Nodes = 'asTheyLie' | 'throughFrailties';

/** What an evaluation leaves behind: the total alone, each participant's part too, or that and their latent variables. */
type Wanted = 'total' | 'each' | 'latents';

/** For each cluster, a number that goes with its log rate, and one that goes with its log survival time. */
export interface ClusterEffects {
  rates: Float64Array;
  times: Float64Array;
}

/**
 * The likelihood and its gradient on the SIMD kernel. The death model reads a table of the standard residual
 * x = scale·e − shift, so one table serves while `scale` and α₀ move, and the shapes with them.
 */
export class FastLikelihood {
  readonly packed: PackedTrial;
  private readonly events: EventTerms;
  private readonly baseline: KernelBaseline;
  private readonly deaths: number;
  private readonly logDeathTimes: number;
  private shift = 0;

  /** `fineness` multiplies the number of quadrature nodes. At 1, a participant's likelihood is good to about 0.1%. */
  constructor(
    readonly design: Design,
    fineness: number,
  ) {
    this.events = new EventTerms(design);
    this.baseline = this.events.baseline;
    this.packed = packTrial(design, this.baseline);
    const { subjects, structure } = design;
    const dead = subjects.filter((subject) => subject.died && structure.terminal);
    this.deaths = dead.length;
    this.logDeathTimes = dead.reduce((sum, subject) => sum + Math.log(subject.followUp), 0);
    const { at, scalars } = this.packed;
    const { zeros } = structure;
    scalars[at.FINENESS] = fineness;
    scalars[at.HAS_ZEROS] = +(zeros.kind !== 'none');
    scalars[at.ZERO_INTERCEPT] = Math.max(-1e30, logit(zeros.kind === 'fixed' ? zeros.probability : 0));
  }

  /**
   * Hands the kernel a mixture whose shapes are on the standard scale, and returns how many atoms have any weight.
   * Every atom peaks at x = −shift. A peak narrower than the cell there would be spread over the cell at its full
   * height, and the mass so gained makes a false mode of the posterior. Such an atom is blunted, which keeps its mass.
   */
  loadMixture({ shapes, weights }: Mixture, shift: number): number {
    const { atoms, at } = this.packed;
    const sharpest = at.SHARPEST / (1 + Math.abs(shift));
    let count = 0;
    for (let k = 0; k < shapes.length; k++) {
      if (weights[k] < 1e-12) continue;
      const shape = Math.min(shapes[k], sharpest);
      atoms[3 * count] = shape;
      atoms[3 * count + 1] = Math.log(weights[k]);
      atoms[3 * count + 2] = Math.log(shape);
      count++;
    }
    return count;
  }

  /** Tabulates a mixture. The model's shapes are these times the `scale` of an evaluation. */
  setMixture(mixture: Mixture, shift: number): void {
    const { run, at, atoms, scalars } = this.packed;
    const count = this.loadMixture(mixture, shift);
    this.shift = shift;
    run.tabulate(count, shift);
    let fourthMoment = 0;
    for (let k = 0; k < count; k++) fourthMoment += Math.exp(atoms[3 * k + 1] + 4 * atoms[3 * k + 2]);
    scalars[at.SHARPNESS] = power(fourthMoment, 0.25);
    // The lighter an atom, the larger the error that the rule of assembly/entry.ts may make on it.
    let sharpest = 0;
    for (let k = 0; k < count; k++) sharpest = Math.max(sharpest, atoms[3 * k] * (1 + atoms[3 * k + 1] / 13));
    scalars[at.ENTRY_SHARPNESS] = sharpest;
  }

  /** The log likelihood at a draw, whose own shapes are not read. It overwrites the likelihood's fields of `gradient`. */
  evaluate(draw: Draw, scale: number, gradient: Gradient, nodes: Nodes = 'asTheyLie'): number {
    const logLikelihood = this.integrate(draw, scale, nodes, 'total');
    this.readGradient(draw, scale, gradient);
    return logLikelihood;
  }

  /**
   * The log likelihood with every node moved by `turn` steps, and a draw of each participant's frailty and
   * susceptibility from those nodes.
   * Nodes at a uniform offset estimate the integral without bias, so a chain that carries the offsets in this way
   * has the exact posterior as its margin, however few the nodes (Andrieu and Roberts, 2009).
   */
  drawLatents(draw: Draw, scale: number, turn: number, random: Random): number {
    const { at, scalars, floats, latentLanes } = this.packed;
    scalars[at.TURN] = turn;
    const uniform = at.UNIFORM / 4;
    for (let i = 0; i < latentLanes.length; i++) floats[latentLanes[i] + uniform] = random.uniform();
    const logLikelihood = this.integrate(draw, scale, 'asTheyLie', 'latents');
    scalars[at.TURN] = 0;
    return logLikelihood;
  }

  /** The log likelihood. Each participant's own, and their chance of being a structural zero, stay in the kernel's memory. */
  keepEach(draw: Draw, scale: number): number {
    return this.integrate(draw, scale, 'asTheyLie', 'each');
  }

  /** The slopes of the log likelihood in each cluster's log rate and log survival time, were these its `effects`. */
  clusterSlopes(draw: Draw, scale: number, effects: ClusterEffects, slopes: ClusterEffects): void {
    const { at, clusters } = this.packed;
    this.integrate(draw, scale, 'asTheyLie', 'total', effects);
    for (let j = 0, record = 0; j < slopes.rates.length; j++, record += at.CLUSTER_DOUBLES) {
      slopes.rates[j] = clusters[record + at.RATE_SCORE];
      slopes.times[j] = -scale * clusters[record + at.RESIDUAL_SCORE];
    }
  }

  /** The nodes' offsets, which are part of a chain's state. */
  savePhases(): string {
    const { floats, phases } = this.packed;
    const values = new Float32Array(phases.length);
    for (let k = 0; k < phases.length; k++) values[k] = floats[phases[k]];
    return Buffer.from(values.buffer).toString('base64');
  }

  restorePhases(saved: string): void {
    const { floats, phases } = this.packed;
    const values = new Float32Array(new Uint8Array(Buffer.from(saved, 'base64')).buffer);
    for (let k = 0; k < phases.length; k++) floats[phases[k]] = values[k];
  }

  private integrate(draw: Draw, scale: number, nodes: Nodes, wanted: Wanted, effects?: ClusterEffects): number {
    const { run, at, scalars, coefficients, clusters, logTimeCentre } = this.packed;
    const { structure } = this.design;
    const { recurrent, terminal, zero, frailtySd } = draw;
    coefficients.set(recurrent);
    coefficients.set(terminal, recurrent.length);
    coefficients.set(zero, recurrent.length + terminal.length);
    const ofDeaths = this.deaths * Math.log(scale) - this.logDeathTimes;
    const constant = this.baseline.load(draw.baseline, this.packed, ofDeaths) + this.events.evaluate(draw);
    if (constant === -Infinity) return constant;
    scalars[at.SCALE] = scale;
    if (draw.zeroIntercept.length) scalars[at.ZERO_INTERCEPT] = draw.zeroIntercept[0];
    if (draw.xi1.length) scalars[at.LOADING] = scale * draw.xi1[0];
    if (draw.unsusceptible.length) scalars[at.ZERO_SHIFT] = scale * draw.unsusceptible[0];
    const centre = structure.terminal ? scale * (logTimeCentre - draw.terminalIntercept[0]) - this.shift : 0;
    const { CLUSTER_DOUBLES, CLUSTER_RATE, CLUSTER_RESIDUAL, CLUSTER_SD } = at;
    for (let j = 0, record = 0; j < frailtySd.length; j++, record += CLUSTER_DOUBLES) {
      if (!(frailtySd[j] < LARGEST_SD)) return -Infinity;
      const terms = clusterTerms(draw, j);
      clusters[record + CLUSTER_RATE] = effects ? effects.rates[j] : terms.effect;
      clusters[record + CLUSTER_RESIDUAL] =
        centre - scale * (effects ? effects.times[j] : clusterTimeShift(draw, terms));
      clusters[record + CLUSTER_SD] = terms.frailtySd;
    }
    return constant + run.evaluate(+(nodes === 'throughFrailties'), +(wanted !== 'total'), +(wanted === 'latents'));
  }

  private columnScore(column: number): number {
    const { scores } = this.packed;
    return scores[4 * column] + scores[4 * column + 1] + scores[4 * column + 2] + scores[4 * column + 3];
  }

  private readGradient(draw: Draw, scale: number, gradient: Gradient): void {
    const { at, scalars, clusters } = this.packed;
    const { structure } = this.design;
    const { recurrent, terminal, zero, clusterEffect, frailtySd } = gradient;
    let column = 0;
    for (let k = 0; k < recurrent.length; k++) recurrent[k] = this.columnScore(column++);
    for (let k = 0; k < terminal.length; k++) terminal[k] = -scale * this.columnScore(column++);
    for (let k = 0; k < zero.length; k++) zero[k] = this.columnScore(column++);
    this.baseline.writeGradient(
      draw.baseline,
      this.packed,
      (piece) => this.columnScore(column + piece),
      gradient.baseline,
    );
    this.events.addGradient(draw, gradient);
    const loading = scalars[at.LOADING];
    const clusterLoading = draw.xi2.length ? scale * draw.xi2[0] : 0;
    const { CLUSTER_DOUBLES, RATE_SCORE, RESIDUAL_SCORE, SD_SCORE, LOADING_SCORE } = at;
    let residual = 0;
    let byFrailty = 0;
    let byCluster = 0;
    for (let j = 0, record = 0; j < frailtySd.length; j++, record += CLUSTER_DOUBLES) {
      residual += clusters[record + RESIDUAL_SCORE];
      byFrailty += clusters[record + LOADING_SCORE] * draw.frailtySd[j];
      frailtySd[j] = clusters[record + SD_SCORE] + loading * clusters[record + LOADING_SCORE];
      if (clusterEffect.length === 0) continue;
      clusterEffect[j] = clusters[record + RATE_SCORE] - clusterLoading * clusters[record + RESIDUAL_SCORE];
      if (gradient.clusterDeath.length) gradient.clusterDeath[j] = -scale * clusters[record + RESIDUAL_SCORE];
      byCluster += clusters[record + RESIDUAL_SCORE] * draw.clusterEffect[j];
    }
    if (gradient.zeroIntercept.length) gradient.zeroIntercept[0] = scalars[at.ZERO_INTERCEPT_SCORE];
    if (!structure.terminal) return;
    gradient.terminalIntercept[0] = -scale * residual;
    gradient.xi1[0] = scale * byFrailty;
    if (gradient.xi2.length) gradient.xi2[0] = -scale * byCluster;
    if (gradient.unsusceptible.length) gradient.unsusceptible[0] = scale * scalars[at.ZERO_SHIFT_SCORE];
    const shifts = this.shift * residual + loading * byFrailty + scalars[at.ZERO_SHIFT] * scalars[at.ZERO_SHIFT_SCORE];
    gradient.shapeScale[0] = this.deaths + scalars[at.STRETCH_SCORE] + shifts;
  }
}
