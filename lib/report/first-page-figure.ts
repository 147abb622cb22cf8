import { axis, colour, forest, GREY, plain, withAtRisk, type ForestRow } from '../display/charts.js';
import type { Figure } from '../display/figure.js';
import { ORDER } from '../frequentist/standard/standard-figure.js';
import { NAMES } from '../frequentist/standard/standard-result.js';
import { isAssumed } from '../posterior/counterfactual/counterfactual.js';
import { curveBand } from '../posterior/curves/curves-figure.js';
import { intervalName } from '../posterior/estimate-result.js';
import { numbersAtRisk } from '../trial/explore/at-risk.js';
import { timeAxisTitle } from '../trial/explore/groups.js';
import type { Comparison, Findings } from './findings.js';
import { spanOf, withInterval } from './wording.js';

/** The model's mean events in each arm, up to the time of the answer. */
export function armsFigure({ comparisons }: Findings): Figure {
  const answers = comparisons.map(({ answer }) => answer);
  const [first] = answers;
  const { fit, curves, headline } = first;
  const arms = [[first, 0] as const, ...answers.map((answer) => [answer, 1] as const)];
  const data = arms.flatMap(([answer, side], a) => {
    const style = { name: plain(answer.contrast.arms[side].label), color: colour(a) };
    const traces = curveBand(answer.curves, side === 0 ? 'control' : 'treated', style);
    // Later points would stretch the upright axis.
    const kept = answer.curves.times.findIndex((time) => time >= headline) + 1;
    return traces.map((trace) => ({ ...trace, x: trace.x.slice(0, kept), y: trace.y.slice(0, kept) }));
  });
  const isObserved = answers.every(({ observed }) => observed.length === 2);
  const groups = isObserved
    ? arms.map(([answer, side], a) => ({ ...answer.observed[side], color: colour(a) }))
    : first.observed.map((one) => ({ ...one, color: GREY }));
  const layout = {
    xaxis: axis(timeAxisTitle(fit.unit, fit.design.subjects), { range: [curves.times[0], headline] }),
    yaxis: axis(plain(`${fit.words.Events} a person`), { rangemode: 'tozero' }),
  };
  return withAtRisk([{ data, layout }], numbersAtRisk(fit.unit, curves.times[0], headline, groups), {
    title: plain(`Mean cumulative ${fit.words.events}, had everyone been in each arm`),
    caption: `Posterior medians, with pointwise ${intervalName(curves.level)}s.`,
    rowHeight: 150,
  });
}

/** The others are in each comparison's own table. */
const SHOWN = ORDER.filter((method) => !['modelWhileAlive', 'lwyyComposite'].includes(method));

function ratiosOf({ answer, standard }: Comparison): ForestRow[] {
  const { median, ...interval } = answer.curves.at('ratio', answer.headline);
  const model = isAssumed(answer, 'ratio') ? [] : [{ method: 'model', estimate: median, ...interval }];
  const all = [...model, ...('reason' in standard ? [] : standard.outcomes)];
  return SHOWN.flatMap((method) =>
    all
      .filter((one) => one.method === method && !Number.isNaN(one.estimate))
      .map(({ estimate, lower, upper }) => ({
        label: method === 'model' ? 'This model' : NAMES[method],
        estimate,
        lower,
        upper,
      })),
  );
}

/** The model's ratio above those of the standard analyses. One comparison leaves room for the numbers. */
export function ratiosFigure({ comparisons }: Findings): Figure {
  const [{ answer }] = comparisons;
  const rows = comparisons.flatMap((one) =>
    ratiosOf(one).map((row) =>
      comparisons.length > 1
        ? { ...row, series: one.answer.contrast.arms[1].label }
        : { ...row, below: withInterval(row.estimate, row) },
    ),
  );
  return forest(rows, {
    title: 'The standard analyses beside the model',
    axis: plain(`Ratio against ${answer.contrast.arms[0].label}`),
    log: true,
    reference: 1,
    firstColour: 1,
    caption: `With ${intervalName(answer.curves.level)}s. Only the unadjusted mean events ${spanOf(answer)} and Ghosh–Lin estimate what the model does; section 2 says what each is a ratio of.`,
  });
}
