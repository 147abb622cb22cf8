// The bins of a covariate, in which residuals are added up.
import { formatNumber } from '../../base/format.js';
import { mean, quantileOfSorted, sorted } from '../../math/statistics.js';
import { pathOf } from '../../trial/covariates.js';
import type { CovariateValue } from '../../trial/data.js';
import { countUpTo } from '../../trial/estimators.js';
import { ascendingOnce } from '../curves/times.js';
import type { Fitted } from '../fitted.js';

/** A person is in one bin over (from, to]. */
export interface Stay {
  bin: number;
  from: number;
  to: number;
}

export interface Split {
  /** As the data spell it. */
  column: string;
  /** Each bin's level, value or range. */
  labels: string[];
  /** For a number with over two values, its mean in each bin. */
  means?: number[];
  /** Whether a bin holds more than one value. */
  isCoarse: boolean;
  /** For each of the design's subjects. Someone is in no bin while their value is missing. */
  stays: Stay[][];
  /** The bin of each who is in one throughout, and −1 for the others. It spares a check millions of looks at `stays`. */
  onlyBins: Int32Array;
}

/** Some of the design's subjects. */
export interface Members {
  /** Their value of the column, and how a sentence or a legend names them. */
  group: string;
  label: string;
  members: number[];
}

const RANGES = 5;

type Bins = Pick<Split, 'labels' | 'means' | 'isCoarse'> & { binOf(value: string | number): number };

function numberBins(values: number[]): Bins {
  const [ascending, distinct] = [sorted(values), ascendingOnce(values)];
  const isCoarse = distinct.length > RANGES;
  const fifths = Array.from({ length: RANGES - 1 }, (_, k) => quantileOfSorted(ascending, (k + 1) / RANGES));
  // A cut is a value of the data, so that no bin is empty, and is below the largest.
  const atOrBelow = (value: number): number => distinct[Math.min(countUpTo(distinct, value), distinct.length - 1) - 1];
  const cuts = isCoarse ? ascendingOnce(fifths.map(atOrBelow)) : distinct.slice(0, -1);
  const binOf = (value: string | number): number => countUpTo(cuts, value as number, true);
  const ends = cuts.map((cut) => formatNumber(cut));
  const labels = isCoarse
    ? [`≤ ${ends[0]}`, ...ends.slice(1).map((end, k) => `${ends[k]} to ${end}`), `> ${ends.at(-1)}`]
    : distinct.map(String);
  const means = labels.map((_, bin) => mean(values.filter((value) => binOf(value) === bin)));
  return { labels, means: distinct.length > 2 ? means : undefined, isCoarse, binOf };
}

function levelBins(levels: readonly string[], values: CovariateValue[]): Bins {
  const seen = new Set(values);
  const labels = levels.filter((level) => seen.has(level));
  return { labels, isCoarse: false, binOf: (value) => labels.indexOf(value as string) };
}

const onlyBins = (stays: Stay[][]): Int32Array =>
  Int32Array.from(stays, ([first]) => (first?.from === -Infinity && first.to === Infinity ? first.bin : -1));

/** A bin for each level, or for each fifth of a number. One that changes moves a person from bin to bin. */
export function splitByCovariate({ participants, trial }: Fitted, column: string): Split {
  const covariate = trial.data.covariates[column];
  const paths = participants.map((one) => (covariate.varying ? pathOf(one, column) : [one.covariates[column]]));
  const values = paths.flat().filter((value) => value !== null);
  const { binOf, ...bins } =
    covariate.kind === 'categorical' ? levelBins(covariate.levels, values) : numberBins(values as number[]);
  const stays = participants.map(({ changes = [] }, i) => {
    const edges = [-Infinity, ...changes.slice(0, paths[i].length - 1).map(({ from }) => from), Infinity];
    return paths[i].flatMap((value, k) =>
      value === null ? [] : { bin: binOf(value), from: edges[k], to: edges[k + 1] },
    );
  });
  return { column, ...bins, stays, onlyBins: onlyBins(stays) };
}

/** A bin for each group. Those in none are left out. */
export function splitIntoGroups({ design }: Fitted, column: string, groups: readonly Members[]): Split {
  const stays = design.subjects.map((): Stay[] => []);
  groups.forEach(({ members }, bin) => members.forEach((i) => stays[i].push({ bin, from: -Infinity, to: Infinity })));
  return { column, labels: groups.map(({ group }) => group), isCoarse: false, stays, onlyBins: onlyBins(stays) };
}
