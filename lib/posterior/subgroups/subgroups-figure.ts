import { formatNumber } from '../../base/format.js';
import { forest, plain } from '../../display/charts.js';
import type { Figure } from '../../display/figure.js';
import { intervalName } from '../estimate-result.js';
import type { SubgroupsAnswer } from './subgroups.js';

export function subgroupsFigure({ overall, time, rows }: SubgroupsAnswer, meaning: string): Figure {
  const { contrast, curves } = overall;
  const lines = [
    { label: `All (${formatNumber(contrast.members.length)})`, ...curves.at('ratio', time) },
    ...rows
      .filter(({ quantity }) => quantity === 'ratio')
      .map((row) => ({
        label: `${overall.fit.words.condition(row.by, row.group)} (${formatNumber(row.participants)})`,
        ...row,
      })),
  ];
  return forest(
    lines.map(({ label, median, lower, upper }) => ({ label, estimate: median, lower, upper })),
    {
      title: 'The rate ratio in subgroups',
      axis: plain(`Ratio, ${contrast.arms[1].label} over ${contrast.arms[0].label}`),
      log: true,
      reference: 1,
      caption: `${meaning} Posterior medians and ${intervalName(curves.level)}s, with the number of participants in brackets. The dashed line is no effect.`,
    },
  );
}
