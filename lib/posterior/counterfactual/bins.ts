// People gathered on an even grid of the location of log survival time, so that H is needed once a point.
import { sum } from '../../math/statistics.js';
import type { SurvivalTable } from '../curves/survival-table.js';

export interface Bins {
  first: number;
  width: number;
  /** The share of all people at each point, and their part of the mean rate. */
  people: Float64Array;
  rates: Float64Array;
}

/** Between the two points nearest to a position, which is in widths from the first. */
export function share(bins: Float64Array, position: number, amount: number): void {
  const bin = position | 0;
  bins[bin] += amount * (bin + 1 - position);
  bins[bin + 1] += amount * (position - bin);
}

/** H is looked up so many times a bin, and is a straight line between. */
const LOOKS = 4;

/** The people and the rates that are left alive at each log time. */
export function survivingShares(
  { first, width, people, rates }: Bins,
  table: SurvivalTable,
  logTimes: Float64Array,
): [alive: Float64Array, intensity: Float64Array] {
  const [alive, intensity] = [new Float64Array(logTimes.length), new Float64Array(logTimes.length)];
  const finite = logTimes.filter(Number.isFinite);
  const [step, latest] = [width / LOOKS, Math.max(...finite)];
  const survival = new Float64Array(Math.ceil((latest - Math.min(...finite)) / step) + LOOKS * people.length + 1);
  for (let k = 0; k < survival.length; k++) survival[k] = table.at(latest - first - k * step);
  for (let t = 0; t < logTimes.length; t++) {
    if (logTimes[t] === -Infinity) {
      [alive[t], intensity[t]] = [sum(people), sum(rates)];
      continue;
    }
    const position = (latest - logTimes[t]) / step;
    const fraction = position - Math.floor(position);
    let living = 0;
    let rate = 0;
    for (let bin = 0, k = position | 0; bin < people.length; bin++, k += LOOKS) {
      const chance = survival[k] + fraction * (survival[k + 1] - survival[k]);
      living += people[bin] * chance;
      rate += rates[bin] * chance;
    }
    alive[t] = living;
    intensity[t] = rate;
  }
  return [alive, intensity];
}
