import { quoted } from '../../base/checks.js';
import { listSome } from '../../base/format.js';
import { warning, type Warning } from '../../base/warning.js';
import { Result } from '../../display/result.js';
import { written } from '../../model/terms/expression.js';
import { armsInWords, doubtsOf, spanInWords, whomInWords } from '../counterfactual/one-time-result.js';
import { drawsUsed, estimateColumns, inWords } from '../estimate-result.js';
import { subgroupsFigure } from './subgroups-figure.js';
import type { SubgroupRow, SubgroupsAnswer } from './subgroups.js';

const asTerm = (name: string): string => written({ kind: 'column', name });

/** Where the model does not let the effect depend on a column, the subgroups say nothing of whether it does. */
function assumedWarnings({ overall: { fit, contrast }, rows, modifiers }: SubgroupsAnswer): Warning[] {
  const lacking = [...new Set(rows.map(({ by }) => by))].filter((by) => !modifiers.events.includes(by));
  if (lacking.length === 0) return [];
  const others = [...modifiers.events.map(quoted), ...(modifiers.death.length > 0 ? ['the effect on survival'] : [])];
  const apart = others.length > 0 ? `, but for how they differ in ${listSome(others)}` : '';
  const terms = lacking
    .filter((by) => Object.hasOwn(fit.trial.data.covariates, by))
    .map((by) => quoted(`${asTerm(contrast.column)}*${asTerm(by)}`));
  const text =
    `The event rate has no interaction of '${contrast.column}' with ${listSome(lacking.map(quoted))}, so those subgroups' ratios are ` +
    `near-equal by construction${apart}. Their ratio of ratios is no test of a difference.` +
    (terms.length > 0 ? ` To estimate one, add ${listSome(terms)} to \`.recurrent(…)\` and fit again.` : '');
  return [warning('assumedSubgroups', text)];
}

export function subgroupsResult(answer: SubgroupsAnswer): Result<SubgroupRow> {
  const { overall, time, rows } = answer;
  const { fit, curves } = overall;
  const meaning = `Each ratio is of the mean events ${spanInWords(answer)}, had everyone in the subgroup been treated, against nobody.`;
  return new Result<SubgroupRow>({
    title: `Subgroups: ${armsInWords(answer)}`,
    rows,
    columns: [
      { key: 'group', format: (group, { by }) => fit.words.condition(by, group) },
      { key: 'participants' },
      { key: 'quantity', format: (quantity) => (quantity === 'ratio' ? 'marginal rate ratio' : 'ratio of ratios') },
      ...estimateColumns(curves.level),
    ],
    notes: [
      `${meaning} In all subgroups together it is ${inWords(curves.at('ratio', time), curves.level)}. ${whomInWords(answer)}`,
      "Subgroups differ if their ratio of ratios, against the column's first group, is away from 1: not if one interval " +
        'holds 1 and the other does not. Among many subgroups, some will differ by chance.',
      drawsUsed(fit, curves.drawCount),
    ],
    warnings: [...doubtsOf(answer), ...answer.warnings, ...assumedWarnings(answer)],
    plot: () => subgroupsFigure(answer, meaning),
    limit: Infinity,
  });
}
