import { formatNumber, plural } from '../../base/format.js';
import type { Figure } from '../../display/figure.js';
import { Result } from '../../display/result.js';
import type { Column } from '../../display/table.js';
import type { Fitted } from '../fitted.js';
import type { SummaryRow } from '../summary-row.js';
import { CONVERGED, DIVERGENT_SHARE } from './criteria.js';
import { rankPlot, tracePlot } from './diagnostics-figure.js';
import { formatEss, formatRhat } from './mixing-format.js';

/** How well the chains have explored one parameter. */
export type DiagnosticsRow = Pick<SummaryRow, 'name' | 'mcse' | 'essBulk' | 'essTail' | 'rhat'>;

export const MIXING_COLUMNS: Column[] = [
  { key: 'mcse', format: (mcse) => formatNumber(mcse, 2) },
  { key: 'essBulk', format: formatEss },
  { key: 'essTail', format: formatEss },
  { key: 'rhat', format: formatRhat },
];

/** "4 chains of 1,000 draws (seed 1); largest R-hat 1.004, …". */
export function samplingInWords(fit: Fitted): string {
  const { judged, divergences, converged } = fit.verdict;
  const { chains, seed } = fit.samples;
  const smallest = (key: 'essBulk' | 'essTail'): string => formatEss(Math.min(...judged.map((row) => row[key])));
  return (
    `${converged ? 'Converged' : 'Not converged'}: ${plural(chains.length, 'chain')} of ` +
    `${plural(fit.drawCount / chains.length, 'draw')}, seed ${seed}. ` +
    `Largest R-hat ${formatRhat(Math.max(...judged.map(({ rhat }) => rhat)))}, smallest bulk ESS ` +
    `${smallest('essBulk')}, smallest tail ESS ${smallest('essTail')}, ${plural(divergences, 'divergent transition')}.`
  );
}

/** Whether the draws can be trusted. `plot()` is the trace plot. */
export class Diagnostics extends Result<DiagnosticsRow> {
  /** Whether few transitions diverged, and every reported parameter meets the limits on R-hat and ESS. */
  readonly converged: boolean;
  /** The number of divergent transitions after warm-up, in all chains. */
  readonly divergences: number;
  readonly #fit: Fitted;

  /** @internal */
  constructor(fit: Fitted) {
    const { converged, divergences, details } = fit.verdict;
    const { rhat, essBulk, essTail } = CONVERGED;
    super({
      title: 'Convergence',
      rows: fit.parameters.map(({ name, mcse, essBulk, essTail, rhat }) => ({ name, mcse, essBulk, essTail, rhat })),
      columns: [{ key: 'name' }, ...MIXING_COLUMNS],
      limit: Infinity,
      notes: [
        samplingInWords(fit),
        `A fit has converged when under ${100 * DIVERGENT_SHARE}% of its transitions diverged, and every parameter ` +
          `has R-hat under ${rhat}, bulk ESS of ${essBulk} or more and tail ESS of ${essTail} or more.`,
      ],
      warnings: [...fit.doubts, ...details, ...fit.samples.warnings, ...fit.design.warnings],
      plot: () => tracePlot(fit, []),
    });
    this.converged = converged;
    this.divergences = divergences;
    this.#fit = fit;
  }

  /** Each chain's path, for the named parameters or else for the six that mix worst. */
  tracePlot(...names: (string | readonly string[])[]): Figure {
    return tracePlot(this.#fit, names.flat());
  }

  /** How each chain's draws rank among all, for the named parameters or else for the six that mix worst. */
  rankPlot(...names: (string | readonly string[])[]): Figure {
    return rankPlot(this.#fit, names.flat());
  }
}
