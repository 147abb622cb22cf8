import { InputError } from '../../base/input-error.js';
import { mean } from '../../math/statistics.js';
import type { Fitted } from '../fitted.js';

/** How probable one number of latent classes is. */
export interface ClassesRow {
  /** The number of classes. */
  classes: number;
  /** Its posterior probability. */
  probability: number;
  /** Its prior probability. */
  prior: number;
}

export interface ClassesAnswer {
  fit: Fitted;
  /** From one class up to the most that the model allows. */
  rows: ClassesRow[];
}

/** Classes − 1 ~ Poisson(1), cut off at `most` classes. */
function priorOfCount(most: number): number[] {
  const odds = [1];
  for (let count = 1; count < most; count++) odds.push(odds[count - 1] / count);
  return odds.map((value) => value / (most * mean(odds)));
}

export function classes(fit: Fitted): ClassesAnswer {
  const most = fit.design.structure.latentClasses;
  if (most === 0) {
    throw new InputError(
      'classes() does not apply: this model has a frailty, and no latent classes. Fit latentClass(trial) to count classes.',
    );
  }
  const counts = fit
    .thinned(fit.drawCount)
    .map(({ classWeights }) => classWeights.filter((weight) => weight > 0).length);
  const rows = priorOfCount(most).map((prior, k) => ({
    classes: k + 1,
    probability: mean(counts.map((count) => +(count === k + 1))),
    prior,
  }));
  return { fit, rows };
}
