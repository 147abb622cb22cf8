import { quantileOfSorted, sorted } from '../../math/statistics.js';
import type { TimeUnit } from '../../trial/data.js';

const MOST_PERIODS = 10;
const FEWEST_IN_A_PERIOD = 8;

/** The spans that people count in, longest first. */
const CALENDAR: Record<TimeUnit, number[]> = {
  days: [365, 180, 90, 30, 7],
  weeks: [52, 26, 13, 4],
  months: [12, 6, 3],
  years: [],
};

/** The roundest time in (from, to]. */
function roundest(unit: TimeUnit | null, from: number, to: number): number {
  const magnitude = Math.floor(Math.log10(to));
  const decimal = Array.from({ length: 12 }, (_, k) => [1, 0.5].map((lead) => Number(`${lead}e${magnitude - k}`)));
  const multiples = [...CALENDAR[unit ?? 'years'], ...decimal.flat()].map((step) =>
    Number((Math.floor(to / step) * step).toPrecision(12)),
  );
  return multiples.find((time) => time > from) ?? to;
}

/** Round times that cut these into up to ten periods with about as many in each. A user can type them as they stand. */
export function periodCuts(unit: TimeUnit | null, times: readonly number[]): number[] {
  const ascending = sorted(times);
  const periods = Math.max(1, Math.min(MOST_PERIODS, Math.floor(times.length / FEWEST_IN_A_PERIOD)));
  const middleOf = (period: number): number => quantileOfSorted(ascending, (period + 0.5) / periods);
  return Array.from({ length: periods - 1 }, (_, k) => [middleOf(k), middleOf(k + 1)])
    .filter(([from, to]) => from < to)
    .map(([from, to]) => roundest(unit, from, to))
    .filter((cut) => cut < ascending.at(-1)!);
}
