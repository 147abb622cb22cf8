import { forest } from '../../display/charts.js';
import { formatNumber } from '../../base/format.js';
import type { Warning } from '../../base/warning.js';
import { Result } from '../../display/result.js';
import type { Column } from '../../display/table.js';
import { pooled } from '../../math/convergence.js';
import { estimate, intervalColumns, intervalName, type Estimate } from '../estimate.js';
import type { Fitted } from '../fitted.js';
import { formatEss, formatRhat } from '../convergence/mixing-format.js';
import { modeWarnings } from './modes.js';
import { checkedLevel, type LevelOption } from '../options.js';
import { slopeNames } from '../parameters.js';

/** One reported parameter. Diagnostics are NaN for a parameter that is constant. */
export interface SummaryRow extends Estimate {
  /** Such as `recurrent[treat]` or `frailtySd`. */
  name: string;
  /** The posterior standard deviation. */
  sd: number;
  /** The Monte Carlo standard error of the mean. */
  mcse: number;
  /** The effective number of draws for the centre of the posterior. */
  essBulk: number;
  /** The effective number of draws for its 5% tails. */
  essTail: number;
  /** Near 1 when the chains agree. */
  rhat: number;
}

export const MIXING_COLUMNS: Column[] = [
  { key: 'mcse', format: (mcse) => formatNumber(mcse, 2) },
  { key: 'essBulk', format: formatEss },
  { key: 'essTail', format: formatEss },
  { key: 'rhat', format: formatRhat },
];

/** All that undermines the table of estimates: the sampling, the data, and slopes with two modes. */
export const estimateWarnings = (fit: Fitted): (Warning | string)[] => [
  ...fit.doubts,
  ...fit.samples.warnings,
  ...fit.design.warnings,
  ...modeWarnings(fit),
];

function scales({ design }: Fitted): string {
  const meanings = [
    design.recurrent.columns.length > 0 && 'recurrent[…] are log rate ratios',
    design.terminal.columns.length > 0 && 'terminal[…] are log time ratios (positive means longer life)',
    design.zero.columns.length > 0 && 'zero[…] are log odds ratios of being unsusceptible',
  ].filter(Boolean);
  const slopes = meanings.length > 0 ? `Slopes are per unit of their column: ${meanings.join('; ')}. ` : '';
  return `${slopes}Intercepts and the baseline describe the average participant.`;
}

export function summary(fit: Fitted, options?: LevelOption): Result<SummaryRow> {
  const level = checkedLevel('summary', options);
  const rows = fit.parameters.map((row) => ({ ...row, ...estimate(pooled(fit.reported.get(row.name)!), level) }));
  const slopes = rows.filter(({ name }) => slopeNames(fit.design).includes(name));
  return new Result<SummaryRow>({
    title: 'Posterior summary',
    rows,
    columns: [
      { key: 'name' },
      { key: 'mean' },
      { key: 'sd' },
      { key: 'median' },
      ...intervalColumns(level),
      ...MIXING_COLUMNS,
    ],
    limit: Infinity,
    notes: [scales(fit), ...fit.design.notes],
    warnings: estimateWarnings(fit),
    plot: () =>
      forest(
        (slopes.length > 0 ? slopes : rows).map(({ name, mean, lower, upper }) => ({
          label: name,
          estimate: mean,
          lower,
          upper,
        })),
        {
          title: slopes.length > 0 ? 'Slopes' : 'Parameters',
          axis: `Posterior mean and ${intervalName(level)}`,
          reference: 0,
          caption: scales(fit),
        },
      ),
  });
}
