import { sum } from '../../math/statistics.js';
import type { DesignMatrix } from '../../model/design.js';
import type { History } from '../../trial/data.js';
import type { ProcessLayout } from './parameters.js';

type Exposure = Pick<History, 'eventTimes' | 'atRisk'>;

/** A counting process with a Weibull baseline on calendar time: the recurrent events, or death. */
export class WeibullProcess {
  readonly counts: Float64Array;
  /** Each participant's cumulative hazard at frailty 1, as of the last `update`. */
  readonly cumulative: Float64Array;
  /** Its derivative in the log shape, over itself. */
  private readonly shapeSlope: Float64Array;
  /** Σ log(time / reference) over all events. */
  private readonly logTimes: number;
  /** log(start / reference) and log(stop / reference) of each stretch at risk, in turn. */
  private readonly logEnds: number[][];

  constructor(
    exposures: Exposure[],
    private readonly block: DesignMatrix,
    private readonly at: ProcessLayout,
    private readonly reference: number,
  ) {
    const logTime = (time: number): number => Math.log(time) - Math.log(reference);
    this.counts = Float64Array.from(exposures, ({ eventTimes }) => eventTimes.length);
    this.cumulative = new Float64Array(exposures.length);
    this.shapeSlope = new Float64Array(exposures.length);
    this.logTimes = sum(exposures.flatMap(({ eventTimes }) => eventTimes.map(logTime)));
    this.logEnds = exposures.map(({ atRisk }) => atRisk.flat().map(logTime));
  }

  /** Returns the sum of the log hazards at the events, at frailty 1. */
  update(x: Float64Array): number {
    const { at, counts, block } = this;
    const width = block.columns.length;
    const shape = Math.exp(x[at.logShape]);
    const perEvent = x[at.logShape] - Math.log(this.reference);
    let total = (shape - 1) * this.logTimes;
    for (let i = 0; i < counts.length; i++) {
      let predictor = x[at.intercept];
      for (let c = 0; c < width; c++) predictor += x[at.slopes + c] * block.values[i * width + c];
      const ends = this.logEnds[i];
      let cumulative = 0;
      let slope = 0;
      for (let k = 0; k < ends.length; k++) {
        if (ends[k] === -Infinity) continue;
        const term = (k % 2 ? 1 : -1) * Math.exp(predictor + shape * ends[k]);
        cumulative += term;
        slope += term * shape * ends[k];
      }
      this.cumulative[i] = cumulative;
      this.shapeSlope[i] = cumulative > 0 ? slope / cumulative : 0;
      total += counts[i] * (predictor + perEvent);
    }
    return total;
  }

  /** `expected` is each participant's cumulative hazard, averaged over the frailties' posterior. */
  addGradient(x: Float64Array, expected: Float64Array, gradient: Float64Array): void {
    const { at, counts, block } = this;
    const width = block.columns.length;
    gradient[at.logShape] += Math.exp(x[at.logShape]) * this.logTimes;
    for (let i = 0; i < counts.length; i++) {
      const residual = counts[i] - expected[i];
      gradient[at.intercept] += residual;
      gradient[at.logShape] += counts[i] - expected[i] * this.shapeSlope[i];
      for (let c = 0; c < width; c++) gradient[at.slopes + c] += residual * block.values[i * width + c];
    }
  }
}
