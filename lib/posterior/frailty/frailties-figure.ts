import { axis, colour, logAxis, referenceLine } from '../../display/charts.js';
import { Figure } from '../../display/figure.js';
import { distinctPoints } from '../points.js';
import type { FrailtyRow } from './frailties.js';

export function frailtiesFigure(rows: FrailtyRow[], caption: string): Figure {
  const points = distinctPoints(rows, ({ events, median }) => [events, Math.log(median)]);
  const y = points.y.map(Math.exp);
  const marker = { color: colour(0), size: 6, opacity: 0.45 };
  const layout = {
    title: { text: "Participants' frailties" },
    xaxis: axis('Observed events', Math.max(...points.x) < 12 ? { dtick: 1 } : {}),
    yaxis: logAxis('Frailty (posterior median)', y),
    shapes: [referenceLine({ y: 1 })],
  };
  return new Figure([{ type: 'scatter', mode: 'markers', x: points.x, y, marker }], layout, { caption });
}
