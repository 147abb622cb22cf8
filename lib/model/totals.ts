import type { History } from '../trial/data.js';

export interface Totals {
  events: number;
  deaths: number;
  followUp: number;
}

export function totalsOf(subjects: readonly History[]): Totals {
  const totals = { events: 0, deaths: 0, followUp: 0 };
  for (const { eventTimes, died, followUp } of subjects) {
    totals.events += eventTimes.length;
    totals.deaths += +died;
    totals.followUp += followUp;
  }
  return totals;
}
