// What a counterfactual takes for granted because a part of the model lacks the treatment.
import { quoted } from '../../base/checks.js';
import { warning, type Warning } from '../../base/warning.js';
import { modelCovariates } from '../covariates.js';
import type { CounterfactualAnswer } from './counterfactual.js';
import { movesSurvival, routesToSurvival } from './reach.js';

interface Assumption {
  kind: 'assumedRate' | 'assumedSurvival';
  /** The part that lacks the term. */
  part: 'recurrent' | 'terminal';
  statement: string;
}

/** What is left to make the arms' events differ, where the event rate cannot. Empty if nothing is. */
export const otherRoutes = ({ fit, reach }: CounterfactualAnswer): string =>
  [reach.zero && 'who is susceptible', movesSurvival(fit.design, reach) && 'who survives']
    .filter(Boolean)
    .join(' and ');

/** A part that has the column, and yet is the same in both arms, has it only in an interaction. */
function scope({ fit, contrast }: CounterfactualAnswer, part: Assumption['part']): string {
  const hasColumn = modelCovariates(fit, [part]).some(([, name]) => name === contrast.column);
  return hasColumn ? ' in this subgroup' : '';
}

function onRate(answer: CounterfactualAnswer): Assumption[] {
  const { reach, contrast } = answer;
  if (reach.recurrent) return [];
  const routes = otherRoutes(answer);
  const statement =
    `The model assumes that ${answer.fit.words.column(contrast.column)} has no effect on the event rate${reach.zero ? ' of a susceptible person' : ''}${scope(answer, 'recurrent')}, ` +
    (routes ? `so the arms' events differ only through ${routes}.` : 'so the rate ratio is 1 whatever the data say.');
  return [{ kind: 'assumedRate', part: 'recurrent', statement }];
}

function onSurvival(answer: CounterfactualAnswer): Assumption[] {
  const { fit, reach, contrast } = answer;
  if (reach.terminal || !fit.design.structure.terminal) return [];
  const where = scope(answer, 'terminal');
  const statement = movesSurvival(fit.design, reach)
    ? `The model assumes that ${answer.fit.words.column(contrast.column)} changes survival${where} only by changing ${routesToSurvival(fit.design, reach)}, so time alive gained leaves out any direct effect on death.`
    : `The model assumes that ${answer.fit.words.column(contrast.column)} has no effect on survival${where}, so time alive gained is 0 whatever the data say, and events are counted as if both arms lived equally long.`;
  return [{ kind: 'assumedSurvival', part: 'terminal', statement }];
}

const assumptions = (answer: CounterfactualAnswer): Assumption[] => [...onRate(answer), ...onSurvival(answer)];

export const assumptionsInWords = (answer: CounterfactualAnswer): string[] =>
  assumptions(answer).map(({ statement }) => statement);

export const assumptionWarnings = (answer: CounterfactualAnswer): Warning[] =>
  assumptions(answer).map(({ kind, part, statement }) =>
    warning(
      kind,
      `${statement} To estimate the effect, add ${quoted(answer.contrast.column)} to the terms of .${part}() and fit again.`,
    ),
  );

export const isAssumption = ({ kind }: Warning): boolean => kind === 'assumedRate' || kind === 'assumedSurvival';
