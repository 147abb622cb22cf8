import { formatNumber } from '../../base/format.js';
import { axis, plain, referenceLine } from '../../display/charts.js';
import { Figure } from '../../display/figure.js';
import { evenlySpaced } from '../../math/density.js';
import { spanInWords } from '../counterfactual/one-time-result.js';
import { estimateBand } from '../estimate-figure.js';
import { intervalName } from '../estimate-result.js';
import type { TippingPointAnswer } from './tipping-point.js';

const POINTS = 41;

export function tippingPointFigure(answer: TippingPointAnswer): Figure {
  const { overall, rows, ratioAt, tippingPoint } = answer;
  const marks = tippingPoint === null ? [] : [tippingPoint];
  const reach = [1, rows[0].factor, rows.at(-1)!.factor, ...marks.flatMap((mark) => [0.9 * mark, 1.1 * mark])];
  const factors = [...evenlySpaced(Math.min(...reach), Math.max(...reach), POINTS)];
  const [control, treated] = overall.contrast.arms.map(({ label }) => label);
  const layout = {
    title: { text: 'Tipping point for drop-out' },
    xaxis: axis('Rate after withdrawal from the treated arm, over the predicted rate'),
    yaxis: axis(plain(`Ratio of mean events ${spanInWords(answer)}`)),
    shapes: [referenceLine({ y: 1 }), ...marks.map((x) => referenceLine({ x }))],
    annotations: marks.map((x) => {
      const place = { x, y: 1, yref: 'paper', yanchor: 'bottom' };
      return { ...place, text: `Tips at ${formatNumber(x)}`, showarrow: false };
    }),
  };
  const caption =
    `The posterior median and ${intervalName(overall.curves.level)} of ${treated} over ${control}. ` +
    'A factor of 1 is the model as fitted, and the level dashed line is no effect.';
  return new Figure(estimateBand(factors, factors.map(ratioAt)), layout, { caption });
}
