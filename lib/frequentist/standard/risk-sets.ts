import { sorted } from '../../math/statistics.js';
import { countUpTo } from '../../trial/estimators.js';
import type { Spell } from './people.js';

/** A spell that counts only in part: at time t, `weight` times the risk sets' `fading(t)`. */
export interface WeightedSpell extends Spell {
  weight?: number;
}

/**
 * Who is at risk at each event: a matrix of events by spells, which is never written out. Events stand in order of time.
 * Ties are Efron's: at the r-th of d tied events, counting from 0, each of the d has lost r/d of its weight.
 */
export class RiskSets {
  readonly eventTimes: Float64Array;
  /** Of each spell, its first event and the one after its last. */
  readonly #first: Int32Array;
  readonly #end: Int32Array;
  /** Of each spell that ends in an event, the first of the events that tie with it; otherwise −1. */
  readonly #tie: Int32Array;
  /** Of each spell, 0 unless it is weighted. */
  readonly #weight: Float64Array;
  /** Of each event, the first that ties with it. */
  readonly #head: Int32Array;
  readonly #lost: Float64Array;
  readonly #fading: Float64Array;

  constructor(spells: readonly WeightedSpell[], fading: (time: number) => number = () => 0) {
    const times = sorted(spells.filter(({ event }) => event).map(({ to }) => to));
    this.eventTimes = times;
    const [head, lost] = [new Int32Array(times.length), new Float64Array(times.length)];
    for (let first = 0, end = 1; first < times.length; first = end++) {
      while (times[end] === times[first]) end++;
      for (let e = first; e < end; e++) [head[e], lost[e]] = [first, (e - first) / (end - first)];
    }
    [this.#head, this.#lost] = [head, lost];
    [this.#first, this.#end, this.#tie] = [0, 1, 2].map(() => new Int32Array(spells.length));
    this.#weight = new Float64Array(spells.length);
    for (let i = 0; i < spells.length; i++) {
      const { from, to, event, weight = 0 } = spells[i];
      this.#first[i] = from < times[0] ? 0 : countUpTo(times, from);
      this.#end[i] = countUpTo(times, to);
      this.#tie[i] = event ? head[this.#end[i] - 1] : -1;
      this.#weight[i] = weight;
    }
    this.#fading = times.map((time) => fading(time));
  }

  /** For each event, the sum of a value over the spells at risk. */
  overSpells(values: Float64Array): Float64Array {
    const count = this.eventTimes.length;
    const [whole, faded, tied] = [0, 1, 2].map(() => new Float64Array(count + 1));
    for (let i = 0; i < values.length; i++) {
      const weight = this.#weight[i];
      const steps = weight ? faded : whole;
      const value = weight ? weight * values[i] : values[i];
      steps[this.#end[i]] += value;
      steps[this.#first[i]] -= value;
      if (this.#tie[i] >= 0) tied[this.#tie[i]] += value;
    }
    // From the last event back, so that the small late sums are not differences of large ones.
    const sums = new Float64Array(count);
    for (let e = count - 1; e >= 0; e--) {
      sums[e] = whole[e + 1] + this.#fading[e] * faded[e + 1] - this.#lost[e] * tied[this.#head[e]];
      whole[e] += whole[e + 1];
      faded[e] += faded[e + 1];
    }
    return sums;
  }

  /** For each spell, the sum of a value over the events at which it is at risk. */
  overEvents(values: Float64Array): Float64Array {
    const [whole, faded, lost] = [0, 1, 2].map(() => new Float64Array(values.length + 1));
    for (let e = 0; e < values.length; e++) {
      whole[e + 1] = whole[e] + values[e];
      faded[e + 1] = faded[e] + this.#fading[e] * values[e];
      lost[this.#head[e]] += this.#lost[e] * values[e];
    }
    const sums = new Float64Array(this.#first.length);
    for (let i = 0; i < sums.length; i++) {
      const weight = this.#weight[i];
      const upTo = weight ? faded : whole;
      sums[i] = (weight || 1) * (upTo[this.#end[i]] - upTo[this.#first[i]]);
      if (this.#tie[i] >= 0) sums[i] -= lost[this.#tie[i]];
    }
    return sums;
  }

  /** For each spell, the mean of a value over the events that tie with its own; 0 if it has none. */
  atOwnEvent(values: Float64Array): Float64Array {
    const totals = new Float64Array(values.length);
    values.forEach((value, e) => (totals[this.#head[e]] += value));
    return Float64Array.from(this.#tie, (head, i) => (head < 0 ? 0 : totals[head] / (this.#end[i] - head)));
  }
}
