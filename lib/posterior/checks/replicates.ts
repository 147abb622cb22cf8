import { replicator } from '../../generators/replicate.js';
import { mean } from '../../math/statistics.js';
import type { Draw } from '../../model/draw.js';
import { historyColumns, type HistoryColumns } from '../../trial/history-columns.js';
import { estimate, type Estimate } from '../estimate.js';
import type { Fitted } from '../fitted.js';
import type { WorkOptions } from '../options.js';
import { work } from '../work.js';

/** One statistic of the trial, beside its spread over trials that were simulated from the fit. */
export interface CheckRow extends Estimate {
  /** Such as `share with no event`, `people with 2 events`, `mean events`, `survival` or `ratio of mean events`. */
  statistic: string;
  /** With `by`: "all", a value of that column, or two that are compared, as in "1 vs 0". */
  group?: string;
  /** For mean events, survival and their contrasts, the time; otherwise null. */
  time: number | null;
  /** Its value in the trial. */
  observed: number;
  /** The share of replicates above the observed value, with ties counted half. Near 0 or 1 means misfit. */
  pValue: number;
}

/** Something of the trial, and then the same of each replicate. */
export type Copies<T> = readonly T[];

/** Measures the trial, and one replicate of it for each draw. */
export async function measureCopies<T>(
  fit: Fitted,
  draws: readonly Draw[],
  options: WorkOptions,
  measure: (histories: HistoryColumns) => T,
): Promise<Copies<T>> {
  const [replicate, random] = [replicator(fit.design), fit.random('check')];
  const copies = [measure(historyColumns(fit.design.subjects))];
  await work('Predictive checks', options, {
    count: draws.length,
    step: (s) => copies.push(measure(replicate(draws[s], random))),
  });
  return copies;
}

export function beside([observed, ...replicated]: Copies<number>, level: number): Omit<CheckRow, 'statistic' | 'time'> {
  const pValue = mean(replicated.map((value) => (1 + Math.sign(value - observed)) / 2));
  return { observed, ...estimate(replicated, level), pValue };
}
