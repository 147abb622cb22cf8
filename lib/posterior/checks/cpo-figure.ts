import { axis, colour, GREY, panels, referenceLine, type Trace } from '../../display/charts.js';
import type { Figure } from '../../display/figure.js';
import { distinctPoints } from '../points.js';
import { RELIABLE_K, type CpoAnswer, type CpoRow } from './cpo.js';

const HISTORIES = [
  { name: 'No event, alive', color: GREY, symbol: 'circle', has: (row: CpoRow) => !row.died && row.events === 0 },
  { name: 'Events, alive', color: colour(0), symbol: 'circle-open', has: (row: CpoRow) => !row.died && row.events > 0 },
  { name: 'Died', color: colour(1), symbol: 'diamond', has: (row: CpoRow) => row.died },
];

export function cpoFigure({ fit, rows }: CpoAnswer, caption: string): Figure {
  const points = (key: 'logCpo' | 'paretoK'): Trace[] =>
    HISTORIES.map(({ name, color, symbol, has }) => ({
      type: 'scatter',
      mode: 'markers',
      name,
      marker: { color, symbol, size: 5, opacity: 0.65 },
      ...distinctPoints(rows.filter(has), (row) => [row.followUp, row[key]], rows),
    }));
  const xaxis = axis(fit.unit ? `Follow-up (${fit.unit})` : 'Follow-up', { rangemode: 'tozero' });
  const plots = [
    { data: points('logCpo'), layout: { title: { text: 'Fit to each participant' }, xaxis, yaxis: axis('Log CPO') } },
    {
      data: points('paretoK'),
      layout: {
        title: { text: 'Reliability' },
        xaxis,
        yaxis: axis('Pareto k'),
        shapes: [referenceLine({ y: RELIABLE_K })],
      },
    },
  ];
  return panels(plots, { title: 'Conditional predictive ordinates', rowHeight: 300, caption });
}
