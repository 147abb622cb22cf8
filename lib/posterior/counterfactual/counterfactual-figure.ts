import {
  axis,
  colour,
  logAxis,
  panels,
  plain,
  referenceLine,
  type Layout,
  type Panel,
  type Trace,
} from '../../display/charts.js';
import type { Figure } from '../../display/figure.js';
import { power } from '../../math/special.js';
import { timeAxisTitle } from '../../trial/explore/groups.js';
import { oneUnit } from '../../trial/units.js';
import { curveBand } from '../curves/curves-figure.js';
import { isAssumed, type CounterfactualAnswer, type CounterfactualQuantity } from './counterfactual.js';

const CONTRAST = { color: colour(2) };

const marked = (answer: CounterfactualAnswer, title: string, quantity: CounterfactualQuantity): string =>
  isAssumed(answer, quantity) ? `${title} (assumed)` : title;

function panel(
  { fit, curves }: CounterfactualAnswer,
  title: string,
  data: Trace[],
  yaxis: Layout,
  noEffect?: number,
): Panel {
  const xaxis = axis(timeAxisTitle(fit.unit), { range: [0, curves.times.at(-1)] });
  const shapes = noEffect === undefined ? [] : [referenceLine({ y: noEffect })];
  return { data, layout: { title: { text: title }, xaxis, yaxis, shapes } };
}

function armsPanel(
  answer: CounterfactualAnswer,
  title: string,
  label: string,
  quantities: CounterfactualQuantity[],
): Panel {
  const { curves, contrast } = answer;
  const data = quantities.flatMap((quantity, a) =>
    curveBand(curves, quantity, {
      name: plain(contrast.arms[a].label),
      color: colour(a),
      dash: a === 0 ? 'dash' : undefined,
    }),
  );
  return panel(answer, title, data, axis(label));
}

function differencePanel(
  answer: CounterfactualAnswer,
  title: string,
  label: string,
  quantity: CounterfactualQuantity,
): Panel {
  // Left to itself, the axis of an assumed 0 would magnify rounding errors into a curve.
  const yaxis = axis(label, isAssumed(answer, quantity) ? { range: [-1, 1] } : {});
  return panel(answer, marked(answer, title, quantity), curveBand(answer.curves, quantity, CONTRAST), yaxis, 0);
}

function ratioPanel(answer: CounterfactualAnswer, title: string, quantity: CounterfactualQuantity): Panel {
  const data = curveBand(answer.curves, quantity, CONTRAST);
  const logs = [1, ...data.flatMap(({ y }) => y as number[])].map(Math.log10).filter(Number.isFinite);
  const [low, high] = [Math.min(...logs), Math.max(...logs)];
  const margin = 0.08 * (high - low) || 0.1;
  const yaxis = { ...logAxis('Ratio', [power(10, low), power(10, high)]), range: [low - margin, high + margin] };
  return panel(answer, marked(answer, title, quantity), data, yaxis, 1);
}

export const ratesFigure = (answer: CounterfactualAnswer, caption: string): Figure =>
  panels(
    [
      armsPanel(answer, '(a) Rates', 'Cumulative events per person', ['control', 'treated']),
      differencePanel(answer, '(b) Rate difference', 'Events per person', 'difference'),
      ratioPanel(answer, '(c) Rate ratio', 'ratio'),
    ],
    { title: 'Counterfactual event rates', caption },
  );

export const survivalFigure = (answer: CounterfactualAnswer, caption: string): Figure =>
  panels(
    [
      armsPanel(answer, '(a) Survival', 'Share alive', ['survivalControl', 'survivalTreated']),
      differencePanel(
        answer,
        '(b) Time alive gained',
        `Difference in restricted mean (${oneUnit(answer.fit.unit)}s)`,
        'rmstDifference',
      ),
      ratioPanel(answer, '(c) While-alive rate ratio', 'whileAliveRatio'),
    ],
    { title: 'Counterfactual survival', caption },
  );
