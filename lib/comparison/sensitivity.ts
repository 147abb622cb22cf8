import { formatNumber } from '../base/format.js';
import { Result } from '../display/result.js';
import { SCENARIO_CHANGES } from '../model/scenarios.js';
import { estimateColumns, type Estimate } from '../posterior/estimate.js';
import type { Posterior } from '../posterior/posterior.js';
import type { SummaryRow } from '../posterior/estimates/summary.js';
import { Comparison, gatherWarnings } from './comparison.js';
import type { Entry } from './entry.js';
import { UNRELIABLE_CPO } from './posterior-entry.js';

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
export interface Outcome extends Entry {
  posterior: Posterior;
  rows: SummaryRow[];
  ratioRows: Omit<RateRatioRow, 'model'>[];
  ratioWarnings: string[];
}

const LEGEND =
  `own has the builder's priors, and paper the paper's. Each scenario changes one thing in those: ` +
  `${Object.entries(SCENARIO_CHANGES)
    .map(([scenario, change]) => `(${scenario}) ${change}`)
    .join('; ')}.`;

const withRatioWarnings = (outcome: Outcome): Outcome => ({
  ...outcome,
  warnings: [...outcome.warnings, ...outcome.ratioWarnings],
});

/** How far the rate ratio moves between the fits, at the last time. */
function ratioRange(outcomes: Outcome[]): string[] {
  const last = outcomes.flatMap(({ label, ratios }) => ratios.slice(-1).map((ratio) => ({ label, ...ratio })));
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
  constructor(outcomes: Outcome[], level: number) {
    super({
      title: 'Sensitivity to the priors',
      // The counterfactual's warnings are much alike in all the fits, so the first fit's stand for them here.
      entries: outcomes.with(0, withRatioWarnings(outcomes[0])),
      rows: outcomes.flatMap(({ label, rows }) => rows.map((row) => ({ model: label, ...row }))),
      level,
      findings: ratioRange(outcomes),
      notes: [LEGEND],
    });
    this.fits = Object.fromEntries(outcomes.map(({ label, posterior }) => [label, posterior]));
    const rows = outcomes.flatMap(({ label, ratioRows }) => ratioRows.map((row) => ({ model: label, ...row })));
    this.rateRatios = new Result<RateRatioRow>({
      title: 'Counterfactual rate ratio under each choice of priors',
      rows,
      columns: [{ key: 'model' }, { key: 'time' }, ...estimateColumns(level)],
      notes:
        rows.length > 0 ? [...ratioRange(outcomes), LEGEND] : ['Name a `treatment` in sensitivity() to get these.'],
      warnings: gatherWarnings(outcomes.map(withRatioWarnings)).filter((warning) => !warning.endsWith(UNRELIABLE_CPO)),
    });
  }
}
