import { formatNumber } from '../base/format.js';
import type { Warning } from '../base/warning.js';
import { Result } from '../display/result.js';
import { SCENARIO_CHANGES } from '../model/scenarios.js';
import { isAssumption } from '../posterior/counterfactual/assumptions-result.js';
import { estimateColumns } from '../posterior/estimate-result.js';
import type { Estimate } from '../posterior/estimate.js';
import type { Posterior } from '../posterior/posterior.js';
import type { SummaryRow } from '../posterior/summary-row.js';
import { Comparison, gatherWarnings } from './comparison-result.js';
import type { Entry } from './entry.js';

/** One parameter under one choice of priors. */
export interface SensitivityRow extends SummaryRow {
  /** `own`, `paper`, or `(a)` to `(e)`. */
  model: string;
}

/** The counterfactual rate ratio at one time, under one choice of priors. */
export interface RateRatioRow extends Estimate {
  /** `own`, `paper`, or `(a)` to `(e)`. */
  model: string;
  /** The time since entry. */
  time: number;
}

/** One fit of a sensitivity analysis, and all that was derived from it. */
export interface Refit extends Entry {
  posterior: Posterior;
  rows: SummaryRow[];
  ratioRows: Omit<RateRatioRow, 'model'>[];
  ratioWarnings: Warning[];
}

const LEGEND =
  `own has the builder's priors, and paper the paper's. Each scenario changes one thing in those: ` +
  `${Object.entries(SCENARIO_CHANGES)
    .map(([scenario, change]) => `(${scenario}) ${change}`)
    .join('; ')}.`;

const withRatioWarnings = (refit: Refit): Refit => ({
  ...refit,
  warnings: [...refit.warnings, ...refit.ratioWarnings],
});

/** What a model assumes for lack of a term must not seem to hold under one choice of priors only. */
const withAssumptions = (refit: Refit): Refit =>
  withRatioWarnings({ ...refit, ratioWarnings: refit.ratioWarnings.filter(isAssumption) });

/** How far the rate ratio moves between the fits, at the last time. */
function ratioRange(refits: Refit[]): string[] {
  const last = refits.flatMap(({ label, ratios }) => ratios.slice(-1).map((ratio) => ({ label, ...ratio })));
  if (last.length === 0) return [];
  last.sort((a, b) => a.estimate - b.estimate);
  const [low, high] = [last[0], last[last.length - 1]].map(
    ({ estimate, label }) => `${formatNumber(estimate)} under ${label}`,
  );
  return [`The ${last[0].name}, a posterior median, runs from ${low} to ${high}.`];
}

/** One model under its own priors, the paper's, and the paper's five scenarios. */
export class Sensitivity extends Comparison<SensitivityRow> {
  /** Each posterior, by label: `own`, `paper`, and `(a)` to `(e)`. */
  readonly fits: Record<string, Posterior>;
  /** The counterfactual rate ratio under each; it has no rows unless a treatment was named. */
  readonly rateRatios: Result<RateRatioRow>;

  /** @internal */
  constructor(refits: Refit[], level: number) {
    super({
      title: 'Sensitivity to the priors',
      // The counterfactual's warnings are much alike in all the fits, so the first fit's stand for them here.
      entries: refits.map((refit, k) => (k === 0 ? withRatioWarnings(refit) : withAssumptions(refit))),
      rows: refits.flatMap(({ label, rows }) => rows.map((row) => ({ model: label, ...row }))),
      level,
      findings: ratioRange(refits),
      notes: [LEGEND],
    });
    this.fits = Object.fromEntries(refits.map(({ label, posterior }) => [label, posterior]));
    const rows = refits.flatMap(({ label, ratioRows }) => ratioRows.map((row) => ({ model: label, ...row })));
    this.rateRatios = new Result<RateRatioRow>({
      title: 'Counterfactual rate ratio under each choice of priors',
      rows,
      columns: [{ key: 'model' }, { key: 'time' }, ...estimateColumns(level)],
      notes: rows.length > 0 ? [...ratioRange(refits), LEGEND] : ['Name a `treatment` in sensitivity() to get these.'],
      warnings: gatherWarnings(refits.map(withRatioWarnings)).filter(({ kind }) => kind !== 'unreliableCpo'),
    });
  }
}
