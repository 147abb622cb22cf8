import { quantile } from '../../math/statistics.js';
import type { Design } from '../../model/design.js';
import { logConstant, logConstantSlope, NEGLIGIBLE, penalty, penaltySlope, trapezoidStep } from './frailty-density.js';
import { layoutOf, type ParameterLayout } from './parameters.js';
import { ParticipantIntegral } from './participant-integral.js';
import type { FrailtyFamily } from './spec.js';
import { WeibullProcess } from './weibull-process.js';

/** The likelihood is −∞ past this loading, a frailty variance of 64, where the quadrature would grow without end. */
export const MAX_LOADING = 8;

/** One cluster's members, and its trapezoid rule as the last evaluation left it. */
interface Cluster {
  members: number[];
  centre: number;
  curvature: number;
}

/** The joint frailty model's marginal log likelihood, with its gradient as the posterior mean of the full score. */
export class JointFrailtyLikelihood {
  readonly layout: ParameterLayout;
  /** The time unit of both baselines: the median follow-up. */
  readonly reference: number;
  readonly recurrent: WeibullProcess;
  readonly death: WeibullProcess;
  private readonly clusters: Cluster[];
  private readonly modes: Float64Array;
  private readonly expectedEvents: Float64Array;
  private readonly expectedDeaths: Float64Array;
  /** The two expectations above, and the scores of the four loadings, at one node of a cluster's rule. */
  private readonly nodeEvents: Float64Array;
  private readonly nodeDeaths: Float64Array;
  private readonly nodeScores = new Float64Array(4);

  constructor(
    design: Design,
    private readonly family: FrailtyFamily,
  ) {
    const { subjects } = design;
    this.layout = layoutOf(design);
    this.reference = quantile(
      subjects.map(({ followUp }) => followUp),
      0.5,
    );
    this.recurrent = new WeibullProcess(subjects, design.recurrent, this.layout.recurrent, this.reference);
    const lives = subjects.map(({ followUp, died }) => ({
      eventTimes: died ? [followUp] : [],
      atRisk: [[0, followUp] as const],
    }));
    this.death = new WeibullProcess(lives, design.terminal, this.layout.death, this.reference);
    this.clusters = Array.from({ length: design.clusters }, () => ({ members: [], centre: 0, curvature: 4 }));
    subjects.forEach(({ cluster }, i) => this.clusters[cluster].members.push(i));
    this.modes = new Float64Array(subjects.length);
    this.expectedEvents = new Float64Array(subjects.length);
    this.expectedDeaths = new Float64Array(subjects.length);
    this.nodeEvents = new Float64Array(subjects.length);
    this.nodeDeaths = new Float64Array(subjects.length);
  }

  /** The log likelihood at `x`, which has a cluster frailty if it is long enough to hold one. Fills `gradient`. */
  evaluate(x: Float64Array, gradient: Float64Array): number {
    const { participant, cluster } = this.layout;
    if (x.subarray(participant.onRate).some((loading) => Math.abs(loading) > MAX_LOADING)) return -Infinity;
    const gamma = this.family === 'gamma';
    const integral = new ParticipantIntegral(x[participant.onRate], x[participant.onDeath], gamma);
    const scores = gradient.fill(0).subarray(participant.onRate);
    const nested = x.length > cluster.onRate;

    let total = this.recurrent.update(x) + this.death.update(x);
    for (const group of this.clusters) {
      if (nested) {
        total += this.overCluster(group, integral, x[cluster.onRate], x[cluster.onDeath], scores);
      } else {
        total += this.givenCluster(group.members, integral, 0, 0);
        scores[0] += this.nodeScores[0];
        scores[1] += this.nodeScores[1];
      }
      if (!Number.isFinite(total)) return -Infinity;
    }
    if (gamma) scores[0] += this.modes.length * logConstantSlope(x[participant.onRate]);
    this.recurrent.addGradient(x, nested ? this.expectedEvents : this.nodeEvents, gradient);
    this.death.addGradient(x, nested ? this.expectedDeaths : this.nodeDeaths, gradient);
    return total;
  }

  /** The members' log likelihood when their cluster shifts the log rate and the log hazard by so much. */
  private givenCluster(
    members: number[],
    integral: ParticipantIntegral,
    rateShift: number,
    hazardShift: number,
  ): number {
    const { recurrent, death, modes } = this;
    const rate = Math.exp(rateShift);
    const hazard = Math.exp(hazardShift);
    const scores = this.nodeScores.fill(0);
    let total = 0;
    for (const i of members) {
      const n = recurrent.counts[i];
      const died = death.counts[i];
      const log = integral.integrate(n, died, recurrent.cumulative[i] * rate, death.cumulative[i] * hazard, modes[i]);
      if (!Number.isFinite(log)) return NaN;
      total += log + n * rateShift + died * hazardShift;
      modes[i] = integral.mode;
      this.nodeEvents[i] = integral.events;
      this.nodeDeaths[i] = integral.deaths;
      scores[0] += n * integral.z - integral.zEvents - integral.penaltySlope;
      scores[1] += died * integral.z - integral.zDeaths;
      scores[2] += n - integral.events;
      scores[3] += died - integral.deaths;
    }
    return total;
  }

  /** Integrates over the cluster's frailty e^(onDeath·z), placing the rule anew until it suits the integrand. */
  private overCluster(
    cluster: Cluster,
    integral: ParticipantIntegral,
    onRate: number,
    onDeath: number,
    scores: Float64Array,
  ): number {
    const { members } = cluster;
    const { nodeScores, expectedEvents, expectedDeaths } = this;
    const sums = new Float64Array(4);
    for (let attempt = 0; attempt < 30; attempt++) {
      const step = trapezoidStep(cluster.curvature, Math.max(Math.abs(onRate), Math.abs(onDeath)));
      let [top, total, first, second] = [-Infinity, 0, 0, 0];
      for (const direction of [1, -1]) {
        for (let node = direction > 0 ? 0 : -1; ; node += direction) {
          const z = cluster.centre + node * step;
          const frailty = Math.exp(onDeath * z);
          const log = this.givenCluster(members, integral, onRate * z, onDeath * z) - penalty(z, onDeath, frailty);
          if (Number.isNaN(log)) return NaN;
          const kept = log > top ? Math.exp(top - log) : 1;
          top = Math.max(top, log);
          const weight = Math.exp(log - top);
          total = total * kept + weight;
          first = first * kept + weight * node;
          second = second * kept + weight * node * node;
          nodeScores[2] *= z;
          nodeScores[3] = nodeScores[3] * z - penaltySlope(z, onDeath, frailty);
          for (let k = 0; k < 4; k++) sums[k] = sums[k] * kept + weight * nodeScores[k];
          for (const i of members) {
            expectedEvents[i] = expectedEvents[i] * kept + weight * this.nodeEvents[i];
            expectedDeaths[i] = expectedDeaths[i] * kept + weight * this.nodeDeaths[i];
          }
          // The tail falls at least as fast as an exponential, and mostly as a normal's: the next term is far smaller.
          if (!(weight > 1e3 * NEGLIGIBLE * total)) break;
        }
      }
      const curvature = 1 / (step * step * Math.max(second / total - (first / total) ** 2, 0.1));
      const ratio = curvature / cluster.curvature;
      cluster.centre += Math.round(first / total) * step;
      if (ratio > 1.1 || ratio < 0.7) cluster.curvature = curvature;
      if (ratio > 1.4) continue;

      for (const i of members) {
        expectedEvents[i] /= total;
        expectedDeaths[i] /= total;
      }
      for (let k = 0; k < 4; k++) scores[k] += sums[k] / total;
      scores[3] += logConstantSlope(onDeath);
      return top + Math.log(total * step) + logConstant(onDeath);
    }
    return NaN;
  }
}
