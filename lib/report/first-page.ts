// Page 1 stands alone: the question, the answer, reasons for doubt, the table by arm and the figures.
import { formatChance, formatNumber, formatPercent, plural } from '../base/format.js';
import { documentBlocks, type DocumentBlock } from '../display/document.js';
import type { CheckedAnswer } from '../posterior/counterfactual/checked.js';
import { isAssumed, type CounterfactualQuantity } from '../posterior/counterfactual/counterfactual.js';
import { observedArms } from '../posterior/counterfactual/observed.js';
import { quantityWords } from '../posterior/counterfactual/quantity-words.js';
import { mayBeCausal } from '../posterior/counterfactual/trust-result.js';
import { intervalName, inWords } from '../posterior/estimate-result.js';
import { shareBelow } from '../posterior/estimate.js';
import { withParticipants } from '../trial/covariates.js';
import { countsInWords, type DescriptionRow } from '../trial/explore/describe.js';
import { Trial } from '../trial/trial.js';
import { estimateCell, tableOf } from './arm-tables.js';
import type { Findings } from './findings.js';
import { armsFigure, ratiosFigure } from './first-page-figure.js';
import { listed } from './terms.js';
import { adjustment, against, spanOf, whom } from './wording.js';

function questionInWords(findings: Findings): string {
  const answers = findings.comparisons.map(({ answer }) => answer);
  const [{ fit, contrast, curves }] = answers;
  const { events } = fit.words;
  const treated = answers.map((one) => one.contrast.arms[1].label);
  const death = fit.design.structure.terminal
    ? `Those who die stay in the mean and have no more ${events}, so read it with survival.`
    : `Death is not modelled, so these are the ${events} of people who stay alive.`;
  return [
    `How many ${events} does a person have ${spanOf(answers[0])} with ${listed(treated)}, against ${contrast.arms[0].label}?`,
    `The estimand is the marginal rate ratio: the mean number had everyone been in ${treated.length > 1 ? 'one such' : 'the first'} arm,`,
    `over the mean had everyone been in the control arm, in ${whom(findings)}${curves.times[0] > 0 ? ', among those alive at the start' : ''}.`,
    death,
    `It is ${adjustment(findings)}, and is an effect of treatment only if the arms were randomised.`,
  ].join(' ');
}

function answerInWords(answer: CheckedAnswer): string {
  const { curves, headline } = answer;
  if (isAssumed(answer, 'ratio'))
    return `${against(answer)}: no ratio is estimated, since the model assumes that it is 1.`;
  const below = shareBelow(curves.draws('ratio', headline), 1);
  return (
    `${against(answer)}: marginal rate ratio ${inWords(curves.at('ratio', headline), curves.level)}. ` +
    `The probability of fewer ${answer.fit.words.events} is ${formatChance(below)}.`
  );
}

type Line = [label: string, ...cells: string[]];

/** The control arm, and then each treated arm. */
function observedLines({ data, comparisons }: Findings): Line[] {
  const arms = comparisons.flatMap(({ answer: { fit, contrast } }, k) => {
    const { participants } = fit;
    const observed = observedArms(fit, contrast, contrast.members) ?? [];
    return observed.slice(k > 0 ? 1 : 0).map(({ members }) => members.map((i) => participants[i]));
  });
  if (arms.length <= comparisons.length) return [];
  const rows = arms.map((people) => new Trial(withParticipants(data.data, people)).describe().rows[0]);
  const { words, unit } = comparisons[0].answer.fit;
  const line = (label: string, show: (row: DescriptionRow) => string): Line => [label, ...rows.map(show)];
  const pair = (first: number, second: number): string => `${formatNumber(first)} (${formatNumber(second)})`;
  return [
    rows[0].clusters > 0
      ? line('Participants (clusters)', (row) => pair(row.participants, row.clusters))
      : line('Participants', (row) => formatNumber(row.participants)),
    line(`${words.Events} (${unit ? 'per 100 person-years' : 'per unit of time'})`, (row) =>
      pair(row.events, row.eventRate),
    ),
    line('Deaths', (row) => `${formatNumber(row.deaths)} (${formatPercent(row.deaths / row.participants)})`),
  ];
}

function modelLines(answers: CheckedAnswer[]): Line[] {
  const [first] = answers;
  const line = (label: string, quantity: CounterfactualQuantity, ofControl?: CounterfactualQuantity): Line[] =>
    first.curves.has(quantity)
      ? [[label, ofControl ? estimateCell(first, ofControl) : '', ...answers.map((one) => estimateCell(one, quantity))]]
      : [];
  const words = quantityWords(first, answers.every(mayBeCausal));
  return [
    ...line(`Mean ${first.fit.words.events} a person`, 'treated', 'control'),
    ...line(words.ratio, 'ratio'),
    ...line(words.prevented, 'prevented'),
    ...line('Share alive', 'survivalTreated', 'survivalControl'),
    ...line(words.survivalDifference, 'survivalDifference'),
  ];
}

function tableByArm(findings: Findings): DocumentBlock[] {
  const answers = findings.comparisons.map(({ answer }) => answer);
  const [first] = answers;
  const arms = [first.contrast.arms[0], ...answers.map(({ contrast }) => contrast.arms[1])];
  const observed = observedLines(findings);
  const model = `the model's medians and ${intervalName(first.curves.level)}s ${spanOf(first)}`;
  return [
    { heading: observed.length > 0 ? `By arm: the counts over all follow-up, and then ${model}` : `By arm: ${model}` },
    ...documentBlocks([tableOf(['', ...arms.map(({ label }) => label)], [...observed, ...modelLines(answers)])]),
  ];
}

function withoutComparison({ data, posterior }: Findings, doubts: DocumentBlock[]): DocumentBlock[] {
  const { words, unit, design } = posterior.fitted;
  return [
    `No \`treatment\` was named, so this report compares no arms. It describes ${plural(design.subjects.length, 'participant')} and the model that was fitted to them.`,
    { answer: countsInWords(data.describe().rows[0], unit, words) },
    ...doubts,
    data.meanEvents().plot(),
  ];
}

export function firstPage(findings: Findings, doubts: DocumentBlock[]): DocumentBlock[] {
  const { comparisons } = findings;
  if (comparisons.length === 0) return withoutComparison(findings, doubts);
  const reasons = comparisons.flatMap(({ standard }) => ('reason' in standard ? standard.reason : []));
  const hasStandard = reasons.length < comparisons.length;
  return [
    { heading: 'Question' },
    questionInWords(findings),
    { heading: 'Answer' },
    ...comparisons.map(({ answer }) => ({ answer: answerInWords(answer) })),
    ...doubts,
    ...tableByArm(findings),
    { beside: [armsFigure(findings), ...(hasStandard ? [ratiosFigure(findings)] : [])] },
    ...(hasStandard ? [] : [`The standard analyses are left out. ${reasons[0]}`]),
  ];
}
