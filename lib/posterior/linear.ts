import { logistic } from '../math/special.js';
import type { DesignMatrix, Design } from '../model/design.js';

/** Fills `into` with intercept + slopes · row, for each of a block's rows. */
export function linearPredictors(
  { values }: DesignMatrix,
  intercept: number,
  slopes: Float64Array,
  into: Float64Array,
): void {
  const width = slopes.length;
  for (let i = 0, at = 0; i < into.length; i++) {
    let total = intercept;
    for (let k = 0; k < width; k++) total += slopes[k] * values[at++];
    into[i] = total;
  }
}

/** Fills `into` with each subject's p, the chance of being a structural zero. */
export function zeroChances(
  { zero, structure: { zeros } }: Design,
  intercept: number,
  slopes: Float64Array,
  into: Float64Array,
): void {
  if (zeros.kind !== 'logistic') {
    into.fill(zeros.kind === 'fixed' ? zeros.probability : 0);
    return;
  }
  linearPredictors(zero, intercept, slopes, into);
  for (let i = 0; i < into.length; i++) into[i] = logistic(into[i]);
}
