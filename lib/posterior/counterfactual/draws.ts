import { checkChoice, checkFinite, checkOptions, quoted } from '../../base/checks.js';
import { listSome } from '../../base/format.js';
import { InputError } from '../../base/input-error.js';
import { mean } from '../../math/statistics.js';
import type { CounterfactualAnswer, CounterfactualQuantity } from './counterfactual.js';

/** A range of values. An end that is left out is open. */
export interface Bounds {
  /** The quantity is less than this. */
  below?: number;
  /** The quantity is more than this. */
  above?: number;
}

/** A copy of the draws of one row. */
export function drawsAt(
  { curves, times }: CounterfactualAnswer,
  quantity: CounterfactualQuantity,
  time: number,
): Float64Array {
  checkChoice('The quantity', quantity, curves.quantities);
  if (!times.includes(time)) {
    throw new InputError(
      `The time must be one of this result's (${listSome(times)}), not ${quoted(time)}. For another, name it in \`times\`.`,
    );
  }
  const draws = curves.draws(quantity, time).slice();
  if (draws.some(Number.isNaN)) throw new InputError(`At time ${time}, '${quantity}' is 0 / 0. Ask for a later time.`);
  return draws;
}

export function shareWithin(draws: Float64Array, bounds: Bounds): number {
  checkOptions('probability()', bounds, ['below', 'above']);
  if (bounds.below === undefined && bounds.above === undefined) {
    throw new InputError(
      'probability() needs a bound, as in { below: 1 }, { above: 0 } or { above: 0.8, below: 1.25 }.',
    );
  }
  const below = bounds.below === undefined ? Infinity : checkFinite('`below`', bounds.below);
  const above = bounds.above === undefined ? -Infinity : checkFinite('`above`', bounds.above);
  if (above >= below) {
    throw new InputError(
      `Nothing is both above ${above} and below ${below}. For the two tails, add two probabilities.`,
    );
  }
  return mean(draws.map((draw) => +(draw > above && draw < below)));
}
