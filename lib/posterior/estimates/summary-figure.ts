import { forest } from '../../display/charts.js';
import type { Figure } from '../../display/figure.js';
import { intervalName } from '../estimate-result.js';
import type { Answer } from '../fitted.js';
import { slopeNames } from '../parameters.js';
import type { SummaryRow } from '../summary-row.js';

/** A forest plot of the slopes or, in a model without covariates, of every parameter. */
export function summaryFigure({ fit, rows, level }: Answer<SummaryRow>, caption: string): Figure {
  const slopes = rows.filter(({ name }) => slopeNames(fit.design).includes(name));
  const shown = slopes.length > 0 ? slopes : rows;
  return forest(
    shown.map(({ name, mean, lower, upper }) => ({ label: name, estimate: mean, lower, upper })),
    {
      title: slopes.length > 0 ? 'Slopes' : 'Parameters',
      axis: `Posterior mean and ${intervalName(level)}`,
      reference: 0,
      caption,
    },
  );
}
