import { quoted } from '../base/checks.js';
import { listSome } from '../base/format.js';
import { InputError } from '../base/input-error.js';
import { warning, withIds, type Warning } from '../base/warning.js';
import { interruptible } from '../display/interrupt.js';
import { startProgress } from '../display/progress.js';
import { Showable } from '../display/show.js';
import { JointFrailtyFit } from '../frequentist/joint-frailty/fit-result.js';
import { isDefinedAtZero } from '../model/baseline.js';
import { checkedLevel, WORK, type LevelOption, type WorkOptions } from '../posterior/options.js';
import { Posterior } from '../posterior/posterior.js';
import type { SummaryRow } from '../posterior/summary-row.js';
import { hasEventAtEntry } from '../trial/history.js';
import { Comparison } from './comparison-result.js';
import { isSlope, type Entry } from './entry.js';
import { posteriorEntry } from './posterior-entry.js';
import { dataDifference } from './same-data.js';

type Fit = Posterior | JointFrailtyFit;

/** Options of `compare`. */
export interface CompareOptions extends LevelOption, WorkOptions {
  /** `false` leaves LPML out, so that fits of different data or outcomes can stand side by side. */
  lpml?: boolean;
}

/** One parameter of one fit: its summary's row, with the fields that both kinds of fit share. */
export interface ComparisonRow extends Partial<SummaryRow> {
  /** The fit's label. */
  model: string;
  /** Such as `recurrent[treat]`. */
  name: string;
  /** The posterior mean, or the maximum likelihood estimate. */
  estimate: number;
  /** The posterior SD, or the standard error. */
  se: number;
  /** The lower end of the interval. */
  lower: number;
  /** The upper end of the interval. */
  upper: number;
}

function checkFits(fits: unknown): [string, Fit][] {
  const isRecord = typeof fits === 'object' && fits !== null && !Array.isArray(fits) && !(fits instanceof Showable);
  const labelled = isRecord ? Object.entries(fits) : [];
  if (labelled.length === 0) {
    throw new InputError(
      `compare takes an object of labelled fits, such as { 'BMZ-DP': full, 'BM-DP': withoutZeros }.`,
    );
  }
  for (const [label, fit] of labelled) {
    if (label.trim() === '') throw new InputError('Each fit in compare needs a label that is not blank.');
    if (fit instanceof Posterior || fit instanceof JointFrailtyFit) continue;
    const cure = fit instanceof Promise ? 'Put `await` before its .fit().' : 'Give what `await builder.fit()` returns.';
    throw new InputError(`'${label}' is ${fit instanceof Promise ? 'a promise' : quoted(fit)}, not a fit. ${cure}`);
  }
  return labelled;
}

/** A sentence on the first fit whose data or outcomes are not those of the first of all. */
function mismatch([[first, reference], ...others]: [string, Fit][]): Warning | undefined {
  for (const [label, fit] of others) {
    const difference = dataDifference(reference, fit);
    if (difference) return warning(difference.kind, `'${first}' and '${label}' `, difference);
  }
}

/** A power law has no density at time 0, so its LPML is of data with those events moved. */
function movedEvents(bayesian: [string, Fit][]): Warning[] {
  const moved = bayesian.filter(
    ([, { design, trial }]) => !isDefinedAtZero(design.baseline) && trial.data.participants.some(hasEventAtEntry),
  );
  if (moved.length === 0 || moved.length === bayesian.length) return [];
  return [
    warning(
      'movedEvents',
      `Events at time 0 were moved for the power law of ${listSome(moved.map(([label]) => label))}, so that LPML depends on where they were put. Distrust its difference from the others.`,
    ),
  ];
}

function frailtyEntry(
  label: string,
  fit: JointFrailtyFit,
  level: number,
): Entry & { rows: Omit<ComparisonRow, 'model'>[] } {
  const { rows } = fit.summary({ level });
  const { converged, doubts: warnings } = fit;
  return { label, rows, converged, warnings, slopes: rows.filter(({ name }) => isSlope(name)), ratios: [] };
}

/**
 * Sets fits side by side: their slopes, the Bayesian fits' LPML with paired differences, and a forest plot.
 * It refuses to compare LPML across different data or outcomes.
 *
 * @example await compare({ 'BMZ-DP': full, 'BM-DP': withoutZeros, frailty })
 */
export async function compare(
  fits: Record<string, Posterior | JointFrailtyFit>,
  options: CompareOptions = {},
): Promise<Comparison<ComparisonRow>> {
  const labelled = checkFits(fits);
  const level = checkedLevel('compare', options, ['level', 'lpml', ...WORK]);
  const { lpml = true, draws } = options;
  if (typeof lpml !== 'boolean') throw new InputError(`\`lpml\` must be true or false, not ${quoted(lpml)}.`);
  const scored = lpml ? labelled.filter(([, fit]) => fit instanceof Posterior) : [];
  const refusal = scored.length > 1 && mismatch(scored);
  if (refusal) {
    throw new InputError(
      `${withIds(refusal)}, so their LPML cannot be compared. Fit the same participants and outcomes, or set the estimates ` +
        `side by side without LPML: compare(fits, { lpml: false }).`,
    );
  }

  const signal = interruptible(options.signal);
  const progress = startProgress('Comparing', options.progress);
  const entries: Entry[] = [];
  const rows: ComparisonRow[] = [];
  try {
    for (const [k, [model, fit]] of labelled.entries()) {
      signal.throwIfAborted();
      if (fit instanceof Posterior) {
        const work = {
          draws,
          signal,
          progress: (done: number) => progress.update((k + done) / labelled.length, model),
        };
        const entry = await posteriorEntry(model, fit, level, lpml ? work : undefined);
        entries.push(entry);
        rows.push(
          ...entry.rows.map(({ name, lower, upper, ...rest }) => ({
            model,
            name,
            estimate: rest.mean,
            se: rest.sd,
            lower,
            upper,
            ...rest,
          })),
        );
      } else {
        const entry = frailtyEntry(model, fit, level);
        entries.push(entry);
        rows.push(...entry.rows.map((row) => ({ model, ...row })));
      }
    }
    progress.update(1);
  } finally {
    progress.done();
  }

  const unlike = mismatch(labelled);
  const frequentist = labelled.filter(([, fit]) => fit instanceof JointFrailtyFit).map(([label]) => label);
  return new Comparison({
    title: 'Comparison of models',
    entries,
    rows,
    level,
    notes:
      frequentist.length > 0
        ? [`${listSome(frequentist)}: maximum likelihood with Wald intervals, so there is no LPML.`]
        : [],
    warnings: [
      ...(unlike ? [warning(unlike.kind, unlike, ', which may be why their estimates differ.')] : []),
      ...movedEvents(scored),
    ],
  });
}
