import type { WorkOptions } from '../posterior/options.js';
import type { Posterior } from '../posterior/posterior.js';
import type { SummaryRow } from '../posterior/summary.js';
import { isSlope, type Entry } from './entry.js';

/** A Bayesian fit's column and summary. It has an LPML if `work` is given. */
export async function posteriorEntry(
  label: string,
  posterior: Posterior,
  level: number,
  work?: WorkOptions,
): Promise<Entry & { rows: SummaryRow[] }> {
  const { rows, warnings } = posterior.summary({ level });
  const cpo = work && (await posterior.cpo(work));
  return {
    label,
    rows,
    converged: posterior.diagnostics().converged,
    warnings: [...warnings, ...(cpo?.warnings ?? [])],
    slopes: rows
      .filter(({ name }) => isSlope(name))
      .map(({ name, mean, lower, upper }) => ({ name, estimate: mean, lower, upper })),
    ratios: [],
    predictive: cpo && { lpml: cpo.lpml, logCpo: new Map(cpo.rows.map(({ id, logCpo }) => [id, logCpo])) },
  };
}
