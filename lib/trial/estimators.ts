import { sorted } from '../math/statistics.js';
import type { History } from './data.js';

/** How many of the ascending values are at most `time`, or with `strictly`, below it. */
export function countUpTo(values: ArrayLike<number>, time: number, strictly = false): number {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[middle] < time || (!strictly && values[middle] === time)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The distinct times at which something happened, and how often it did at each. */
export function tally(times: number[]): { times: number[]; counts: number[] } {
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

/** The first time that counts as after this one. */
const justAfter = (time: number): number => time * (1 + Number.EPSILON);

/**
 * The closed intervals in which a person's events would be seen. Someone between two at-risk intervals is alive and has
 * no events, so is seen; someone without a count for that time is not.
 */
function windowsOf({ atRisk, eventTimes, followUp, entry, counts }: History): (readonly [number, number])[] {
  if (counts) return atRisk.map(([from, to]) => [justAfter(from), to]);
  const start = atRisk[0]?.[0] ?? followUp;
  return [[Math.min(entry === undefined ? start : justAfter(start), eventTimes[0] ?? followUp), followUp]];
}

/** The Kaplan–Meier and mean-events estimators of one group of participants, as functions of time. */
export class Estimators {
  readonly deaths: { times: number[]; counts: number[] };
  readonly #ends: Float64Array;
  readonly #lateEntries: Float64Array;
  readonly #logSurvival: Step;

  constructor(readonly histories: readonly History[]) {
    this.#ends = sorted(histories.map(({ followUp }) => followUp));
    this.#lateEntries = sorted(histories.filter(({ entry }) => entry).map(({ entry }) => entry!));
    const { times, counts } = (this.deaths = tally(histories.filter(({ died }) => died).map((one) => one.followUp)));
    this.#logSurvival = running(times, (k) => Math.log1p(-counts[k] / this.followed(times[k])));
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
    const { histories } = this;
    // Predictive checks do this for hundreds of replicates, and `flatMap` would take most of the time.
    const [events, froms, tos]: number[][] = [[], [], []];
    for (const one of histories) {
      for (const time of one.eventTimes) events.push(time);
      for (const window of windowsOf(one)) {
        froms.push(window[0]);
        tos.push(window[1]);
      }
    }
    const { times, counts } = tally(events);
    const [opening, closing] = [sorted(froms), sorted(tos)];
    const observed = (time: number): number => countUpTo(opening, time) - countUpTo(closing, time, true);
    const weight = (time: number): number => Math.exp(this.#logSurvival(time, true)) / observed(time);
    const mean = running(times, (k) => weight(times[k]) * counts[k]);
    const expected = (): Step => running(times, (k) => (weight(times[k]) * counts[k]) / observed(times[k]));
    // They want only the mean.
    let error: Step | undefined;
    return { times, mean, standardError: (time) => (error ??= this.#standardError(mean, weight, expected()))(time) };
  }

  /** Ghosh and Lin's (2000) standard error: the root sum of squares of each participant's influence on μ(t). */
  #standardError(mean: Step, weight: Step, expected: Step): Step {
    const [hazard, weighted] = [this.greenwood(), this.greenwood(mean)];
    const people = this.histories.map((one) => {
      const { followUp, died, eventTimes, entry = 0 } = one;
      const survivors = this.followed(followUp) - this.deaths.counts[countUpTo(this.deaths.times, followUp) - 1];
      const death = died && survivors > 0 ? 1 / survivors : 0;
      return {
        followUp,
        eventTimes,
        entry,
        weights: eventTimes.map((time) => weight(time)),
        windows: windowsOf(one).map(([from, to]) => ({ from, to, before: expected(from, true), after: expected(to) })),
        // The influence through survival is linear in μ(t), from entry and again from the end of follow-up.
        atEntry: { offset: weighted(entry), slope: -hazard(entry) },
        atEnd: { offset: death * mean(followUp) - weighted(followUp), slope: hazard(followUp) - death },
      };
    });
    return (time) => {
      const [now, expectedNow] = [mean(time), expected(time)];
      const stillFollowed = now * hazard(time) - weighted(time);
      let total = 0;
      for (const one of people) {
        if (one.entry > time) continue;
        let influence = one.atEntry.offset + one.atEntry.slope * now;
        influence += one.followUp <= time ? one.atEnd.offset + one.atEnd.slope * now : stillFollowed;
        for (let k = 0; k < one.weights.length && one.eventTimes[k] <= time; k++) influence += one.weights[k];
        for (const { from, to, before, after } of one.windows)
          if (from <= time) influence -= (to <= time ? after : expectedNow) - before;
        total += influence ** 2;
      }
      return Math.sqrt(total);
    };
  }
}
