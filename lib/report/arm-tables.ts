// One comparison's estimates, as a paper would table them.
import type { Block } from '../display/show.js';
import type { CheckedAnswer } from '../posterior/counterfactual/checked.js';
import { isAssumed, type CounterfactualQuantity } from '../posterior/counterfactual/counterfactual.js';
import { intervalName } from '../posterior/estimate-result.js';
import { formatTime, oneUnit } from '../trial/units.js';
import { spanOf, withInterval } from './wording.js';

export function estimateCell(answer: CheckedAnswer, quantity: CounterfactualQuantity, time = answer.headline): string {
  const found = answer.curves.at(quantity, time);
  return isAssumed(answer, quantity) ? 'no effect assumed' : withInterval(found.median, found);
}

/** A table whose first column names its rows, and whose others hold numbers. */
export const tableOf = (headings: string[], lines: string[][]): Block => ({
  rows: lines.map((cells) => ({ ...cells })),
  columns: headings.map((label, k) => ({ key: String(k), label, isNumeric: k > 0 })),
});

const armsOf = ({ contrast }: CheckedAnswer): string[] => contrast.arms.map(({ label }) => label);

export function eventsByTime(answer: CheckedAnswer): Block[] {
  const { fit, curves, times } = answer;
  const quantities = ['control', 'treated', 'difference', 'ratio'] as const;
  return [
    {
      heading: `Mean ${fit.words.events} a person, had everyone been in each arm: medians and ${intervalName(curves.level)}s`,
    },
    tableOf(
      [fit.unit ? `Time (${fit.unit})` : 'Time', ...armsOf(answer), 'Difference', 'Marginal rate ratio'],
      times
        .filter((time) => time > curves.times[0])
        .map((time) => [formatTime(time), ...quantities.map((quantity) => estimateCell(answer, quantity, time))]),
    ),
  ];
}

export function survivalAtHeadline(answer: CheckedAnswer): Block[] {
  const { fit, curves } = answer;
  const unit = oneUnit(fit.unit);
  const cells = (...quantities: CounterfactualQuantity[]): string[] =>
    quantities.map((one) => estimateCell(answer, one));
  return [
    {
      heading: `Survival ${spanOf(answer)}, had everyone been in each arm: medians and ${intervalName(curves.level)}s`,
    },
    tableOf(
      ['', ...armsOf(answer), 'Difference or ratio'],
      [
        ['Share alive (difference)', ...cells('survivalControl', 'survivalTreated', 'survivalDifference')],
        [`Mean ${unit}s alive (difference)`, ...cells('rmstControl', 'rmstTreated', 'rmstDifference')],
        [
          `${fit.words.Events} per ${unit} alive (ratio)`,
          ...cells('whileAliveControl', 'whileAliveTreated', 'whileAliveRatio'),
        ],
      ],
    ),
  ];
}
