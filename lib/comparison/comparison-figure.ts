import { forest, panels, type ForestRow } from '../display/charts.js';
import type { Figure } from '../display/figure.js';
import { intervalName } from '../posterior/estimate-result.js';
import { heading, namesOf, RATIO_AT, SLOPE_PARTS, type Entry } from './entry.js';

/** A forest plot for each part of the model, with the fits side by side on each line. */
export function comparisonFigure(entries: Entry[], title: string, level: number): Figure {
  // A fit that lacks a quantity still gets a blank, so that it has one colour and one place in every panel.
  const lines = (kind: 'slopes' | 'ratios', names: string[], label: (name: string) => string): ForestRow[] =>
    names.flatMap((name) =>
      entries.map((entry) => {
        const { estimate = NaN, lower = NaN, upper = NaN } = entry[kind].find((one) => one.name === name) ?? {};
        return { label: label(name), series: heading(entry), estimate, lower, upper };
      }),
    );
  const plots = [
    ...SLOPE_PARTS.map(({ prefix, title, axis }) => ({
      rows: lines(
        'slopes',
        namesOf(entries, 'slopes').filter((name) => name.startsWith(prefix)),
        (name) => name.slice(prefix.length, -1),
      ),
      options: { title, axis, reference: 0 },
    })),
    {
      rows: lines('ratios', namesOf(entries, 'ratios'), (name) => name.slice(RATIO_AT.length)),
      options: { title: 'Counterfactual', axis: 'Marginal rate ratio', log: true, reference: 1 },
    },
  ].filter(({ rows }) => rows.length > 0);
  const longest = Math.max(...plots.map(({ rows }) => rows.length / entries.length));
  return panels(
    plots.map(({ rows, options }) => forest(rows, options)),
    {
      title: `${title}, with ${intervalName(level)}s`,
      columns: Math.min(2, plots.length),
      rowHeight: Math.max(120, longest * (14 + 9 * entries.length)),
    },
  );
}
