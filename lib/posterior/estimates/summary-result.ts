import type { Warning } from '../../base/warning.js';
import { Result } from '../../display/result.js';
import { MIXING_COLUMNS } from '../convergence/diagnostics-result.js';
import { intervalColumns } from '../estimate-result.js';
import type { Answer, Fitted } from '../fitted.js';
import type { SummaryRow } from '../summary-row.js';
import { modeWarnings } from './modes.js';
import { summaryFigure } from './summary-figure.js';

/** All that undermines the table of estimates: the sampling, the data, and slopes with two modes. */
export const estimateWarnings = (fit: Fitted): Warning[] => [
  ...fit.doubts,
  ...fit.samples.warnings,
  ...fit.design.warnings,
  ...modeWarnings(fit),
];

function scales({ design }: Fitted): string {
  const meanings = [
    design.recurrent.columns.length > 0 && 'recurrent[…] are log conditional rate ratios',
    design.terminal.columns.length > 0 && 'terminal[…] are log time ratios (positive means longer life)',
    design.zero.columns.length > 0 && 'zero[…] are log odds ratios of being unsusceptible',
  ].filter(Boolean);
  const slopes = meanings.length > 0 ? `Slopes are per unit of their column: ${meanings.join('; ')}. ` : '';
  return `${slopes}Intercepts and the baseline describe the average participant.`;
}

export function summaryResult(answer: Answer<SummaryRow>): Result<SummaryRow> {
  const { fit, rows, level } = answer;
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
    plot: () => summaryFigure(answer, scales(fit)),
  });
}
