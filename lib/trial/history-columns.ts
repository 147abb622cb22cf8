// Histories as columns of numbers. A check goes through hundreds of copies of a trial, and an object for each person
// would have it waiting on memory.
import type { History } from './data.js';

/** Person by person, and each one's in order of time. `who` is the index of a person. */
export interface Occurrences {
  who: Int32Array;
  time: Float64Array;
}

/** In the same order. */
export interface Intervals {
  who: Int32Array;
  from: Float64Array;
  to: Float64Array;
}

export interface HistoryColumns {
  /** One for each person. `died` is 1 or 0. */
  entry: Float64Array;
  followUp: Float64Array;
  died: Float64Array;
  events: Occurrences;
  atRisk: Intervals;
  /** The closed intervals in which events would be seen. */
  seen: Intervals;
}

/** The first time that counts as after this one. */
const justAfter = (time: number): number => time * (1 + Number.EPSILON);

/** Someone between two at-risk intervals is alive and has no events, so is seen; someone without a count for that time is not. */
function seenIn({ atRisk, eventTimes, followUp, entry, counts }: History): History['atRisk'] {
  if (counts) return atRisk.map(([from, to]) => [justAfter(from), to]);
  const start = atRisk[0]?.[0] ?? followUp;
  return [[Math.min(entry === undefined ? start : justAfter(start), eventTimes[0] ?? followUp), followUp]];
}

function intervalsOf(histories: readonly History[], own: (one: History) => History['atRisk']): Intervals {
  const [who, from, to]: number[][] = [[], [], []];
  for (let i = 0; i < histories.length; i++) {
    for (const interval of own(histories[i])) {
      who.push(i);
      from.push(interval[0]);
      to.push(interval[1]);
    }
  }
  return { who: new Int32Array(who), from: new Float64Array(from), to: new Float64Array(to) };
}

export function historyColumns(histories: readonly History[]): HistoryColumns {
  const [entry, followUp, died] = [0, 1, 2].map(() => new Float64Array(histories.length));
  const [who, time]: number[][] = [[], []];
  histories.forEach((one, i) => {
    entry[i] = one.entry ?? 0;
    followUp[i] = one.followUp;
    died[i] = +one.died;
    for (const at of one.eventTimes) {
      who.push(i);
      time.push(at);
    }
  });
  return {
    ...{ entry, followUp, died },
    events: { who: new Int32Array(who), time: new Float64Array(time) },
    atRisk: intervalsOf(histories, ({ atRisk }) => atRisk),
    seen: intervalsOf(histories, seenIn),
  };
}

/** Each person's number of events. */
export function eventCounts({ followUp, events }: HistoryColumns): Int32Array {
  const counts = new Int32Array(followUp.length);
  for (let k = 0; k < events.who.length; k++) counts[events.who[k]]++;
  return counts;
}

/** The values of a column at some places. */
export function pick(values: Float64Array, places: ArrayLike<number>): Float64Array {
  const picked = new Float64Array(places.length);
  for (let k = 0; k < picked.length; k++) picked[k] = values[places[k]];
  return picked;
}

/** The places among 0, …, count − 1 that pass a test. */
export function where(count: number, test: (place: number) => boolean): Int32Array {
  const places = new Int32Array(count);
  let found = 0;
  for (let k = 0; k < count; k++) if (test(k)) places[found++] = k;
  return places.subarray(0, found);
}

export function deathsOf({ died, followUp }: HistoryColumns): Occurrences {
  const who = where(died.length, (i) => died[i] > 0);
  return { who, time: pick(followUp, who) };
}

/** The columns of some of the people, numbered afresh. */
export function someOf(all: HistoryColumns, members: readonly number[]): HistoryColumns {
  const numbers = new Int32Array(all.followUp.length).fill(-1);
  members.forEach((i, m) => (numbers[i] = m));
  function rowsOf(who: Int32Array): { rows: Int32Array; who: Int32Array } {
    const rows = where(who.length, (k) => numbers[who[k]] >= 0);
    return { rows, who: rows.map((k) => numbers[who[k]]) };
  }
  function theirs(intervals: Intervals): Intervals {
    const { rows, who } = rowsOf(intervals.who);
    return { who, from: pick(intervals.from, rows), to: pick(intervals.to, rows) };
  }
  const [entry, followUp, died] = [all.entry, all.followUp, all.died].map((column) => pick(column, members));
  const { rows, who } = rowsOf(all.events.who);
  const events = { who, time: pick(all.events.time, rows) };
  return { entry, followUp, died, events, atRisk: theirs(all.atRisk), seen: theirs(all.seen) };
}
