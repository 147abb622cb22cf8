import { setOwn } from './covariates.js';
import type { CovariateValue, History, TrialData } from './data.js';

/** One at-risk interval of one participant, with their cluster, if the trial has any, and their covariates. */
export interface StartStopRow {
  /** The participant. */
  id: string;
  /** When the interval starts. */
  start: number;
  /** When it stops. */
  stop: number;
  /** 1 if it ends in an event. */
  event: number;
  /** 1 if it ends in death. */
  death: number;
  [column: string]: CovariateValue;
}

/** At-risk intervals cut at each event. An event or an end that closes no interval gets one of length 0. */
function intervalsOf({ atRisk, eventTimes, followUp }: History): { start: number; stop: number; event: number }[] {
  const intervals: { start: number; stop: number; event: number }[] = [];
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
  return intervals;
}

/** The trial as rows that read back to the same data. A covariate with the name of another column gets a suffix. */
export function startStopRows(data: TrialData, clusterColumn = 'cluster'): StartStopRow[] {
  const reserved = ['id', clusterColumn, 'start', 'stop', 'event', 'death'];
  const names = Object.keys(data.covariates).map((name) => [name, reserved.includes(name) ? `${name}.1` : name]);
  return data.participants.flatMap((one) =>
    intervalsOf(one).map((interval, k, all) => {
      const cluster = one.cluster === null ? {} : { [clusterColumn]: one.cluster };
      const row: StartStopRow = { id: one.id, ...cluster, ...interval, death: +(one.died && k === all.length - 1) };
      for (const [name, column] of names) setOwn(row, column, one.covariates[name]);
      return row;
    }),
  );
}
