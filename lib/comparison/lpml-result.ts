import { formatNumber, listSome } from '../base/format.js';
import type { Warning } from '../base/warning.js';
import { Result } from '../display/result.js';
import { lpmlFigure } from './lpml-figure.js';
import type { DifferenceRow } from './lpml.js';

/** A gain in LPML under this is of no practical weight, and its standard error is unreliable. */
const SLIGHT = 4;

/** What the differences from the best model show. */
function leadsInWords(rows: DifferenceRow[]): string[] {
  const slight = rows.filter((row) => !row.withinNoise && row.difference < SLIGHT);
  const kinds: [DifferenceRow[], (best: string, others: string) => string][] = [
    [
      rows.filter((row) => !row.withinNoise && row.difference >= SLIGHT),
      (best, others) => `${best} predicts better than ${others}.`,
    ],
    [slight, (best, others) => `The lead of ${best} in LPML is too small to matter over ${others}.`],
    [
      rows.filter((row) => row.withinNoise),
      (best, others) => `The lead of ${best} in LPML is within noise over ${others}.`,
    ],
  ];
  const withGap = ({ against, difference, se }: DifferenceRow): string =>
    `${against} (by ${difference.toFixed(1)}, SE ${formatNumber(se, 2)})`;
  return kinds.flatMap(([some, sentence]) =>
    some.length > 0 ? sentence(some[0].model, listSome(some.map(withGap))) : [],
  );
}

/** The sentences and the figure are about the best model, whose pairs come first. */
export function lpmlResult(rows: DifferenceRow[], warnings: Warning[]): Result<DifferenceRow> {
  const fromBest = rows.filter(({ model }) => model === rows[0].model);
  return new Result({
    title: 'Paired differences in LPML',
    rows,
    columns: [
      { key: 'model' },
      { key: 'against' },
      { key: 'difference', format: (value) => value.toFixed(1) },
      { key: 'se', format: (se) => formatNumber(se, 2) },
      { key: 'withinNoise', label: 'within noise' },
    ],
    notes: leadsInWords(fromBest),
    warnings,
    plot: rows.length > 0 ? () => lpmlFigure(fromBest) : undefined,
  });
}
