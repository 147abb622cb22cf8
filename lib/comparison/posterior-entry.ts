import { warning, type Warning } from '../base/warning.js';
import type { WorkOptions } from '../posterior/options.js';
import type { Posterior } from '../posterior/posterior.js';
import type { SummaryRow } from '../posterior/summary-row.js';
import { isSlope, type Entry } from './entry.js';

// These two name no figures, so that a comparison says each once for all the fits that it concerns.
const NOT_CONVERGED = warning(
  'notConverged',
  'Sampling has not converged, so do not report these results. Fit again with more draws, or leave `draws` out; ' +
    "each fit's diagnostics() says more.",
);
const UNRELIABLE_CPO = warning(
  'unreliableCpo',
  'Some participants sway the fit so much (Pareto k) that LPML may be too high, so distrust a small difference in it. ' +
    "Each fit's cpo() lists them.",
);

/** A result's warnings, less the one about convergence that all of a posterior's results carry. */
export const ownWarnings = ({ doubts }: { doubts: Warning[] }): Warning[] =>
  doubts.filter(({ kind }) => kind !== 'notConverged');

/** A Bayesian fit's column and summary. It has an LPML if `work` is given. */
export async function posteriorEntry(
  label: string,
  posterior: Posterior,
  level: number,
  work?: WorkOptions,
): Promise<Entry & { rows: SummaryRow[] }> {
  const summary = posterior.summary({ level });
  const { rows } = summary;
  const { converged } = posterior.diagnostics();
  const cpo = work && (await posterior.cpo(work));
  return {
    label,
    rows,
    converged,
    warnings: [
      ...(converged ? [] : [NOT_CONVERGED]),
      ...ownWarnings(summary),
      ...(cpo?.doubts.some(({ kind }) => kind === 'unreliableCpo') ? [UNRELIABLE_CPO] : []),
    ],
    slopes: rows
      .filter(({ name }) => isSlope(name))
      .map(({ name, mean, lower, upper }) => ({ name, estimate: mean, lower, upper })),
    ratios: [],
    predictive: cpo && { lpml: cpo.lpml, logCpo: new Map(cpo.rows.map(({ id, logCpo }) => [id, logCpo])) },
  };
}
