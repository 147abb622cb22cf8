import { formatNumber } from '../base/format.js';
import { namesOf, type Entry, type Interval } from './entry.js';
import type { DifferenceRow } from './lpml.js';

/** The first column's key, which no label may clash with. */
export const firstKey = (entries: Entry[]): string =>
  entries.some(({ label }) => label === 'quantity') ? '' : 'quantity';

/** As many decimals as give the row's narrowest interval two significant figures, and at least two. */
function decimalsFor(intervals: Interval[]): number {
  const narrowest = Math.min(...intervals.map(({ lower, upper }) => upper - lower).filter((width) => width > 0));
  return Math.min(12, Math.max(2, 1 - Math.floor(Math.log10(narrowest))));
}

/** With so many decimals, and never as "-0.00". */
const fixed = (value: number, decimals: number): string =>
  Math.abs(value) < 1e6 ? value.toFixed(decimals).replace(/^-(?=[0.]+$)/, '') : formatNumber(value);

const cell = ({ estimate, lower, upper }: Interval, decimals: number): string =>
  `${fixed(estimate, decimals)} (${fixed(lower, decimals)}, ${fixed(upper, decimals)})`;

/** One row for each quantity and one column for each fit, as a paper prints them. */
export function sideBySide(entries: Entry[], differences: DifferenceRow[]): Record<string, string>[] {
  const row = (name: string, text: (entry: Entry) => string | undefined): Record<string, string> =>
    Object.fromEntries([[firstKey(entries), name], ...entries.map((entry) => [entry.label, text(entry) ?? ''])]);
  const rows = (['slopes', 'ratios'] as const).flatMap((kind) =>
    namesOf(entries, kind).map((name) => {
      const of = (entry: Entry): Interval[] => entry[kind].filter((one) => one.name === name);
      const decimals = decimalsFor(entries.flatMap(of));
      return row(name, (entry) => of(entry).map((interval) => cell(interval, decimals))[0]);
    }),
  );
  if (entries.some(({ predictive }) => predictive))
    rows.push(row('LPML', ({ predictive }) => predictive?.lpml.toFixed(1)));
  if (differences.length === 0) return rows;
  const best = differences[0].model;
  const behind = ({ label }: Entry): string | undefined => {
    const gap = differences.find(({ model, against }) => model === best && against === label);
    return label === best ? 'highest' : gap && `${fixed(-gap.difference, 1)} (${formatNumber(gap.se, 2)})`;
  };
  return [...rows, row('LPML difference (SE)', behind)];
}
