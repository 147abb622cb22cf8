import {
  axis,
  colour,
  GREY,
  logAxis,
  plain,
  referenceLine,
  withAtRisk,
  type Layout,
  type Panel,
  type Trace,
} from '../../display/charts.js';
import type { Figure } from '../../display/figure.js';
import { evenlySpaced } from '../../math/density.js';
import { power } from '../../math/special.js';
import type { Estimators } from '../../trial/estimators.js';
import { numbersAtRisk } from '../../trial/explore/at-risk.js';
import { timeAxisTitle } from '../../trial/explore/groups.js';
import { oneUnit } from '../../trial/units.js';
import { curveBand } from '../curves/curves-figure.js';
import type { CheckedAnswer } from './checked.js';
import { isAssumed, type CounterfactualAnswer, type CounterfactualQuantity } from './counterfactual.js';
import { mayBeCausal } from './trust-result.js';

const CONTRAST = { color: colour(2) };
/** About one for each pixel of a panel. */
const OBSERVED_POINTS = 200;

const marked = (answer: CounterfactualAnswer, title: string, quantity: CounterfactualQuantity): string =>
  isAssumed(answer, quantity) ? `${title} (assumed)` : title;

function panel(
  { fit, curves }: CounterfactualAnswer,
  title: string,
  data: Trace[],
  yaxis: Layout,
  noEffect?: number,
): Panel {
  const xaxis = axis(timeAxisTitle(fit.unit, fit.design.subjects), { range: [curves.times[0], curves.times.at(-1)] });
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

/** Each arm's own curve, as far as the arm was followed. */
function observedLines(
  { observed, curves }: CheckedAnswer,
  curveOf: (arm: Estimators) => (time: number) => number,
): Trace[] {
  return observed.flatMap(({ label, estimators }, a) => {
    const x = evenlySpaced(curves.times[0], curves.times.at(-1)!, OBSERVED_POINTS).filter(
      (time) => time <= estimators.longest,
    );
    const [curve, line] = [curveOf(estimators), { color: colour(a), width: 1, shape: 'hv' }];
    return {
      type: 'scatter',
      mode: 'lines',
      name: `${plain(label)}, observed`,
      x,
      y: x.map((time) => curve(time)),
      line,
    };
  });
}

function figure(
  answer: CheckedAnswer,
  title: string,
  caption: string,
  [first, ...others]: Panel[],
  lines: Trace[],
): Figure {
  const { fit, curves, observed } = answer;
  const [from, to] = [curves.times[0], curves.times.at(-1)!];
  const groups = observed.map(({ label, estimators }, a) => ({
    label,
    estimators,
    color: observed.length > 1 ? colour(a) : GREY,
  }));
  const crude =
    lines.length > 0
      ? " Thin steps are the arms' own curves. They are unadjusted, so they can also differ from the model's where the arms are unlike."
      : '';
  return withAtRisk(
    [{ ...first, data: [...first.data, ...lines] }, ...others],
    numbersAtRisk(fit.unit, from, to, groups),
    {
      title,
      caption: caption + crude,
    },
  );
}

export const ratesFigure = (answer: CheckedAnswer, caption: string, observed: boolean): Figure =>
  figure(
    answer,
    'Counterfactual event rates',
    caption,
    [
      armsPanel(answer, '(a) Rates', plain(`Cumulative ${answer.fit.words.events} per person`), ['control', 'treated']),
      differencePanel(answer, '(b) Rate difference', plain(`${answer.fit.words.Events} per person`), 'difference'),
      ratioPanel(answer, '(c) Marginal rate ratio', 'ratio'),
    ],
    observed ? observedLines(answer, (arm) => arm.meanEvents().mean) : [],
  );

export const survivalFigure = (answer: CheckedAnswer, caption: string, observed: boolean): Figure =>
  figure(
    answer,
    'Counterfactual survival',
    caption,
    [
      armsPanel(answer, '(a) Survival', 'Share alive', ['survivalControl', 'survivalTreated']),
      differencePanel(
        answer,
        mayBeCausal(answer) ? '(b) Time alive gained' : '(b) Difference in time alive',
        `Difference in restricted mean (${oneUnit(answer.fit.unit)}s)`,
        'rmstDifference',
      ),
      ratioPanel(answer, '(c) While-alive rate ratio', 'whileAliveRatio'),
    ],
    observed ? observedLines(answer, (arm) => (time) => arm.survival(time)) : [],
  );
