import { formatLevel, formatNumber, formatProbability, listSome, plural } from '../../base/format.js';
import { warning, type Warning } from '../../base/warning.js';
import { Result } from '../../display/result.js';
import { supportedUntil } from '../../trial/headline-time.js';
import { timeInWords } from '../../trial/units.js';
import { clustersOf, type Outcome } from './analysis.js';
import { byArm } from './methods.js';
import { standardFigure } from './standard-figure.js';
import type { Ratio, StandardAnswer } from './standard.js';

/** One of the standard analyses: a ratio, treated over control, and what it means. */
export interface StandardRow extends Ratio {
  /** What it is a ratio of. */
  estimand: string;
  /** How the method treats death. */
  death: string;
}

export const NAMES: Record<Ratio['method'], string> = {
  lwyy: 'LWYY',
  lwyyComposite: 'LWYY with death',
  negativeBinomial: 'Negative binomial',
  ghoshLin: 'Ghosh–Lin',
  coxFirstEvent: 'Cox, first event',
  coxDeath: 'Cox, death',
  meanEvents: 'Mean events',
  model: 'Model, mean events',
  modelWhileAlive: 'Model, while alive',
};

function meanings({ comparison, model }: StandardAnswer): Record<Ratio['method'], [estimand: string, death: string]> {
  const when = timeInWords(comparison.time, comparison.unit);
  const ends = 'Ends events; the dead stay in the mean';
  return {
    lwyy: ['Event rate among the living', 'Censors'],
    lwyyComposite: ['Rate of events and deaths among the living', 'Counts as one more event'],
    negativeBinomial: ["Mean of people's own event rates", 'Ends the time at risk'],
    ghoshLin: ['Mean events, one ratio for all times', ends],
    coxFirstEvent: ['Hazard of a first event', 'Censors'],
    coxDeath: ['Hazard of death', 'Is the outcome'],
    meanEvents: [`Mean events by ${when}, unadjusted`, ends],
    model: [`Mean events by ${when}`, model?.hasDeath ? ends : 'Censors'],
    modelWhileAlive: [`Events per time alive by ${when}`, 'Ends events and time alive'],
  };
}

/** A sentence for each problem, which names the methods that have it. */
function problems(outcomes: Outcome[]): string[] {
  const said = outcomes.flatMap(({ method, estimate, problem }) =>
    problem ? [{ name: NAMES[method], head: Number.isNaN(estimate) ? 'Left out' : 'No interval', problem }] : [],
  );
  const sentences = said.map(({ head, problem }) => {
    const alike = said.filter((other) => other.head === head && other.problem === problem);
    return `${head}, since ${problem}: ${alike.map(({ name }) => name).join('; ')}.`;
  });
  return [...new Set(sentences)];
}

function warningsOf({ comparison, outcomes, model }: StandardAnswer): Warning[] {
  const { columns, members, time, unit, varying } = comparison;
  const found = problems(outcomes.filter(({ applies }) => applies)).map((text) => warning('noStandardAnswer', text));
  for (const { method, unbounded } of outcomes.filter((one) => one.unbounded.length > 0)) {
    const text =
      `${NAMES[method]}: the slope of ${listSome(unbounded.map((j) => `'${columns[j].name}'`))} is infinite, as when a group has no outcomes. ` +
      'The ratio is its limit, in which that group counts for nothing. Merge levels, or adjust for less.';
    found.push(warning('infiniteSlope', text));
  }
  if (varying.length > 0) {
    const text =
      `Adjusting for what changes over time (${listSome(varying)}) can take away part of the treatment's effect. ` +
      'For the whole effect, adjust only for what was known at entry.';
    found.push(warning('adjustedForChange', text));
  }
  const until = supportedUntil(byArm(members));
  if (time > until && !Number.isNaN(outcomes.find(({ method }) => method === 'meanEvents')!.estimate)) {
    const text = `Few are still followed at ${timeInWords(time, unit)}, so the mean events are uncertain. Both arms support times up to ${timeInWords(until, unit)}.`;
    found.push(warning('fewAtRisk', text));
  }
  return [...comparison.warnings, ...found, ...(model?.warnings ?? [])];
}

function intervalsInWords({ comparison, level, model }: StandardAnswer): string {
  const clusters = clustersOf(comparison.members).length;
  const source =
    clusters > 0
      ? `come from leaving out each of the ${clusters} clusters in turn, with t on ${plural(clusters - 2, 'degree')} of freedom`
      : "take participants as independent; they are robust, but for the negative binomial's, which rests on its model";
  const ofModel = model
    ? " The model's rows have its own terms, and are posterior medians and credible intervals over the population."
    : '';
  return `The ${formatLevel(level)} confidence intervals ${source}.${ofModel}`;
}

function notesOf(answer: StandardAnswer): string[] {
  const { members, others, adjust } = answer.comparison;
  const [control, treated] = byArm(members).map(({ length }) => formatNumber(length));
  const { counts, entry } = members[0].participant;
  const hasGaps = members.some(({ participant: { atRisk } }) => atRisk.some(([from], k) => from > atRisk[k - 1]?.[1]));
  return [
    `Each ratio is treated (${treated} participants) over control (${control}), ` +
      `${adjust.length > 0 ? `adjusted for ${adjust.map((term) => answer.comparison.words.column(term)).join(', ')}` : 'unadjusted'}.` +
      (others > 0 ? ` Other arms, with ${plural(others, 'participant')}, are left out.` : '') +
      ' It is the effect of the treatment only if the arms were randomised.',
    'The rows estimate different things, so they can differ though none is wrong. An arm that dies sooner can have fewer events in the mean, with no fall in its rate among the living.',
    intervalsInWords(answer),
    ...(counts ? ['For the mean events, each count is spread evenly over its interval.'] : []),
    ...(hasGaps && !counts
      ? [
          'A gap between at-risk intervals is left out of the rates. In Ghosh–Lin and the mean events it is time without events.',
        ]
      : []),
    ...(entry === undefined ? [] : ['With late entry, a first event is the first that was seen after entry.']),
    ...problems(answer.outcomes.filter(({ applies }) => !applies)),
  ];
}

const formatP = (p: number): string => (Number.isNaN(p) ? '' : formatProbability(p));

export function standardResult(answer: StandardAnswer): Result<StandardRow> {
  const { comparison, outcomes, model, level } = answer;
  const meaning = meanings(answer);
  const ratios = [...outcomes.filter(({ estimate }) => !Number.isNaN(estimate)), ...(model?.ratios ?? [])];
  const rows = ratios.map(({ method, estimate, lower, upper, pValue }) => {
    const [estimand, death] = meaning[method];
    return { method, estimate, lower, upper, pValue, estimand, death };
  });
  const [control, treated] = comparison.arms.map((value) => comparison.words.group(comparison.column, value));
  const percent = formatLevel(level);
  return new Result({
    title: `Standard analyses: ${treated} (treated) against ${control} (control)`,
    rows,
    columns: [
      { key: 'method', label: 'Method', format: (method: Ratio['method']) => NAMES[method] },
      { key: 'estimate', label: 'Ratio' },
      { key: 'lower', label: `${percent} lower` },
      { key: 'upper', label: `${percent} upper` },
      { key: 'pValue', label: 'p', format: formatP },
      { key: 'estimand', label: 'Ratio of' },
      { key: 'death', label: 'Death' },
    ],
    notes: notesOf(answer),
    warnings: warningsOf(answer),
    plot: () =>
      standardFigure(
        rows.map((row) => ({ ...row, label: NAMES[row.method] })),
        `${treated} over ${control}`,
        `${intervalsInWords(answer)} Mean events are by ${timeInWords(comparison.time, comparison.unit)}.`,
      ),
  });
}
