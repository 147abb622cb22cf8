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
import { timeAxisTitle } from '../../trial/explore/groups.js';
import { oneUnit } from '../../trial/units.js';
import { whom } from './counterfactual-result.js';
import type { Comparison, CounterfactualQuantity } from './counterfactual.js';
import { intervalName } from '../estimate.js';

const CONTRAST = { color: colour(2) };

function panel({ fit, curves }: Comparison, title: string, data: Trace[], yaxis: Layout, noEffect?: number): Panel {
  const xaxis = axis(timeAxisTitle(fit.unit), { range: [0, curves.times.at(-1)] });
  const shapes = noEffect === undefined ? [] : [referenceLine({ y: noEffect })];
  return { data, layout: { title: { text: title }, xaxis, yaxis, shapes } };
}

function armsPanel(comparison: Comparison, title: string, label: string, quantities: CounterfactualQuantity[]): Panel {
  const { curves, contrast } = comparison;
  const data = quantities.flatMap((quantity, a) =>
    curves.band(quantity, {
      name: plain(contrast.arms[a].label),
      color: colour(a),
      dash: a === 0 ? 'dash' : undefined,
    }),
  );
  return panel(comparison, title, data, axis(label));
}

function differencePanel(
  comparison: Comparison,
  title: string,
  label: string,
  quantity: CounterfactualQuantity,
): Panel {
  return panel(comparison, title, comparison.curves.band(quantity, CONTRAST), axis(label), 0);
}

function ratioPanel(comparison: Comparison, title: string, quantity: CounterfactualQuantity): Panel {
  const data = comparison.curves.band(quantity, CONTRAST);
  const logs = [1, ...data.flatMap(({ y }) => y as number[])].map(Math.log10).filter(Number.isFinite);
  const [low, high] = [Math.min(...logs), Math.max(...logs)];
  const margin = 0.08 * (high - low) || 0.1;
  const yaxis = { ...logAxis('Ratio', [10 ** low, 10 ** high]), range: [low - margin, high + margin] };
  return panel(comparison, title, data, yaxis, 1);
}

function figure(comparison: Comparison, title: string, plots: Panel[], warnings?: readonly string[]): Figure {
  const [control, treated] = comparison.contrast.arms.map(({ label }) => label);
  const caption =
    `Posterior medians and pointwise ${intervalName(comparison.curves.level)}s, averaged over ${whom(comparison)}. ` +
    `Panels (b) and (c) set ${treated} against ${control}; the grey dashed line is no effect.`;
  return panels(plots, { title, caption, warnings });
}

export const plotRates = (comparison: Comparison): Figure =>
  figure(comparison, 'Counterfactual event rates', [
    armsPanel(comparison, '(a) Rates', 'Cumulative events per person', ['control', 'treated']),
    differencePanel(comparison, '(b) Rate difference', 'Events per person', 'difference'),
    ratioPanel(comparison, '(c) Rate ratio', 'ratio'),
  ]);

export function plotSurvival(comparison: Comparison, warnings: readonly string[]): Figure {
  const plots = [
    armsPanel(comparison, '(a) Survival', 'Share alive', ['survivalControl', 'survivalTreated']),
    differencePanel(
      comparison,
      '(b) Time alive gained',
      `Difference in restricted mean (${oneUnit(comparison.fit.unit)}s)`,
      'rmstDifference',
    ),
    ratioPanel(comparison, '(c) While-alive rate ratio', 'whileAliveRatio'),
  ];
  return figure(comparison, 'Counterfactual survival', plots, warnings);
}
