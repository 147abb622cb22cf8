import { sorted } from '../math/statistics.js';
import type { History } from './data.js';
import { deathsOf, historyColumns, pick, where, type HistoryColumns } from './history-columns.js';

/** How many of the ascending values are at most `time`, or with `strictly`, below it. */
export function countUpTo(values: ArrayLike<number>, time: number, strictly = false): number {
  let low = 0;
  // The steps do not branch on the values, which a processor could only guess.
  for (let left = values.length; left > 0; left >>= 1) {
    const middle = values[low + (left >> 1)];
    const isBelow = +(strictly ? middle < time : middle <= time);
    low += isBelow * ((left + 1) >> 1);
  }
  return low;
}

/** The distinct times at which something happened, and how often it did at each. */
export function tally(times: ArrayLike<number>): { times: number[]; counts: number[] } {
  const tallied = { times: [] as number[], counts: [] as number[] };
  for (const time of sorted(times)) {
    if (time === tallied.times.at(-1)) tallied.counts[tallied.counts.length - 1]++;
    else {
      tallied.times.push(time);
      tallied.counts.push(1);
    }
  }
  return tallied;
}

/** A step function of time; with `strictly`, its value just before. */
export type Step = (time: number, strictly?: boolean) => number;

/** The sum of the terms that belong to the times so far. */
export function running(times: number[], term: (k: number) => number): Step {
  const sums = new Float64Array(times.length + 1);
  times.forEach((_, k) => (sums[k + 1] = sums[k] + term(k)));
  return (time, strictly) => sums[countUpTo(times, time, strictly)];
}

/** The Kaplan–Meier and mean-events estimators of one group of participants, as functions of time. */
export class Estimators {
  readonly deaths: { times: number[]; counts: number[] };
  readonly #columns: HistoryColumns;
  readonly #ends: Float64Array;
  readonly #lateEntries: Float64Array;
  readonly #logSurvival: Step;

  constructor(people: readonly History[] | HistoryColumns) {
    const columns = (this.#columns = 'followUp' in people ? people : historyColumns(people));
    const { entry } = columns;
    this.#ends = sorted(columns.followUp);
    const late = where(entry.length, (i) => entry[i] > 0);
    this.#lateEntries = sorted(pick(entry, late));
    const { times, counts } = (this.deaths = tally(deathsOf(columns).time));
    this.#logSurvival = running(times, (k) => Math.log1p(-counts[k] / this.followed(times[k])));
  }

  get size(): number {
    return this.#ends.length;
  }

  get longest(): number {
    return this.#ends.at(-1)!;
  }

  /** How many are alive and still followed just before a time. */
  followed(time: number): number {
    const toCome = this.#lateEntries.length - countUpTo(this.#lateEntries, time, true);
    return this.#ends.length - countUpTo(this.#ends, time, true) - toCome;
  }

  survival(time: number): number {
    return Math.exp(this.#logSurvival(time));
  }

  /** Σ d / (Y (Y − d)) times a weight; with weight 1, Greenwood's variance of log survival. */
  greenwood(weight: Step = () => 1): Step {
    const { times, counts } = this.deaths;
    return running(times, (k) => {
      const followed = this.followed(times[k]);
      return followed === counts[k] ? 0 : (weight(times[k]) * counts[k]) / (followed * (followed - counts[k]));
    });
  }

  /** Cook and Lawless's μ(t) = Σ S(u−) dN(u) / Y(u). Y counts all whose events at u would be seen. */
  meanEvents(): { times: number[]; mean: Step; standardError: Step } {
    const { events, seen } = this.#columns;
    const { times, counts } = tally(events.time);
    const [opening, closing] = [sorted(seen.from), sorted(seen.to)];
    const observed = (time: number): number => countUpTo(opening, time) - countUpTo(closing, time, true);
    const weight = (time: number): number => Math.exp(this.#logSurvival(time, true)) / observed(time);
    const mean = running(times, (k) => weight(times[k]) * counts[k]);
    const expected = (): Step => running(times, (k) => (weight(times[k]) * counts[k]) / observed(times[k]));
    // Predictive checks want only the mean.
    let error: Step | undefined;
    return { times, mean, standardError: (time) => (error ??= this.#standardError(mean, weight, expected()))(time) };
  }

  /** Ghosh and Lin's (2000) standard error: the root sum of squares of each participant's influence on μ(t). */
  #standardError(mean: Step, weight: Step, expected: Step): Step {
    const [hazard, weighted] = [this.greenwood(), this.greenwood(mean)];
    const { entry, followUp, died, events, seen } = this.#columns;
    // The influence through survival is linear in μ(t), from entry and again from the end of follow-up.
    const lines = Array.from(followUp, (end, i) => {
      const survivors = this.followed(end) - this.deaths.counts[countUpTo(this.deaths.times, end) - 1];
      const death = died[i] && survivors > 0 ? 1 / survivors : 0;
      return {
        atEntry: { offset: weighted(entry[i]), slope: -hazard(entry[i]) },
        atEnd: { offset: death * mean(end) - weighted(end), slope: hazard(end) - death },
      };
    });
    const weights = events.time.map((time) => weight(time));
    const [before, after] = [seen.from.map((from) => expected(from, true)), seen.to.map((to) => expected(to))];
    const influences = new Float64Array(followUp.length);
    return (time) => {
      const [now, expectedNow] = [mean(time), expected(time)];
      const stillFollowed = now * hazard(time) - weighted(time);
      for (let i = 0; i < lines.length; i++) {
        const { atEntry, atEnd } = lines[i];
        const since = followUp[i] <= time ? atEnd.offset + atEnd.slope * now : stillFollowed;
        influences[i] = atEntry.offset + atEntry.slope * now + since;
      }
      for (let k = 0; k < weights.length; k++) if (events.time[k] <= time) influences[events.who[k]] += weights[k];
      for (let k = 0; k < before.length; k++)
        if (seen.from[k] <= time) influences[seen.who[k]] -= (seen.to[k] <= time ? after[k] : expectedNow) - before[k];
      let total = 0;
      for (let i = 0; i < influences.length; i++) if (entry[i] <= time) total += influences[i] ** 2;
      return Math.sqrt(total);
    };
  }
}
