// What a counterfactual says of how far the data bear it out.
import { formatNumber, formatPercent } from '../../base/format.js';
import { warning, type Warning } from '../../base/warning.js';
import { timeInWords } from '../../trial/units.js';
import { adviceOn, hasMainEffect } from '../checks/advice.js';
import { chanceInWords } from '../checks/misfit.js';
import { splitByCovariate } from '../checks/splits.js';
import type { Disagreement } from './agreement.js';
import type { Imbalance } from './balance.js';
import type { CheckedAnswer } from './checked.js';

const MOST_IMBALANCES = 5;

export const disagrees = ({ agreement }: CheckedAnswer): boolean => Boolean(agreement?.disagreements.length);

/** Whether words such as "prevented" are fit: two arms were observed, and they look randomised. */
export const mayBeCausal = ({ agreement, imbalances }: CheckedAnswer): boolean =>
  agreement !== undefined && !imbalances.some(({ isBeyondChance }) => isBeyondChance);

function atRiskInWords({ observed }: CheckedAnswer, time: number): string {
  const counts = observed.map(({ estimators }) => formatNumber(estimators.followed(time)));
  return counts.length > 1 ? `${counts[1]} treated and ${counts[0]} controls` : `${counts[0]} of them`;
}

/** Why the sentences are not about the last time, or that theirs has few data. */
export function supportInWords(answer: CheckedAnswer): string[] {
  const { fit, headline, supported, times } = answer;
  const [when, last] = [timeInWords(headline, fit.unit), times.at(-1)!];
  if (headline > fit.longestFollowUp) return [];
  if (headline > supported)
    return [`At ${when} only ${atRiskInWords(answer, headline)} are at risk, so that time leans on the model's form.`];
  if (headline === last) return [];
  return [
    `The sentences are about ${when}, when ${atRiskInWords(answer, headline)} are at risk. ` +
      `At ${timeInWords(last, fit.unit)} only ${atRiskInWords(answer, last)} are.`,
  ];
}

function contrastsInWords(
  { fit, curves }: CheckedAnswer,
  { departure, time, observed, expected }: Disagreement,
): string {
  // The check takes in all of follow-up, wherever the result starts.
  const start = curves.times[0] > fit.earliestEntry ? ', counting from the earliest entry,' : '';
  const when = timeInWords(time, fit.unit) + start;
  const both = (said: (arms: number[]) => string): string =>
    `${said(observed)} in the data, where the model expects ${said(expected)} for the same people`;
  if (departure.table.outcome === 'deaths')
    return `At ${when} the difference in survival is ${both(([control, treated]) => formatNumber(treated - control, 2))}`;
  return observed[0] > 0 && expected[0] > 0
    ? `By ${when} the ratio of mean events is ${both(([control, treated]) => formatNumber(treated / control, 2))}`
    : `By ${when} the difference in mean events is ${both(([control, treated]) => formatNumber(treated - control, 2))}`;
}

function remedy({ fit, contrast }: CheckedAnswer, { departure }: Disagreement): string {
  const { kind, table } = departure;
  const advice = adviceOn(fit, { ...departure, table: { ...table, split: splitByCovariate(fit, contrast.column) } });
  if (kind === 'change') return `The difference between the arms seems to change with time. ${advice}`;
  if (contrast.members.length === fit.design.subjects.length || !hasMainEffect(fit, departure)) return advice;
  const part = table.outcome === 'deaths' ? 'terminal' : 'recurrent';
  return `The arms differ otherwise in this subgroup than in the rest. That takes an interaction, in \`.${part}(…)\`, of ${contrast.column} with what defines the subgroup.`;
}

export const agreementWarnings = (answer: CheckedAnswer): Warning[] =>
  (answer.agreement?.disagreements ?? []).map((one) =>
    warning(
      'disagreesWithData',
      `This result disagrees with the arms' own ${one.departure.table.outcome} (${chanceInWords(one.departure, answer.agreement!.replicates)}). ` +
        `${contrastsInWords(answer, one)}. ${remedy(answer, one)}`,
    ),
  );

export function agreementInWords(answer: CheckedAnswer): string[] {
  const { fit, agreement, contrast } = answer;
  if (disagrees(answer)) return [];
  if (!agreement) {
    return [
      `The comparison was not checked against the data, since ${contrast.column} does not put these people in two fixed arms. ` +
        '`check()` tests its residuals.',
    ];
  }
  const outcomes = fit.design.structure.terminal ? 'events and deaths' : 'events';
  return [`A check found no disagreement between the model and how the arms' own ${outcomes} differ over time.`];
}

function imbalancesInWords({ imbalances, fit: { words } }: CheckedAnswer): string {
  const said = ({ column, level, means, isShare, standardised, isInModel }: Imbalance): string => {
    const [control, treated] = means.map((value) => (isShare ? formatPercent(value) : formatNumber(value)));
    return (
      `${level === undefined ? words.column(column) : words.condition(column, level)} (${isShare ? '' : 'mean '}${treated} in the treated against ${control}; ` +
      `standardised difference ${standardised.toFixed(2)}${isInModel ? '' : '; not in the model'})`
    );
  };
  const shown = imbalances.toSorted((a, b) => +b.isBeyondChance - +a.isBeyondChance).slice(0, MOST_IMBALANCES);
  const more = imbalances.length - shown.length;
  return `The arms differ in ${shown.map(said).join(', ')}${more > 0 ? ` and ${more} more` : ''}.`;
}

export function randomisationInWords(answer: CheckedAnswer): string {
  const { contrast, imbalances } = answer;
  const rests = `These are effects of ${answer.fit.words.column(contrast.column)} only if it was randomised, or the model holds all that confounds it. If not, they are associations.`;
  const isByChance = imbalances.length > 0 && mayBeCausal(answer);
  return isByChance ? `${rests} ${imbalancesInWords(answer)} Randomisation can give that much.` : rests;
}

export function imbalanceWarnings(answer: CheckedAnswer): Warning[] {
  const unlikely = answer.imbalances.filter(({ isBeyondChance }) => isBeyondChance);
  if (unlikely.length === 0) return [];
  const adjust = unlikely.some(({ isInModel }) => !isInModel) ? ', and add to the model those that it lacks' : '';
  return [
    warning(
      'imbalance',
      `${imbalancesInWords(answer)} Randomisation would seldom give that much. If these were known before treatment began, ` +
        `read the result as an association${adjust}.`,
    ),
  ];
}
