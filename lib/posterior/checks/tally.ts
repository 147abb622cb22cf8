// Counts and time at risk by bin and period. They come from histories alone, so they serve any model that has replicates.
import { sum } from '../../math/statistics.js';
import { deathsOf, historyColumns, pick, where } from '../../trial/history-columns.js';
import type { HistoryColumns, Occurrences } from '../../trial/history-columns.js';
import type { Fitted } from '../fitted.js';
import { periodCuts } from './periods.js';
import type { Copies } from './replicates.js';
import type { Split } from './splits.js';

export type Outcome = 'events' | 'first events' | 'deaths';

/** To whom the outcome happened, and when. */
export function occurrences(outcome: Outcome, histories: HistoryColumns): Occurrences {
  if (outcome === 'deaths') return deathsOf(histories);
  if (outcome === 'events') return histories.events;
  const { who, time } = histories.events;
  const firsts = where(who.length, (k) => k === 0 || who[k] !== who[k - 1]);
  return { who: firsts.map((k) => who[k]), time: pick(time, firsts) };
}

/** One outcome to be counted in the bins of a split, and in the periods between the cuts. */
export interface Table {
  outcome: Outcome;
  split: Split;
  cuts: number[];
}

/** A table filled in from one trial: by bin, then by period. */
export interface Tally {
  counts: Float64Array[];
  exposure: Float64Array[];
}

export type Tallied = Table & { tallies: Copies<Tally> };

/** A table of the split for each outcome that the model has. */
export function tablesOf({ design, unit }: Fitted, split: Split): Table[] {
  const outcomes: Outcome[] = ['events', 'first events', ...(design.structure.terminal ? ['deaths' as const] : [])];
  const counted = historyColumns(design.subjects.filter((_, i) => split.stays[i].length > 0));
  return outcomes.map((outcome) => ({
    outcome,
    split,
    cuts: periodCuts(unit, [...occurrences(outcome, counted).time]),
  }));
}

/** Counts, with what they are measured against. */
export interface Cell {
  count: number;
  base: number;
}

/** Everyone in one period, against their time at risk. */
export const periodCell = ({ counts, exposure }: Tally, period: number): Cell => ({
  count: sum(counts.map((row) => row[period])),
  base: sum(exposure.map((row) => row[period])),
});

/** One bin in the first `periods`, against what it would have at everyone's rate in each: the log-rank O and E. */
export function binCell(one: Tally, bin: number, periods = one.counts[bin].length): Cell {
  const cell = { count: 0, base: 0 };
  for (let period = 0; period < periods; period++) {
    const everyone = periodCell(one, period);
    cell.count += one.counts[bin][period];
    if (everyone.base > 0) cell.base += (one.exposure[bin][period] * everyone.count) / everyone.base;
  }
  return cell;
}

/** Each copy's count, and what the model expects of it: its own base, times the replicates' ratio of count to base. */
export function expectations(cells: Copies<Cell>): Copies<{ count: number; expected: number }> {
  const replicated = cells.slice(1);
  const ratio = sum(replicated.map(({ count }) => count)) / sum(replicated.map(({ base }) => base)) || 0;
  return cells.map(({ count, base }) => ({ count, expected: base * ratio }));
}
