import { forest } from '../display/charts.js';
import type { Figure } from '../display/figure.js';
import type { DifferenceRow } from './lpml.js';

/** How far each model lies behind the best. */
export function lpmlFigure(fromBest: DifferenceRow[]): Figure {
  const lines = fromBest.map(({ against, difference, se }) => ({
    label: against,
    estimate: -difference,
    lower: -difference - 2 * se,
    upper: -difference + 2 * se,
  }));
  return forest(lines, {
    title: 'Predictive fit',
    axis: 'LPML less the highest, ± 2 standard errors',
    reference: 0,
    caption: `${fromBest[0].model} has the highest LPML.`,
  });
}
