import { setOwn, stagesOf } from './covariates.js';
import type { CovariateValue, Participant, TrialData } from './data.js';
import { countUpTo } from './estimators.js';

/** One at-risk interval of one participant, with their cluster, if the trial has any, and their covariates. */
export interface StartStopRow {
  /** The participant. */
  id: string;
  /** When the interval starts. */
  start: number;
  /** When it stops. */
  stop: number;
  /** 1 if it ends in an event. In a trial of counts, the interval's count, or NaN if that is unknown. */
  event: number;
  /** 1 if it ends in death. */
  death: number;
  [column: string]: CovariateValue;
}

type Interval = Pick<StartStopRow, 'start' | 'stop' | 'event'>;

/** At-risk intervals cut at each event. An event, an entry or an end that bounds no interval gets one of length 0. */
function intervalsOf({ atRisk, eventTimes, followUp, entry }: Participant): Interval[] {
  const intervals: Interval[] = [];
  let next = 0;
  for (const [from, to] of [...atRisk, [followUp, followUp]]) {
    let start = from;
    for (; eventTimes[next] <= to; next++) {
      const time = eventTimes[next];
      intervals.push({ start: Math.min(start, time), stop: time, event: 1 });
      start = Math.max(start, time);
    }
    if (start < to) intervals.push({ start, stop: to, event: 0 });
  }
  if (intervals.at(-1)?.stop !== followUp) intervals.push({ start: followUp, stop: followUp, event: 0 });
  if (entry !== undefined && entry < intervals[0].start) intervals.unshift({ start: entry, stop: entry, event: 0 });
  return intervals;
}

/** The intervals that have a count, and those between them that have none. */
function countedIntervalsOf({ counts = [], followUp, entry = 0 }: Participant): Interval[] {
  const unknown = (start: number, stop: number): Interval[] => (start < stop ? [{ start, stop, event: NaN }] : []);
  const known = counts.flatMap(({ from, to, count }, k) => [
    ...unknown(counts[k - 1]?.to ?? entry, from),
    { start: from, stop: to, event: count },
  ]);
  return [...known, ...unknown(counts.at(-1)?.to ?? entry, followUp)];
}

/** An interval cut at the times inside it. No count is ever cut: values change only between the rows of a file. */
function cutAt(times: number[], { start, stop, event }: Interval): Interval[] {
  const inside = times.slice(countUpTo(times, start), countUpTo(times, stop, true));
  const ends = [start, ...inside];
  const early = inside.map((time, k) => ({ start: ends[k], stop: time, event: Number.isNaN(event) ? NaN : 0 }));
  return [...early, { start: ends.at(-1)!, stop, event }];
}

/** The trial as rows that read back to the same data. A covariate with the name of another column gets a suffix. */
export function startStopRows(data: TrialData, clusterColumn = 'cluster'): StartStopRow[] {
  const reserved = ['id', clusterColumn, 'start', 'stop', 'event', 'death'];
  const names = Object.keys(data.covariates).map((name) => [name, reserved.includes(name) ? `${name}.1` : name]);
  return data.participants.flatMap((one) => {
    const stages = stagesOf(one);
    const changes = (one.changes ?? []).map(({ from }) => from);
    const whole = one.counts ? countedIntervalsOf(one) : intervalsOf(one);
    const intervals = whole.flatMap((interval) => cutAt(changes, interval));
    return intervals.map((interval, k) => {
      const cluster = one.cluster === null ? {} : { [clusterColumn]: one.cluster };
      const death = +(one.died && k === intervals.length - 1);
      const row: StartStopRow = { id: one.id, ...cluster, ...interval, death };
      const { covariates } = stages[countUpTo(changes, interval.stop, true)];
      for (const [name, column] of names) setOwn(row, column, covariates[name]);
      return row;
    });
  });
}
