import { formatTime } from '../../trial/units.js';
import { beside, type Copies } from './replicates.js';
import { binCell, expectations, periodCell, type Cell, type Tallied } from './tally.js';

/** The events or deaths in one bin of a covariate, or in one period, against what the model expects. */
export interface ResidualRow {
  /** The covariate; null for time. */
  against: string | null;
  /** Its level, value or range, or the period. */
  value: string;
  /** What is counted. */
  outcome: 'events' | 'deaths';
  /** How many there were. */
  observed: number;
  /** How many the model expects in that time at risk. */
  expected: number;
  /** `observed` over `expected`. */
  ratio: number;
  /** The lower end of the interval of that ratio in the replicates. */
  lower: number;
  /** Its upper end. */
  upper: number;
  /** The share of replicates with a higher ratio, with ties counted half. */
  pValue: number;
}

/** No row where nothing is expected and nothing happened. */
function row(
  labels: Pick<ResidualRow, 'against' | 'value' | 'outcome'>,
  cells: Copies<Cell>,
  level: number,
): ResidualRow[] {
  const copies = expectations(cells);
  const [{ count, expected }] = copies;
  if (count === 0 && expected === 0) return [];
  const ratios = copies.map((one) => (one.count === 0 && one.expected === 0 ? 1 : one.count / one.expected));
  const { observed: ratio, lower, upper, pValue } = beside(ratios, level);
  return [{ ...labels, observed: count, expected, ratio, lower, upper, pValue }];
}

function periodLabel(cuts: readonly number[], period: number): string {
  const [from, to] = [cuts[period - 1], cuts[period]].map((cut) => cut && formatTime(cut));
  return from && to ? `${from} to ${to}` : from ? `> ${from}` : to ? `≤ ${to}` : 'all';
}

export function residualRows(tables: readonly Tallied[], overTime: readonly Tallied[], level: number): ResidualRow[] {
  return [...overTime, ...tables].flatMap((table) => {
    const { outcome, split, cuts, tallies } = table;
    if (outcome === 'first events') return [];
    if (overTime.includes(table)) {
      return [...cuts, Infinity].flatMap((_, period) => {
        const cells = tallies.map((one) => periodCell(one, period));
        return row({ against: null, value: periodLabel(cuts, period), outcome }, cells, level);
      });
    }
    return split.labels.flatMap((value, bin) => {
      const cells = tallies.map((one) => binCell(one, bin));
      return row({ against: split.column, value, outcome }, cells, level);
    });
  });
}
