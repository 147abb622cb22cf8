import type { Random } from '../../math/random.js';
import type { Draw } from '../../model/draw.js';
import type { ParticipantRows } from './rows.js';
import { classLogLikelihood } from './classes.js';
import type { PointwiseValues } from '../pointwise-values.js';

/** Fills in each participant's likelihood, summed over the classes, and with `random` the shifts of one drawn class. */
export function sumClasses(rows: ParticipantRows, draw: Draw, values: PointwiseValues, random?: Random): void {
  const classes = Array.from(draw.classWeights, (size, c) => ({
    size,
    rate: draw.classRate[c],
    time: draw.classTime[c],
  })).filter(({ size }) => size > 0);
  const state = { classes, rateLevel: 0, timeLevel: draw.terminalIntercept[0], logShape: Math.log(draw.shapes[0]) };
  rows.update({ recurrent: draw.recurrent, terminal: draw.terminal, logRates: draw.baseline.map(Math.log) });
  const eachRow = (i: number, logLikelihood: number, chances: Float64Array): void => {
    const drawn = classes[random?.categorical(chances, classes.length) ?? 0];
    values.logLikelihood[i] = logLikelihood + rows.ownTerm(i);
    values.rateShift[i] = drawn.rate;
    values.timeShift[i] = drawn.time;
  };
  classLogLikelihood(rows, state, { rate: 0, time: 0 }, { eachRow });
}
