import { forest } from '../display/charts.js';
import { formatNumber, listSome } from '../base/format.js';
import { Result } from '../display/result.js';
import { sd, sum } from '../math/statistics.js';

/** The LPML of one model less that of another, which is no higher. */
export interface DifferenceRow {
  /** The model with the higher LPML. */
  model: string;
  /** The model that it is set against. */
  against: string;
  /** The difference in LPML. */
  difference: number;
  /** Its standard error, from the participants' paired differences. */
  se: number;
  /** Whether the difference is under two standard errors. */
  withinNoise: boolean;
}

/** One model's log CPO of each participant, by id. */
export interface Predictive {
  label: string;
  lpml: number;
  logCpo: Map<string, number>;
}

/** A gain in LPML under this is of no practical weight, and its standard error is unreliable. */
const SLIGHT = 4;

function pair(better: Predictive, worse: Predictive): DifferenceRow {
  const gaps = [...better.logCpo].map(([id, logCpo]) => logCpo - worse.logCpo.get(id)!);
  const [difference, se] = [sum(gaps), Math.sqrt(gaps.length) * sd(gaps)];
  return { model: better.label, against: worse.label, difference, se, withinNoise: !(Math.abs(difference) > 2 * se) };
}

/** What the differences from the best model show. */
function inWords(rows: DifferenceRow[]): string[] {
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

/** Every pair of models, those of the best one first. The sentences and the figure are about the best one. */
export function lpmlDifferences(models: Predictive[], warnings: string[]): Result<DifferenceRow> {
  const ranked = models.toSorted((a, b) => b.lpml - a.lpml);
  const rows = ranked.flatMap((better, k) => ranked.slice(k + 1).map((worse) => pair(better, worse)));
  const fromBest = rows.filter(({ model }) => model === ranked[0].label);
  const lines = fromBest.map(({ against, difference, se }) => ({
    label: against,
    estimate: -difference,
    lower: -difference - 2 * se,
    upper: -difference + 2 * se,
  }));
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
    notes: inWords(fromBest),
    warnings,
    plot:
      rows.length > 0
        ? () =>
            forest(lines, {
              title: 'Predictive fit',
              axis: 'LPML less the highest, ± 2 standard errors',
              reference: 0,
              caption: `${ranked[0].label} has the highest LPML.`,
            })
        : undefined,
  });
}
