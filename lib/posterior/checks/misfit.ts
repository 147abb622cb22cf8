// What a check found amiss, as warnings.
import { formatNumber, listSome, plural } from '../../base/format.js';
import { warning, type Warning } from '../../base/warning.js';
import { eventCount } from '../../trial/history.js';
import { formatTime, timeInWords } from '../../trial/units.js';
import type { Fitted } from '../fitted.js';
import { adviceOn, adviceOnCap, adviceOnCounts, adviceOnDeathsOverTime, adviceOnEventsOverTime } from './advice.js';
import type { CheckAnswer } from './check.js';
import type { Departure, DepartureKind } from './departures.js';
import type { CheckRow } from './replicates.js';

/** Where the whole trial's statistics are amiss, a warning names those with a p-value this near to 0 or 1. */
const MISFIT = 0.005;

/** Fewer cannot show so small a p-value. */
export const ENOUGH_REPLICATES = 1 / MISFIT;

export const namedRows = ({ unit }: Fitted, rows: CheckRow[]): string =>
  listSome(
    rows.map(({ statistic, group = 'all', time }) => {
      const of = group === 'all' ? statistic : `${statistic} (${group})`;
      return time === null ? of : `${of} at ${timeInWords(time, unit)}`;
    }),
  );

/** "p = 0.015", or "p ≤ 0.005" where no replicate departs as far. */
export const chanceInWords = ({ pValue }: Departure, replicates: number): string =>
  `p ${pValue * (replicates + 1) < 1.5 ? '≤' : '='} ${(Math.ceil(pValue * 1000) / 1000).toFixed(3)}`;

function whatIsMissed({ words }: Fitted, { kind, table: { outcome, split } }: Departure): string {
  const rate = outcome === 'deaths' ? 'the risk of death' : 'the event rate';
  switch (kind) {
    case 'baseline':
      return `how ${rate} changes with time`;
    case 'level':
      return `how ${rate} differs with ${words.column(split.column)}`;
    case 'shape':
      return `how ${rate} bends with ${words.column(split.column)}`;
    case 'change':
      return `a change over time in how ${rate} differs with ${words.column(split.column)}`;
    case 'susceptibility':
      return `how the chance of having no event differs with ${words.column(split.column)}`;
  }
}

const GIVEN: Record<DepartureKind, string> = {
  level: 'it expects',
  shape: 'the trend leads it to expect',
  change: 'their total leads it to expect',
  susceptibility: 'their events lead it to expect',
  baseline: 'the total leads it to expect',
};

function evidence(
  { unit, words }: Fitted,
  { kind, table: { outcome, split }, bin, from, to, count, expected }: Departure,
): string {
  const label = bin === undefined ? '' : words.level(split.column, split.labels[bin]);
  const who =
    bin === undefined
      ? 'there were'
      : `those with ${words.column(split.column)} ${split.isCoarse ? '' : '= '}${label} had`;
  const until = to < Infinity ? `${from > 0 ? `from ${formatTime(from)}` : 'up'} to ${timeInWords(to, unit)} ` : '';
  const when = until || (from > 0 ? `after ${timeInWords(from, unit)} ` : '');
  return `${when}${who} ${plural(count, outcome.slice(0, -1))}, where ${GIVEN[kind]} ${formatNumber(expected, 2)}`;
}

export const departureWarnings = ({ fit, departures, replicates }: CheckAnswer): Warning[] =>
  departures.map((one) =>
    warning(
      'misfit',
      `The model misses ${whatIsMissed(fit, one)}: ${evidence(fit, one)} (${chanceInWords(one, replicates)}). ${adviceOn(fit, one)}`,
    ),
  );

/** Counts that pile up at a largest value which the replicates pass. */
function capInWords(fit: Fitted, misfits: CheckRow[]): string | undefined {
  const row = misfits.find(({ statistic, pValue }) => statistic === 'most events of one person' && pValue > 0.5);
  if (!row) return undefined;
  const most = row.observed;
  const [capped, others] = [most, most - 1].map((n) => fit.design.subjects.filter((one) => eventCount(one) === n));
  const [atMost, below] = [capped.length, others.length];
  if (most === 0 || (most > 1 && atMost < Math.max(5, below))) return undefined;
  if (capped.every(({ eventTimes, atRisk }) => eventTimes.at(-1) === atRisk.at(-1)?.[1])) {
    return (
      `Nobody is at risk after ${plural(most, 'event')}. The fit allows for that, and needs no change. ` +
      'Its replicates do not stop there, so judge it by the residuals and not by these counts.'
    );
  }
  const pile = most > 1 ? `, against ${formatNumber(below)} with ${most - 1}` : '';
  return (
    `The counts seem capped: nobody has more than ${plural(most, 'event')}, and ${formatNumber(atMost)} have just that many${pile}. ` +
    `The model takes them to have had no more, so it understates the event rate. ${adviceOnCap(fit, most)}`
  );
}

const isOfDeath = ({ statistic }: CheckRow): boolean => statistic === 'deaths' || statistic === 'survival';

/** A warning each for the counts, the mean events and the survival of the whole trial. */
export function wholeTrialWarnings({ fit, rows, all, departures, isAmiss, replicates }: CheckAnswer): Warning[] {
  if (!isAmiss || replicates < ENOUGH_REPLICATES) return [];
  const misfits = rows.filter((row) => all.includes(row) && Math.min(row.pValue, 1 - row.pValue) < MISFIT);
  // A departure in the residuals says more nearly what is wrong with its part of the model.
  const unlessExplained = (ofDeath: boolean, advice: string): string =>
    departures.some(({ table }) => (table.outcome === 'deaths') === ofDeath)
      ? 'This may follow from what the residuals show, so mend that first and check again.'
      : advice;
  const counts = misfits.filter((row) => row.time === null && !isOfDeath(row));
  const zeros = counts.find(({ statistic }) => statistic === 'share with no event');
  const onCounts = adviceOnCounts(fit, zeros && (zeros.pValue < 0.5 ? 'more' : 'fewer'));
  const found: [CheckRow[], string][] = [
    [counts, capInWords(fit, counts) ?? unlessExplained(false, onCounts)],
    [
      misfits.filter(({ statistic }) => statistic === 'mean events'),
      unlessExplained(false, adviceOnEventsOverTime(fit)),
    ],
    [misfits.filter(isOfDeath), unlessExplained(true, adviceOnDeathsOverTime(fit))],
  ];
  return found
    .filter(([amiss]) => amiss.length > 0)
    .map(([amiss, advice]) =>
      warning('misfit', `The model does not reproduce these: ${namedRows(fit, amiss)}. ${advice}`),
    );
}
