import { power } from '../../math/special.js';
import { quantile, sum } from '../../math/statistics.js';
import type { History } from '../../trial/data.js';
import { Estimators } from '../../trial/estimators.js';
import { eventCounts, type HistoryColumns } from '../../trial/history-columns.js';
import { earliestEntry, eventCount } from '../../trial/history.js';
import { roundTimes } from '../../trial/units.js';
import { ascendingOnce, withPlottedTimes } from '../curves/times.js';
import type { Answer, Fitted } from '../fitted.js';
import { departsInAny, departures, type Departure } from './departures.js';
import { groupCurves, groupRows } from './group-curves.js';
import { tallyEach } from './ledger.js';
import { beside, measureCopies, type CheckRow } from './replicates.js';
import { residualRows, type ResidualRow } from './residuals.js';
import { checkScope, type CheckOptions, type CheckScope } from './scope.js';
import { splitIntoGroups } from './splits.js';
import { tablesOf, type Table, type Tallied } from './tally.js';

export type { CheckRow };

export interface CheckAnswer extends Answer<CheckRow> {
  scope: CheckScope;
  /** Every statistic of the whole trial, the share with no event first, and the curves at every plotted time. */
  all: CheckRow[];
  /** The groups' curves and contrasts at every plotted time. */
  ofGroups: CheckRow[];
  counts: (CheckRow & { events: string })[];
  /** The share with no event in each replicate. */
  zeroShares: number[];
  residuals: ResidualRow[];
  departures: Departure[];
  /** Whether the tabulated statistics of the whole trial, taken together, are off by more than chance. */
  isAmiss: boolean;
  replicates: number;
}

/** A statistic is computed from how many people had 0, 1, 2, … events, or from the trial's curves. */
interface Statistic {
  statistic: string;
  time?: number;
  /** For a number of people, their number of events as an axis shows it. */
  events?: string;
  of: (people: number[], curves: { estimators: Estimators; meanEvents: (time: number) => number }) => number;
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
    return { statistic, events, of: (people) => sum(people.slice(from, to + 1)) };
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
    { statistic: 'share with no event', of: (people) => people[0] / sum(people) },
    ...countGroups(design.subjects.map(eventCount)),
    { statistic: 'most events of one person', of: (people) => people.length - 1 },
    { statistic: 'events', of: (people) => sum(people.map((those, events) => those * events)) },
    ...times.map((time): Statistic => ({
      statistic: 'mean events',
      time,
      of: (_, { meanEvents }) => meanEvents(time),
    })),
    ...(design.structure.terminal ? ofDeath : []),
  ];
}

function measure(statistics: Statistic[], histories: HistoryColumns): number[] {
  const people: number[] = [];
  for (const count of eventCounts(histories)) {
    while (people.length <= count) people.push(0);
    people[count]++;
  }
  const estimators = new Estimators(histories);
  const curves = { estimators, meanEvents: estimators.meanEvents().mean };
  return statistics.map(({ of }) => of(people, curves));
}

/** The times to tabulate and to plot. The curves end where too few of some group are still followed to estimate them. */
function curveTimes({ unit }: Fitted, groups: readonly History[][]): { tabulated: number[]; plotted: number[] } {
  const from = Math.max(...groups.map(earliestEntry));
  const ends = groups.map((group) => group.map(({ followUp }) => followUp));
  const end = Math.min(...ends.map((followUps) => quantile(followUps, 0.98)));
  if (!(end > from)) return { tabulated: [], plotted: [] };
  const tabulated = roundTimes(unit, from, end);
  return { tabulated, plotted: withPlottedTimes([...tabulated, end], from) };
}

function tablesOverTime(fit: Fitted): Table[] {
  const everyone = { group: 'all', label: 'All', members: fit.design.subjects.map((_, i) => i) };
  return tablesOf(fit, splitIntoGroups(fit, '', [everyone])).filter(({ outcome }) => outcome !== 'first events');
}

export async function check(fit: Fitted, options: CheckOptions = {}): Promise<CheckAnswer> {
  const scope = checkScope(fit, options);
  const { level, by } = scope;
  const { subjects, structure } = fit.design;
  const groups = by?.groups ?? [];
  const times = curveTimes(fit, [subjects]);
  const groupTimes = by
    ? curveTimes(
        fit,
        groups.map(({ members }) => members.map((i) => subjects[i])),
      )
    : times;
  const statistics = statisticsOf(fit, times.plotted);
  const timeTables = tablesOverTime(fit);
  const tables = [...timeTables, ...scope.splits.flatMap((split) => tablesOf(fit, split))];

  const draws = fit.thinned(options.draws ?? (subjects.length > 2500 ? REPLICATES_OF_A_LARGE_TRIAL : REPLICATES));
  const copies = await measureCopies(fit, draws, options, (histories) => ({
    values: measure(statistics, histories),
    curves: groupCurves(groups, groupTimes.plotted, histories),
    tallies: tallyEach(tables, histories),
  }));

  const values = statistics.map((_, k) => copies.map((one) => one.values[k]));
  const all = statistics.map(({ statistic, time = null }, k): CheckRow => {
    return { statistic, ...(by && { group: 'all' }), time, ...beside(values[k], level) };
  });
  const isTabulated = ({ time }: CheckRow): boolean => time === null || times.tabulated.includes(time);
  const curves = copies.map((one) => one.curves);
  const ofGroups = (structure.terminal ? (['mean events', 'survival'] as const) : (['mean events'] as const)).flatMap(
    (curve) => groupRows(curve, { groups, times: groupTimes.plotted }, curves, level),
  );
  const tallied = tables.map((table, k): Tallied => ({ ...table, tallies: copies.map((one) => one.tallies[k]) }));
  const [overTime, ofCovariates] = [tallied.slice(0, timeTables.length), tallied.slice(timeTables.length)];
  // The groups are tested by themselves, so that many other covariates do not blunt their test.
  const isOfGroups = ({ split }: Table): boolean => split.column === by?.column;
  const others = ofCovariates.filter((table) => !isOfGroups(table));
  return {
    fit,
    level,
    scope,
    all,
    ofGroups,
    rows: [...all.filter(isTabulated), ...ofGroups.filter(({ time }) => groupTimes.tabulated.includes(time!))],
    counts: statistics.flatMap(({ events }, k) => (events ? [{ ...all[k], events }] : [])),
    zeroShares: values[0].slice(1),
    residuals: residualRows(ofCovariates, overTime, level),
    departures: [...departures(ofCovariates.filter(isOfGroups)), ...departures(others, overTime)],
    isAmiss: departsInAny(values.filter((_, k) => isTabulated(all[k]))),
    replicates: draws.length,
  };
}
