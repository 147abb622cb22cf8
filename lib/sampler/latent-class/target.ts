import { ParticipantRows, type Regression } from '../../likelihood/latent-class/rows.js';
import { classLogLikelihood, totalSize } from '../../likelihood/latent-class/classes.js';
import type {
  ClassRows,
  ClassScores,
  ClassState,
  LatentClass,
  Offsets,
} from '../../likelihood/latent-class/classes.js';
import type { Random } from '../../math/random.js';
import { power } from '../../math/special.js';
import { sum } from '../../math/statistics.js';
import type { Design, Normal } from '../../model/design.js';
import type { Draw } from '../../model/draw.js';
import { digest, groupsOf } from './digest.js';
import { classFromPrior, propose } from './moves.js';
import { offsetsOf, weightedMean, type Anchor } from './offsets.js';
import { accepts } from '../metropolis.js';
import { normalPrior, slopePrior } from '../prior-density.js';
import type { Target } from '../target.js';

/** All that a chain holds beside its position. Warm-up tunes the last three. */
interface Held {
  classes: readonly LatentClass[];
  anchor: Anchor;
  /** The side of the digest's grids. */
  order: number;
  /** A running mean of the chance that the whole trial rejects what the digest proposed. */
  rejection: number;
}

/** The class moves of one iteration may cost as much as so many passes over the participants. */
const PASSES = 12;
const FEWEST_MOVES = 60;

/**
 * The latent class model, with the labels summed out. NUTS moves β, α, the log mean rate of each piece, and the last
 * two coordinates: `timeLevel` and the log shape. The classes, their number included, move by many Metropolis steps on
 * a cheap digest of the trial, whose end point the whole trial then accepts or rejects. That is exact for any digest
 * (the surrogate transition method; Liu, Monte Carlo Strategies in Scientific Computing).
 */
export class LatentClassTarget implements Target {
  readonly position: Float64Array;
  readonly denseDimension: number;
  readonly scales: Float64Array;
  private readonly rows: ParticipantRows;
  private readonly groups: number[][];
  private readonly scores: ClassScores;
  private readonly ratePrior: Normal;
  private held!: Held;
  private logLikelihood = NaN;

  constructor(private readonly design: Design) {
    const { subjects, recurrent, terminal, priors } = design;
    if (priors.baseline.kind !== 'logNormal') throw new Error('The latent class model has the default priors.');
    this.ratePrior = priors.baseline;
    this.rows = new ParticipantRows(design);
    this.groups = groupsOf(this.rows);
    this.scores = {
      expected: new Float64Array(subjects.length),
      logTime: new Float64Array(subjects.length),
      logShape: 0,
    };
    this.denseDimension = recurrent.columns.length + terminal.columns.length + this.rows.eventsInPiece.length + 2;
    this.position = new Float64Array(this.denseDimension);
    this.scales = new Float64Array(this.denseDimension).fill(
      1.5 / Math.sqrt(1 + Math.min(sum(this.rows.events), sum(this.rows.died))),
    );
  }

  initialise(random: Random): void {
    const { position, design } = this;
    const share = (sum(this.rows.died) + 0.5) / (design.subjects.length + 1);
    const classes = Array.from({ length: Math.min(1 + random.integer(4), design.structure.latentClasses) }, () =>
      classFromPrior(random),
    );
    this.held = { classes, anchor: { shape: 1, share }, order: 4, rejection: 0 };
    position.set(position.map(() => 0.3 * random.normal()));
    const { logRates } = this.regression(position);
    logRates.set(logRates.map((noise) => this.ratePrior.mean + noise));
    position[position.length - 2] += design.priors.terminalIntercept.mean + Math.log(share);
  }

  logDensity(position: Float64Array, gradient: Float64Array): number {
    const { slopeVariance, recurrent, terminal } = this.design.priors;
    const values = this.regression(position);
    const slopes = this.regression(gradient.fill(0));
    const state = this.stateAt(position);
    const offsets = offsetsOf(state.classes, this.held.anchor);
    this.logLikelihood =
      this.rows.update(values) + classLogLikelihood(this.rows, state, offsets, { scores: this.scores });
    this.rows.addGradient(this.scores, slopes);
    gradient[gradient.length - 2] = -sum(this.scores.logTime);
    gradient[gradient.length - 1] = this.scores.logShape;
    return (
      this.logLikelihood +
      slopePrior(recurrent, slopeVariance, values.recurrent, slopes.recurrent) +
      slopePrior(terminal, slopeVariance, values.terminal, slopes.terminal) +
      this.levelPrior(position, state, offsets, gradient)
    );
  }

  allows(): boolean {
    return true;
  }

  move(random: Random, warmingUp: boolean, _: number, gradient: Float64Array): number {
    const { rows, position, held } = this;
    const { logRates } = this.regression(position);
    rows.update(this.regression(position));
    const few = digest(rows, this.groups, held.order, held.anchor.shape);
    const start = this.stateAt(position);
    const end = this.walk(start, few, random);

    const error = (state: ClassState): number => {
      const offsets = offsetsOf(state.classes, held.anchor);
      return classLogLikelihood(rows, state, offsets) - classLogLikelihood(few, state, offsets);
    };
    const chance = few.events.length === rows.events.length ? 1 : Math.min(1, Math.exp(error(end) - error(start))) || 0;
    if (accepts(random, Math.log(chance))) {
      held.classes = end.classes;
      logRates.set(logRates.map((logRate) => logRate + end.rateLevel));
      position.set([end.timeLevel, end.logShape], position.length - 2);
    }
    if (warmingUp) this.tune(1 - chance);
    return this.logDensity(position, gradient);
  }

  record(draw: Draw): void {
    const { recurrent, terminal, logRates } = this.regression(this.position);
    const { classes, timeLevel, logShape } = this.stateAt(this.position);
    const offsets = offsetsOf(classes, this.held.anchor);
    const meanRate = weightedMean(classes, ({ rate }) => rate);
    const meanTime = weightedMean(classes, ({ time }) => time);
    draw.values.fill(0);
    draw.recurrent.set(recurrent);
    draw.terminal.set(terminal);
    draw.baseline.set(logRates.map((logRate) => Math.exp(logRate - offsets.rate + meanRate)));
    draw.terminalIntercept[0] = timeLevel - offsets.time + meanTime;
    draw.shapes[0] = Math.exp(logShape);
    draw.shapeWeights[0] = 1;
    classes
      .toSorted((a, b) => a.rate - b.rate)
      .forEach(({ size, rate, time }, c) => {
        draw.classRate[c] = rate - meanRate;
        draw.classTime[c] = time - meanTime;
        draw.classWeights[c] = size / totalSize(classes);
      });
    draw.logLikelihood[0] = this.logLikelihood;
  }

  save(): unknown {
    return structuredClone(this.held);
  }

  restore(state: unknown): void {
    this.held = structuredClone(state as Held);
  }

  private regression(vector: Float64Array): Regression {
    const terminal = this.design.recurrent.columns.length;
    const logRates = terminal + this.design.terminal.columns.length;
    return {
      recurrent: vector.subarray(0, terminal),
      terminal: vector.subarray(terminal, logRates),
      logRates: vector.subarray(logRates, -2),
    };
  }

  private stateAt(position: Float64Array): ClassState {
    return { classes: this.held.classes, rateLevel: 0, timeLevel: position.at(-2)!, logShape: position.at(-1)! };
  }

  /** The log prior of λ, α₀ and the log shape. Adds to `gradient`. */
  private levelPrior(position: Float64Array, state: ClassState, offsets: Offsets, gradient: Float64Array): number {
    const { terminalIntercept, shapes } = this.design.priors;
    const time = position.length - 2;
    // Each coordinate differs from its parameter by a known amount, which moves the prior's mean.
    const moved = ({ mean, sd }: Normal, by: number): Normal => ({ mean: mean + by, sd });
    const rate = moved(this.ratePrior, offsets.rate - state.rateLevel);
    let total = normalPrior(
      moved(terminalIntercept, offsets.time + position[time] - state.timeLevel),
      position,
      gradient,
      time,
    );
    for (let k = time - this.rows.eventsInPiece.length; k < time; k++)
      total += normalPrior(rate, position, gradient, k);
    const scaledShape = shapes.rate * Math.exp(state.logShape);
    gradient[time + 1] += shapes.shape - scaledShape;
    return total + shapes.shape * state.logShape - scaledShape;
  }

  /** Metropolis steps on the posterior that these rows give. */
  private walk(start: ClassState, few: ClassRows, random: Random): ClassState {
    const unused = new Float64Array(this.position.length);
    const logDensity = (state: ClassState): number => {
      const offsets = offsetsOf(state.classes, this.held.anchor);
      return classLogLikelihood(few, state, offsets) + this.levelPrior(this.position, state, offsets, unused);
    };
    const moves = Math.max(FEWEST_MOVES, (PASSES * this.rows.events.length) / (few.events.length + 10));
    let [state, present] = [start, logDensity(start)];
    for (let m = 0; m < moves; m++) {
      const proposal = propose(state, random, this.design.structure.latentClasses);
      if (!proposal) continue;
      const proposed = logDensity(proposal.state);
      if (accepts(random, proposed - present + proposal.logRatio)) [state, present] = [proposal.state, proposed];
    }
    return state;
  }

  /** Refines the digest while it is often overruled, and lets the anchor follow the shape without moving α₀. */
  private tune(rejection: number): void {
    const { held, position } = this;
    held.rejection += 0.1 * (rejection - held.rejection);
    if (held.rejection > 0.3) [held.order, held.rejection] = [held.order + Math.ceil(held.order / 5), 0];
    const before = offsetsOf(held.classes, held.anchor).time;
    held.anchor.shape = power(held.anchor.shape, 0.95) * Math.exp(0.05 * position.at(-1)!);
    position[position.length - 2] += offsetsOf(held.classes, held.anchor).time - before;
  }
}
