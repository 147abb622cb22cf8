// Counts and time at risk by bin and period. They come from histories alone, so they serve any model that has replicates.
import { pieceOf } from '../../model/baseline.js';
import { sum } from '../../math/statistics.js';
import type { History } from '../../trial/data.js';
import type { Fitted } from '../fitted.js';
import { periodCuts } from './periods.js';
import type { Copies } from './replicates.js';
import type { Split } from './splits.js';

export type Outcome = 'events' | 'first events' | 'deaths';

/** When an outcome happened to a person, and when it could have: from the first edge to the second, and so on. */
interface Risk {
  times: readonly number[];
  edges: number[];
}

function edgesOf(atRisk: History['atRisk'], until = Infinity): number[] {
  const edges = [];
  for (const interval of atRisk) edges.push(interval[0], Math.min(interval[1], until));
  return edges;
}

const RISKS: Record<Outcome, (history: History) => Risk> = {
  events: ({ eventTimes, atRisk }) => ({ times: eventTimes, edges: edgesOf(atRisk) }),
  'first events': ({ eventTimes, atRisk }) => ({
    times: eventTimes.slice(0, 1),
    edges: edgesOf(atRisk, eventTimes[0]),
  }),
  deaths: ({ died, followUp, entry = 0 }) => ({ times: died ? [followUp] : [], edges: [entry, followUp] }),
};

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
  const counted = design.subjects.filter((_, i) => split.stays[i].length > 0);
  return outcomes.map((outcome) => {
    const times = counted.flatMap((history) => RISKS[outcome](history).times);
    return { outcome, split, cuts: periodCuts(unit, times) };
  });
}

/** Adds to each period the part of (from, to] that lies in it. */
function expose(into: Float64Array, cuts: number[], from: number, to: number): void {
  for (let period = pieceOf(cuts, from); from < to; period++) {
    const end = period < cuts.length ? Math.min(to, cuts[period]) : to;
    into[period] += end - from;
    from = end;
  }
}

/** The loops are indexed, since a check runs them tens of millions of times. */
function tally({ split, cuts }: Table, risks: readonly Risk[]): Tally {
  const [counts, exposure] = [0, 1].map(() => split.labels.map(() => new Float64Array(cuts.length + 1)));
  for (let i = 0; i < risks.length; i++) {
    const { times, edges } = risks[i];
    const stays = split.stays[i];
    for (let s = 0; s < stays.length; s++) {
      const { bin, from, to } = stays[s];
      for (let k = 0; k < times.length; k++)
        if (times[k] > from && times[k] <= to) counts[bin][pieceOf(cuts, times[k])]++;
      for (let k = 0; k < edges.length; k += 2)
        expose(exposure[bin], cuts, Math.max(from, edges[k]), Math.min(to, edges[k + 1]));
    }
  }
  return { counts, exposure };
}

/** Fills in each table from one trial. */
export function tallyEach(tables: readonly Table[], histories: readonly History[]): Tally[] {
  const risks: Partial<Record<Outcome, Risk[]>> = {};
  return tables.map((table) => tally(table, (risks[table.outcome] ??= histories.map(RISKS[table.outcome]))));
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
