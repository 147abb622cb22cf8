// Someone's situation at any time, and the times at which it changes as far as some columns can tell.
import { countBelow, sum } from '../math/statistics.js';
import type { Participant } from '../trial/data.js';
import type { Design } from './design.js';
import { changesOf, covariatesIn, designRow, stratumIn, type RawColumn, type Situation } from './terms/columns.js';

/** What a situation is made from. To ask "what if", pass other covariates, changes or events. */
export type Course = Pick<Participant, 'covariates' | 'changes' | 'eventTimes'>;

/** Each set of values that someone has in turn. */
export const covariatesOverTime = ({
  covariates,
  changes = [],
}: Omit<Course, 'eventTimes'>): Course['covariates'][] => [
  covariates,
  ...changes.map(({ values }) => ({ ...covariates, ...values })),
];

/** Times this close, as a share, differ only by rounding. */
const ROUNDING = 1e-12;

/** As it stands just before `time`. The first values hold before the first change, and the last for ever after. */
export function situationAt({ covariates, changes = [], eventTimes }: Course, time: number): Situation {
  const change = changes[countBelow(changes.length, (k) => changes[k].from, time) - 1];
  const priorEvents = countBelow(eventTimes.length, (k) => eventTimes[k], time);
  return {
    covariates: change ? { ...covariates, ...change.values } : covariates,
    time,
    priorEvents,
    sinceEvent: priorEvents > 0 ? time - eventTimes[priorEvents - 1] : Infinity,
  };
}

/** The situation throughout (from, to], where no change falls inside. At an end, rounding could put it on the wrong side. */
export const situationIn = (course: Course, from: number, to: number): Situation =>
  situationAt(course, from + (to - from) / 2);

/** Gives the times before `end`, ascending, just after which any of these columns may change for someone. */
export function changeTimesOf(columns: readonly RawColumn[]): (course: Course, end: number) => number[] {
  const { times, atEvents, lags } = changesOf(columns);
  const read = covariatesIn(columns.flatMap(({ factors }) => factors));
  return ({ covariates, changes = [], eventTimes }, end) => {
    const found = [...times];
    changes.forEach(({ from, values }, k) => {
      const before = changes[k - 1]?.values ?? covariates;
      if (read.some((name) => Object.hasOwn(values, name) && values[name] !== before[name])) found.push(from);
    });
    for (let k = 0; atEvents && k < eventTimes.length; k++) {
      const next = Math.min(end, eventTimes[k + 1] ?? end) * (1 - ROUNDING);
      found.push(eventTimes[k], ...lags.map((lag) => eventTimes[k] + lag).filter((time) => time < next));
    }
    return found.length > 0 ? [...new Set(found)].filter((time) => time < end).sort((a, b) => a - b) : found;
  };
}

/** Every column that the event rate or the death model reads: the slopes', the offsets' and the strata's. */
export const columnsOverTime = ({ recurrent, terminal, baseline }: Design): RawColumn[] => [
  ...recurrent.columns,
  ...(recurrent.offsets ?? []),
  ...(baseline.strata ?? []),
  ...terminal.columns,
];

/** All that a design makes of a situation, centred and scaled as its slopes are. */
export interface Rows {
  /** X and Z. */
  recurrent: Float64Array;
  terminal: Float64Array;
  offset: number;
  stratum: number;
}

export const rowsIn = ({ recurrent, terminal, baseline }: Design, situation: Situation): Rows => ({
  recurrent: designRow(recurrent.columns, situation),
  terminal: designRow(terminal.columns, situation),
  offset: sum(designRow(recurrent.offsets ?? [], situation)),
  stratum: stratumIn(baseline.strata ?? [], situation),
});
