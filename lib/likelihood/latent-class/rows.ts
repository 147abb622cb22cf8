import { baselineRate } from '../../model/baseline.js';
import type { Design } from '../../model/design.js';
import { eventCount } from '../../trial/history.js';
import { EventTerms } from '../event-terms.js';
import { addRow, linearPredictor } from '../participant.js';
import type { ClassRows, ClassScores } from './classes.js';

/** β, α and each piece's log rate, or their gradients. */
export type Regression = Record<'recurrent' | 'terminal' | 'logRates', Float64Array>;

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
    const { subjects } = design;
    const { size: pieces, exposures, eventsInPiece } = new EventTerms(design).baseline;
    if (pieces === 0) throw new Error('The latent class model has a piecewise baseline.');
    this.events = Float64Array.from(subjects, eventCount);
    this.died = Float64Array.from(subjects, ({ died }) => +died);
    this.logFollowUp = Float64Array.from(subjects, ({ followUp }) => Math.log(followUp));
    this.exposure = Float64Array.from(subjects.flatMap(exposures));
    this.eventsInPiece = eventsInPiece;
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
      const predictor = linearPredictor(design.recurrent, recurrent, i);
      let cumulative = 0;
      for (let g = 0; g < rates.length; g++) cumulative += rates[g] * exposure[i * rates.length + g];
      this.expected[i] = cumulative * (this.rateRatio[i] = Math.exp(predictor));
      this.logTime[i] = this.logFollowUp[i] - linearPredictor(design.terminal, terminal, i);
      total += this.events[i] * predictor - this.died[i] * this.logFollowUp[i];
    }
    return total;
  }

  /** One participant's term of what `update` last returned. */
  ownTerm(i: number): number {
    const { baseline, subjects } = this.design;
    let logRates = 0;
    for (const time of subjects[i].eventTimes) logRates += Math.log(baselineRate(baseline, this.rates, time));
    const ofEvents = this.events[i] * Math.log(this.rateRatio[i]) + logRates;
    return ofEvents - this.died[i] * this.logFollowUp[i];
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
