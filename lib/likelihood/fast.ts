import { logit, power } from '../math/special.js';
import type { Random } from '../math/random.js';
import { pieceOf } from '../model/baseline.js';
import type { Design } from '../model/design.js';
import type { Draw } from '../model/draw.js';
import type { Gradient } from './gradient.js';
import type { Mixture } from './mixture.js';
import { packTrial, type PackedTrial } from './packing.js';

/** Beyond this frailty SD, three times the prior's bound, single precision overflows. */
const LARGEST_SD = 15;
/** The same for ψ·log(time / reference) of a power law. */
const LARGEST_LOG_POWER = 60;

/**
 * The likelihood and its gradient on the SIMD kernel. The death model reads a table of the standard residual
 * x = scale·e − shift, so one table serves while `scale` and α₀ move, and the shapes with them.
 */
export class FastLikelihood {
  readonly packed: PackedTrial;
  /** Events in each piece; under the power law, the count of events and the sum of their log times. */
  private readonly eventSums: Float64Array;
  private readonly deaths: number;
  private readonly logDeathTimes: number;
  private readonly longest: number;
  private shift = 0;
  private anchoring = false;

  /** `fineness` multiplies the number of quadrature nodes. At 1, a participant's likelihood is good to about 0.1%. */
  constructor(
    readonly design: Design,
    fineness: number,
  ) {
    this.packed = packTrial(design);
    const { baseline, subjects, structure } = design;
    const times = subjects.flatMap((subject) => subject.eventTimes);
    if (baseline.kind === 'piecewise') {
      this.eventSums = new Float64Array(baseline.cuts.length + 1);
      for (const time of times) this.eventSums[pieceOf(baseline.cuts, time)]++;
    } else {
      this.eventSums = Float64Array.of(
        times.length,
        times.reduce((sum, time) => sum + Math.log(time), 0),
      );
    }
    this.longest = subjects.reduce((most, { followUp }) => Math.max(most, followUp), 0);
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
      atoms[3 * count++ + 2] = Math.log(shape);
    }
    return count;
  }

  /** Tabulates a mixture. The model's shapes are these times the `scale` of an evaluation. */
  setMixture(mixture: Mixture, shift: number): void {
    const { run, at, atoms, scalars } = this.packed;
    const count = this.loadMixture(mixture, shift);
    run.tabulate(count, (this.shift = shift));
    let fourthMoment = 0;
    for (let k = 0; k < count; k++) fourthMoment += Math.exp(atoms[3 * k + 1] + 4 * atoms[3 * k + 2]);
    scalars[at.SHARPNESS] = power(fourthMoment, 0.25);
  }

  /** The log likelihood at a draw, whose own shapes are not read. It overwrites the likelihood's fields of `gradient`. */
  evaluate(draw: Draw, scale: number, gradient: Gradient): number {
    const logLikelihood = this.integrate(draw, scale, false);
    this.readGradient(draw, scale, gradient);
    return logLikelihood;
  }

  /**
   * The log likelihood with every node moved by `turn` steps, and a draw of each participant's frailty and
   * susceptibility from those nodes. The next evaluation lays its nodes through the frailties as they then stand.
   * Nodes at a uniform offset estimate the integral without bias, so a chain that carries the offsets in this way
   * has the exact posterior as its margin, however few the nodes (Andrieu and Roberts, 2009).
   */
  drawLatents(draw: Draw, scale: number, turn: number, random: Random | undefined): number {
    const { at, scalars } = this.packed;
    this.anchoring = false;
    scalars[at.TURN] = turn;
    const logLikelihood = this.redrawLatents(draw, scale, random);
    scalars[at.TURN] = 0;
    return logLikelihood;
  }

  /** The same, from nodes laid through the frailties of the last such draw, wherever they have moved since. */
  redrawLatents(draw: Draw, scale: number, random: Random | undefined): number {
    const { at, floats, latentLanes } = this.packed;
    const uniform = at.UNIFORM / 4;
    if (random) for (let i = 0; i < latentLanes.length; i++) floats[latentLanes[i] + uniform] = random.uniform();
    const logLikelihood = this.integrate(draw, scale, true);
    this.anchoring = true;
    return logLikelihood;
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
    this.anchoring = false;
  }

  private integrate(draw: Draw, scale: number, drawing: boolean): number {
    const { run, at, scalars, coefficients, clusters, logTimeCentre } = this.packed;
    const { baseline, structure } = this.design;
    const { recurrent, terminal, zero, clusterEffect, frailtySd, baseline: rates } = draw;
    coefficients.set(recurrent);
    coefficients.set(terminal, recurrent.length);
    coefficients.set(zero, recurrent.length + terminal.length);
    let constant = this.deaths * Math.log(scale) - this.logDeathTimes;
    if (baseline.kind === 'piecewise') {
      coefficients.set(rates, coefficients.length - rates.length);
      for (let g = 0; g < rates.length; g++) constant += this.eventSums[g] * Math.log(rates[g]);
    } else {
      if (rates[1] * Math.log(this.longest / baseline.reference) > LARGEST_LOG_POWER) return -Infinity;
      scalars[at.POWER_SCALE] = rates[0] * power(baseline.reference, rates[1]);
      scalars[at.POWER] = rates[1];
      constant += this.eventSums[0] * Math.log(rates[0] * rates[1]) + this.eventSums[1] * (rates[1] - 1);
    }
    scalars[at.SCALE] = scale;
    if (draw.zeroIntercept.length) scalars[at.ZERO_INTERCEPT] = draw.zeroIntercept[0];
    if (draw.xi1.length) scalars[at.LOADING] = scale * draw.xi1[0];
    if (draw.unsusceptible.length) scalars[at.ZERO_SHIFT] = scale * draw.unsusceptible[0];
    const centre = structure.terminal ? scale * (logTimeCentre - draw.terminalIntercept[0]) - this.shift : 0;
    const loading = draw.xi2.length ? scale * draw.xi2[0] : 0;
    const { CLUSTER_DOUBLES, CLUSTER_RATE, CLUSTER_RESIDUAL, CLUSTER_SD } = at;
    for (let j = 0, record = 0; j < frailtySd.length; j++, record += CLUSTER_DOUBLES) {
      if (!(frailtySd[j] < LARGEST_SD)) return -Infinity;
      const effect = clusterEffect.length ? clusterEffect[j] : 0;
      clusters[record + CLUSTER_RATE] = effect;
      clusters[record + CLUSTER_RESIDUAL] = centre - loading * effect;
      clusters[record + CLUSTER_SD] = frailtySd[j];
    }
    const logLikelihood = constant + run.evaluate(+this.anchoring, +drawing);
    this.anchoring = false;
    return logLikelihood;
  }

  private columnScore(column: number): number {
    const { scores } = this.packed;
    return scores[4 * column] + scores[4 * column + 1] + scores[4 * column + 2] + scores[4 * column + 3];
  }

  private readGradient(draw: Draw, scale: number, gradient: Gradient): void {
    const { at, scalars, clusters } = this.packed;
    const { baseline, structure } = this.design;
    const { recurrent, terminal, zero, clusterEffect, frailtySd } = gradient;
    const rates = draw.baseline;
    let column = 0;
    for (let k = 0; k < recurrent.length; k++) recurrent[k] = this.columnScore(column++);
    for (let k = 0; k < terminal.length; k++) terminal[k] = -scale * this.columnScore(column++);
    for (let k = 0; k < zero.length; k++) zero[k] = this.columnScore(column++);
    if (baseline.kind === 'piecewise') {
      for (let g = 0; g < rates.length; g++)
        gradient.baseline[g] = this.eventSums[g] - rates[g] * this.columnScore(column++);
    } else {
      const level = scalars[at.POWER_SCALE_SCORE];
      const inPower = this.eventSums[1] + scalars[at.POWER_SCORE] + level * Math.log(baseline.reference);
      gradient.baseline[0] = this.eventSums[0] + level;
      gradient.baseline[1] = this.eventSums[0] + rates[1] * inPower;
    }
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
