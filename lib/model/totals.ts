import type { History } from '../trial/data.js';
import { eventCount, timeFollowed } from '../trial/history.js';

export interface Totals {
  events: number;
  deaths: number;
  /** PT, counted from each entry. */
  followUp: number;
}

export function totalsOf(subjects: readonly History[]): Totals {
  const totals = { events: 0, deaths: 0, followUp: 0 };
  for (const subject of subjects) {
    totals.events += eventCount(subject);
    totals.deaths += +subject.died;
    totals.followUp += timeFollowed(subject);
  }
  return totals;
}
