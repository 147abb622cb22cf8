// Coordinates of the baseline. Each rate that has the prior of a piece (../baseline-scale.ts) has its log as one, in
// the place of its first parameter.
import { log1pExp, logistic, power } from '../../math/special.js';
import { countParameters } from '../../model/baseline.js';
import { BASELINE_STEP_SD, type Design } from '../../model/design.js';
import type { Draw } from '../../model/draw.js';
import { totalsOf } from '../../model/totals.js';
import type { Places } from './layout.js';

export interface BaselineCoordinates {
  /** Writes the baseline, with `level` added to every log rate. Returns any log prior that it holds, with its Jacobian. */
  forward(position: Float64Array, level: number, draw: Draw): number;
  /** The chain rule, after `forward`, from the derivatives in the logs of the parameters. */
  backward(position: Float64Array, draw: Draw, inLogs: Float64Array, out: Float64Array): void;
}

const piecewise = (from: number): BaselineCoordinates => ({
  forward(position, level, { baseline }) {
    for (let g = 0; g < baseline.length; g++) baseline[g] = Math.exp(position[from + g] + level);
    return 0;
  },
  backward(_position, _draw, inLogs, out) {
    for (let g = 0; g < inLogs.length; g++) out[from + g] = inLogs[g];
  },
});

const powerLaw = (from: number, reference: number): BaselineCoordinates => ({
  forward(position, level, { baseline }) {
    for (let g = 0; g < baseline.length; g += 2) {
      baseline[g + 1] = Math.exp(position[from + g + 1]);
      baseline[g] = Math.exp(position[from + g] + level) * power(reference, 1 - baseline[g + 1]);
    }
    return 0;
  },
  backward(_, { baseline }, inLogs, out) {
    for (let g = 0; g < inLogs.length; g += 2) {
      out[from + g] = inLogs[g];
      out[from + g + 1] = inLogs[g + 1] - inLogs[g] * baseline[g + 1] * Math.log(reference);
    }
  },
});

/** The step SD is this times softplus of its coordinate: logarithmic below, and linear above. */
const STEP_UNIT = 0.05;

/**
 * A random walk with step SD σ is a sum of cosines, whose amplitudes are independent: N(0, σ²/κ_m), with
 * κ_m = 4·sin²(πm/2G). Pieces cut at quantiles hold equally many events, so the data too inform each amplitude apart,
 * with about that count as the precision. A coordinate is an amplitude over its rough SD given σ, which leaves no funnel.
 */
class RandomWalk implements BaselineCoordinates {
  private readonly waves: { stiffness: number; values: Float64Array }[];
  private readonly information: number;

  constructor(
    private readonly at: Places,
    private readonly pieces: number,
    design: Design,
  ) {
    this.information = totalsOf(design.subjects).events / countParameters(design.baseline);
    this.waves = Array.from({ length: pieces - 1 }, (_, k) => {
      const angle = (Math.PI * (k + 1)) / pieces;
      const values = Float64Array.from(
        { length: pieces },
        (_, g) => Math.sqrt(2 / pieces) * Math.cos(angle * (g + 0.5)),
      );
      return { stiffness: 4 * Math.sin(angle / 2) ** 2, values };
    });
  }

  forward(position: Float64Array, level: number, { baseline, baselineSd }: Draw): number {
    const { at, pieces, waves } = this;
    const sd = (baselineSd[0] = STEP_UNIT * log1pExp(position[at.baselineSd]));
    let logDensity = -log1pExp(-position[at.baselineSd]) - (sd / BASELINE_STEP_SD) ** 2 / 2;
    for (let first = 0; first < baseline.length; first += pieces) {
      baseline.fill(position[at.baseline + first] + level, first, first + pieces);
      for (let m = 0; m < waves.length; m++) {
        const { stiffness, values } = waves[m];
        const coordinate = position[at.baseline + first + 1 + m];
        const precision = stiffness + this.information * sd * sd;
        const amplitude = (sd * coordinate) / Math.sqrt(precision);
        for (let g = 0; g < pieces; g++) baseline[first + g] += amplitude * values[g];
        logDensity -= ((stiffness * coordinate * coordinate) / precision + Math.log(precision)) / 2;
      }
    }
    for (let g = 0; g < baseline.length; g++) baseline[g] = Math.exp(baseline[g]);
    return logDensity;
  }

  backward(position: Float64Array, { baselineSd }: Draw, inLogs: Float64Array, out: Float64Array): void {
    const { at, pieces, waves } = this;
    const sd = baselineSd[0];
    let inSd = -sd / BASELINE_STEP_SD ** 2;
    for (let first = 0; first < inLogs.length; first += pieces) {
      out[at.baseline + first] = 0;
      for (let g = 0; g < pieces; g++) out[at.baseline + first] += inLogs[first + g];
      for (let m = 0; m < waves.length; m++) {
        const { stiffness, values } = waves[m];
        const coordinate = position[at.baseline + first + 1 + m];
        const precision = stiffness + this.information * sd * sd;
        const priorShare = stiffness / precision;
        let pull = 0;
        for (let g = 0; g < pieces; g++) pull += (inLogs[first + g] * values[g]) / Math.sqrt(precision);
        out[at.baseline + first + 1 + m] = pull * sd - priorShare * coordinate;
        inSd += pull * coordinate * priorShare;
        inSd += ((priorShare * coordinate * coordinate - 1) * this.information * sd) / precision;
      }
    }
    const rising = logistic(position[at.baselineSd]);
    out[at.baselineSd] = inSd * STEP_UNIT * rising + 1 - rising;
  }
}

export function baselineCoordinates(design: Design, at: Places): BaselineCoordinates {
  const { baseline } = design;
  switch (baseline.kind) {
    case 'piecewise':
      return baseline.smooth ? new RandomWalk(at, baseline.cuts.length + 1, design) : piecewise(at.baseline);
    case 'powerLaw':
      return powerLaw(at.baseline, baseline.reference);
  }
}
