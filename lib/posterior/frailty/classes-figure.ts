import { axis, colour } from '../../display/charts.js';
import { Figure } from '../../display/figure.js';
import type { ClassesRow } from './classes.js';

export function classesFigure(rows: ClassesRow[]): Figure {
  const x = rows.map((row) => row.classes);
  return new Figure(
    [
      { type: 'bar', name: 'Posterior', x, y: rows.map((row) => row.probability), marker: { color: colour(0) } },
      {
        type: 'scatter',
        mode: 'lines+markers',
        name: 'Prior',
        x,
        y: rows.map((row) => row.prior),
        line: { color: colour(1) },
      },
    ],
    { title: { text: 'Number of latent classes' }, xaxis: axis('Classes', { dtick: 1 }), yaxis: axis('Probability') },
  );
}
