import { sum } from '../../math/statistics.js';
import { baselineRate, pieceOf, timeInPiece } from '../../model/baseline.js';
import type { DesignMatrix, Design } from '../../model/design.js';
import type { ClassRows, ClassScores } from './classes.js';

/** β, α and each piece's log rate, or their gradients. */
export type Regression = Record<'recurrent' | 'terminal' | 'logRates', Float64Array>;

function predict({ values }: DesignMatrix, slopes: Float64Array, i: number): number {
  let total = 0;
  for (let c = 0; c < slopes.length; c++) total += slopes[c] * values[i * slopes.length + c];
  return total;
}

function addRow({ values }: DesignMatrix, i: number, factor: number, gradient: Float64Array): void {
  for (let c = 0; c < gradient.length; c++) gradient[c] += factor * values[i * gradient.length + c];
}

/** The trial's participants as rows, and the part of the latent class likelihood that does not involve the classes. */
export class ParticipantRows implements ClassRows {
  readonly events: Float64Array;
  readonly died: Float64Array;
  readonly expected: Float64Array;
  readonly logTime: Float64Array;
  readonly eventsInPiece: Float64Array;
  private readonly logFollowUp: Float64Array;
  /** Time at risk in each piece, participant after participant. */
  private readonly exposure: Float64Array;
  private readonly rateRatio: Float64Array;
  private readonly rates: Float64Array;

  constructor(private readonly design: Design) {
    const { subjects, baseline } = design;
    if (baseline.kind !== 'piecewise') throw new Error('The latent class model has a piecewise baseline.');
    const pieces = baseline.cuts.length + 1;
    this.events = Float64Array.from(subjects, ({ eventTimes }) => eventTimes.length);
    this.died = Float64Array.from(subjects, ({ died }) => +died);
    this.logFollowUp = Float64Array.from(subjects, ({ followUp }) => Math.log(followUp));
    this.exposure = Float64Array.from({ length: subjects.length * pieces }, (_, k) =>
      sum(
        subjects[Math.floor(k / pieces)].atRisk.map(([from, to]) => timeInPiece(baseline.cuts, k % pieces, from, to)),
      ),
    );
    this.eventsInPiece = new Float64Array(pieces);
    for (const time of subjects.flatMap(({ eventTimes }) => eventTimes))
      this.eventsInPiece[pieceOf(baseline.cuts, time)]++;
    this.expected = new Float64Array(subjects.length);
    this.logTime = new Float64Array(subjects.length);
    this.rateRatio = new Float64Array(subjects.length);
    this.rates = new Float64Array(pieces);
  }

  /** Sets `expected` and `logTime`, and returns Σ log λ₀(T) + Σ n·β'X − Σ Δ·log R. */
  update({ recurrent, terminal, logRates }: Regression): number {
    const { design, rates, exposure } = this;
    let total = 0;
    for (let g = 0; g < rates.length; g++) {
      rates[g] = Math.exp(logRates[g]);
      total += this.eventsInPiece[g] * logRates[g];
    }
    for (let i = 0; i < this.events.length; i++) {
      const predictor = predict(design.recurrent, recurrent, i);
      let cumulative = 0;
      for (let g = 0; g < rates.length; g++) cumulative += rates[g] * exposure[i * rates.length + g];
      this.expected[i] = cumulative * (this.rateRatio[i] = Math.exp(predictor));
      this.logTime[i] = this.logFollowUp[i] - predict(design.terminal, terminal, i);
      total += this.events[i] * predictor - this.died[i] * this.logFollowUp[i];
    }
    return total;
  }

  /** One participant's term of what `update` last returned. */
  ownTerm(i: number): number {
    const { subjects, baseline } = this.design;
    let total = -this.died[i] * this.logFollowUp[i];
    for (const time of subjects[i].eventTimes)
      total += Math.log(this.rateRatio[i] * baselineRate(baseline, this.rates, time));
    return total;
  }

  /** Adds the gradient of the whole log likelihood, at the last `update`. */
  addGradient(scores: ClassScores, gradient: Regression): void {
    const { design, rates, exposure } = this;
    for (let g = 0; g < rates.length; g++) gradient.logRates[g] += this.eventsInPiece[g];
    for (let i = 0; i < this.events.length; i++) {
      addRow(design.recurrent, i, this.events[i] + scores.expected[i] * this.expected[i], gradient.recurrent);
      addRow(design.terminal, i, -scores.logTime[i], gradient.terminal);
      const factor = scores.expected[i] * this.rateRatio[i];
      for (let g = 0; g < rates.length; g++) gradient.logRates[g] += factor * rates[g] * exposure[i * rates.length + g];
    }
  }
}
