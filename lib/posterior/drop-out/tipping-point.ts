// Suppose that those who withdrew from the treated arm went on at δ times their predicted rate. The ratio is then
// (m₁ + (δ − 1)·A) / m₀, where A is their expected unseen events over the number in that arm.
import { checkPositive } from '../../base/checks.js';
import { InputError } from '../../base/input-error.js';
import { Pointwise } from '../../likelihood/pointwise.js';
import { dot, sum } from '../../math/statistics.js';
import { hasExtra } from '../../model/extras.js';
import { pick } from '../../trial/history-columns.js';
import { contrastOf } from '../counterfactual/contrast.js';
import { atOneTime, ONE_TIME, weightsOf, type OneTime, type OneTimeOptions } from '../counterfactual/one-time.js';
import { ascendingOnce } from '../curves/times.js';
import { estimate, type Estimate } from '../estimate.js';
import type { Fitted } from '../fitted.js';
import { checkedLevel } from '../options.js';
import { work } from '../work.js';
import { unseenEvents } from './unseen-events.js';
import { leftBefore, withdrawalsOf, type Withdrawals } from './withdrawals.js';

/** Who withdrew, and how much worse they may have done. */
export interface TippingPointOptions extends OneTimeOptions {
  /** A yes/no column of those who withdrew. Unless set, everyone who was censored before `time` did. */
  withdrew?: string;
  /** The factors on their rate to tabulate, each above 0. A few from 0.5 to 5 unless set. */
  factors?: readonly number[];
}

/** The ratio of mean events, treated over control, under one supposition. */
export interface TippingPointRow extends Estimate {
  /** Those who withdrew from the treated arm went on at this times their predicted rate. */
  factor: number;
  /** By when the events are counted. */
  time: number;
}

export interface TippingPointAnswer extends OneTime {
  rows: TippingPointRow[];
  withdrawals: Withdrawals;
  /** How many have unseen events, and the draws of A. */
  left: number;
  unseen: Float64Array;
  ratioAt(factor: number): Estimate;
  tippingPoint: number | null;
}

const FACTORS = [0.5, 0.75, 1, 1.25, 1.5, 2, 3, 5];
/** Beyond this, the interval is said never to reach 1. */
const LARGEST_FACTOR = 1e6;

function checkFactors(given: unknown = FACTORS): number[] {
  const factors = [given].flat().map((factor) => checkPositive('Each of `factors`', factor));
  if (factors.length === 0) throw new InputError('`factors` is empty. Give some, such as [1, 1.5, 2].');
  return ascendingOnce(factors);
}

/** Both ends of the interval rise with the factor, so bisection finds where the one that is nearer to 1 meets it. */
function tippingFactor(ratioAt: (factor: number) => Estimate): number | null {
  const { lower, upper } = ratioAt(1);
  if (lower <= 1 && upper >= 1) return null;
  const isPast = (factor: number): boolean => ratioAt(factor)[upper < 1 ? 'upper' : 'lower'] >= 1;
  let [low, high] = upper < 1 ? [1, LARGEST_FACTOR] : [0, 1];
  if (isPast(low) || !isPast(high)) return null;
  for (let round = 0; round < 60; round++) {
    const middle = (low + high) / 2;
    if (isPast(middle)) high = middle;
    else low = middle;
  }
  return high;
}

export async function tippingPoint(
  fit: Fitted,
  column: string,
  options: TippingPointOptions = {},
  known?: OneTime,
): Promise<TippingPointAnswer> {
  const level = checkedLevel('tippingPoint', options, ['withdrew', 'factors', ...ONE_TIME]);
  const { withdrew, factors: given, ...rest } = options;
  const { design } = fit;
  if (hasExtra(design, 'lateEntry')) {
    throw new InputError(
      'tippingPoint() cannot take late entry: its counterfactual is of people who all start together, and those who ' +
        'withdrew are no known share of them. Fit the trial with time counted from each entry.',
    );
  }
  const factors = checkFactors(given);
  const withdrawals = withdrawalsOf(fit, contrastOf(fit, column, rest), withdrew);
  const { overall, time } = known ?? (await atOneTime(fit, column, rest));

  const people = leftBefore(fit, withdrawals, time);
  const draws = fit.thinned(options.draws);
  const unseen = new Float64Array(draws.length);
  const eventsOf = unseenEvents(design, people, time, fit.random('futures'));
  // The counterfactual's own streams, so that a draw has the same weights here as there and, unless it simulates
  // paths, the same frailties.
  const [pointwise, random, nextWeights] = [
    Pointwise.forAverages(design),
    fit.random('counterfactual'),
    weightsOf(overall),
  ];
  await work('Tipping point', options, {
    count: people.length > 0 ? draws.length : 0,
    step(s) {
      const weights = nextWeights();
      const events = eventsOf(draws[s], pointwise.evaluate(draws[s], random));
      unseen[s] = dot(pick(weights, people), events) / sum(pick(weights, withdrawals.arm));
    },
  });

  const [control, treated] = (['control', 'treated'] as const).map((arm) => overall.curves.draws(arm, time));
  const ratioAt = (factor: number): Estimate =>
    estimate(
      unseen.map((added, s) => Math.max(0, treated[s] + (factor - 1) * added) / control[s]),
      level,
    );
  const rows = factors.map((factor) => ({ factor, time, ...ratioAt(factor) }));
  return {
    overall,
    time,
    rows,
    withdrawals,
    left: people.length,
    unseen,
    ratioAt,
    tippingPoint: tippingFactor(ratioAt),
  };
}
