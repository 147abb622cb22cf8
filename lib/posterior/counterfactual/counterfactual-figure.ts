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
import { intervalName } from '../estimate-result.js';
import type { CounterfactualAnswer, CounterfactualQuantity } from './counterfactual.js';

const CONTRAST = { color: colour(2) };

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
  return panel(answer, title, curveBand(answer.curves, quantity, CONTRAST), axis(label), 0);
}

function ratioPanel(answer: CounterfactualAnswer, title: string, quantity: CounterfactualQuantity): Panel {
  const data = curveBand(answer.curves, quantity, CONTRAST);
  const logs = [1, ...data.flatMap(({ y }) => y as number[])].map(Math.log10).filter(Number.isFinite);
  const [low, high] = [Math.min(...logs), Math.max(...logs)];
  const margin = 0.08 * (high - low) || 0.1;
  const yaxis = { ...logAxis('Ratio', [power(10, low), power(10, high)]), range: [low - margin, high + margin] };
  return panel(answer, title, data, yaxis, 1);
}

function figure(answer: CounterfactualAnswer, whom: string, title: string, plots: Panel[]): Figure {
  const [control, treated] = answer.contrast.arms.map(({ label }) => label);
  const caption =
    `Posterior medians and pointwise ${intervalName(answer.curves.level)}s, averaged over ${whom}. ` +
    `Panels (b) and (c) set ${treated} against ${control}; the grey dashed line is no effect.`;
  return panels(plots, { title, caption });
}

export const ratesFigure = (answer: CounterfactualAnswer, whom: string): Figure =>
  figure(answer, whom, 'Counterfactual event rates', [
    armsPanel(answer, '(a) Rates', 'Cumulative events per person', ['control', 'treated']),
    differencePanel(answer, '(b) Rate difference', 'Events per person', 'difference'),
    ratioPanel(answer, '(c) Rate ratio', 'ratio'),
  ]);

export const survivalFigure = (answer: CounterfactualAnswer, whom: string): Figure =>
  figure(answer, whom, 'Counterfactual survival', [
    armsPanel(answer, '(a) Survival', 'Share alive', ['survivalControl', 'survivalTreated']),
    differencePanel(
      answer,
      '(b) Time alive gained',
      `Difference in restricted mean (${oneUnit(answer.fit.unit)}s)`,
      'rmstDifference',
    ),
    ratioPanel(answer, '(c) While-alive rate ratio', 'whileAliveRatio'),
  ]);
