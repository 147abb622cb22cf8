import { replicator } from '../../generators/replicate.js';
import { power } from '../../math/special.js';
import { mean, quantile, sum } from '../../math/statistics.js';
import type { History } from '../../trial/data.js';
import { Estimators } from '../../trial/estimators.js';
import { eventCount } from '../../trial/history.js';
import { roundTimes } from '../../trial/units.js';
import { ascendingOnce, withPlottedTimes } from '../curves/times.js';
import { estimate, type Estimate } from '../estimate.js';
import type { Answer, Fitted } from '../fitted.js';
import { checkedLevel, WORK, type LevelOption, type WorkOptions } from '../options.js';
import { work } from '../work.js';

/** One statistic of the trial, beside its spread over trials that were simulated from the fit. */
export interface CheckRow extends Estimate {
  /** Such as `share with no event`, `people with 2 events`, `mean events` or `survival`. */
  statistic: string;
  /** For mean events and survival, the time since entry; otherwise null. */
  time: number | null;
  /** Its value in the trial. */
  observed: number;
  /** The share of replicates above the observed value, with ties counted half. Near 0 or 1 means misfit. */
  pValue: number;
}

export interface CheckAnswer extends Answer<CheckRow> {
  /** Every statistic, the share with no event first, and the curves at every plotted time. */
  all: CheckRow[];
  counts: (CheckRow & { events: string })[];
  /** The share with no event in each replicate. */
  zeroShares: number[];
  replicates: number;
}

/** A statistic is computed from a trial's event counts or from its curves. */
interface Statistic {
  statistic: string;
  time?: number;
  /** For a number of people, their number of events as an axis shows it. */
  events?: string;
  of: (counts: number[], curves: { estimators: Estimators; meanEvents: (time: number) => number }) => number;
}

const REPLICATES = 400;
const REPLICATES_OF_A_LARGE_TRIAL = 200;
const MOST_COUNT_GROUPS = 8;

/** The number of people with 0, 1, 2, … events, in wider groups where events are many. */
function countGroups(observed: number[]): Statistic[] {
  const top = Math.max(2, Math.ceil(quantile(observed, 0.99)) + 1);
  const spread = (k: number): number => Math.max(k + 1, Math.round(power(top, k / (MOST_COUNT_GROUPS - 2))));
  const starts = ascendingOnce([
    0,
    ...Array.from({ length: MOST_COUNT_GROUPS - 1 }, (_, k) => Math.min(top, spread(k))),
  ]);
  return starts.map((from, g) => {
    const to = (starts[g + 1] ?? Infinity) - 1;
    const events = to === Infinity ? `${from}+` : to === from ? `${from}` : `${from}–${to}`;
    const statistic = `people with ${events} ${events === '1' ? 'event' : 'events'}`;
    return { statistic, events, of: (counts) => counts.filter((count) => count >= from && count <= to).length };
  });
}

function statisticsOf({ design }: Fitted, times: number[]): Statistic[] {
  const ofDeath: Statistic[] = [
    { statistic: 'deaths', of: (_, { estimators }) => sum(estimators.deaths.counts) },
    ...times.map((time): Statistic => ({
      statistic: 'survival',
      time,
      of: (_, { estimators }) => estimators.survival(time),
    })),
  ];
  return [
    { statistic: 'share with no event', of: (counts) => counts.filter((count) => count === 0).length / counts.length },
    ...countGroups(design.subjects.map(eventCount)),
    { statistic: 'most events of one person', of: (counts) => counts.reduce((a, b) => Math.max(a, b)) },
    { statistic: 'events', of: sum },
    ...times.map((time): Statistic => ({
      statistic: 'mean events',
      time,
      of: (_, { meanEvents }) => meanEvents(time),
    })),
    ...(design.structure.terminal ? ofDeath : []),
  ];
}

function measure(statistics: Statistic[], histories: readonly History[]): number[] {
  const counts = histories.map(eventCount);
  const estimators = new Estimators(histories);
  const curves = { estimators, meanEvents: estimators.meanEvents().mean };
  return statistics.map(({ of }) => of(counts, curves));
}

export async function check(fit: Fitted, options: LevelOption & WorkOptions = {}): Promise<CheckAnswer> {
  const level = checkedLevel('check', options, ['level', ...WORK]);
  const { subjects } = fit.design;
  // The curves end where too few are still followed to estimate them.
  const end = quantile(
    subjects.map(({ followUp }) => followUp),
    0.98,
  );
  const times = roundTimes(fit.unit, 0, end);
  const statistics = statisticsOf(fit, withPlottedTimes([...times, end]));
  const draws = fit.thinned(options.draws ?? (subjects.length > 2500 ? REPLICATES_OF_A_LARGE_TRIAL : REPLICATES));
  const [replicate, random] = [replicator(fit.design), fit.random('check')];
  const replicated: number[][] = [];
  await work('Predictive checks', options, {
    count: draws.length,
    step: (s) => replicated.push(measure(statistics, replicate(draws[s], random))),
  });

  const all = measure(statistics, subjects).map((observed, k): CheckRow => {
    const values = replicated.map((one) => one[k]);
    const pValue = mean(values.map((value) => (1 + Math.sign(value - observed)) / 2));
    const { statistic, time = null } = statistics[k];
    return { statistic, time, observed, ...estimate(values, level), pValue };
  });
  const rows = all.filter(({ time }) => time === null || times.includes(time));
  const counts = statistics.flatMap(({ events }, k) => (events ? [{ ...all[k], events }] : []));
  const zeroShares = replicated.map(([share]) => share);
  return { fit, rows, level, all, counts, zeroShares, replicates: draws.length };
}
