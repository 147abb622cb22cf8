import { axis, panels } from '../../display/charts.js';
import type { Figure } from '../../display/figure.js';
import { timeAxisTitle } from '../../trial/explore/groups.js';
import { curveBand } from '../curves/curves-figure.js';
import { intervalName } from '../estimate-result.js';
import type { PredictionAnswer } from './predict.js';

export function predictionFigure({ fit, curves }: PredictionAnswer, caption: string): Figure {
  const xaxis = axis(timeAxisTitle(fit.unit, fit.design.subjects));
  const plots = [
    { quantity: 'survival', title: 'Survival', label: 'Chance of being alive' } as const,
    { quantity: 'events', title: 'Further events', label: 'Expected number' } as const,
  ]
    .filter(({ quantity }) => curves.has(quantity))
    .map(({ quantity, title, label }) => ({
      data: curveBand(curves, quantity),
      layout: { title: { text: title }, xaxis, yaxis: axis(label) },
    }));
  return panels(plots, {
    title: 'Prediction',
    caption: `${caption} Posterior medians and pointwise ${intervalName(curves.level)}s.`,
  });
}
