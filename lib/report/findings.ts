// Everything that a report says of its fit, worked out once.
import { InputError } from '../base/input-error.js';
import type { Result } from '../display/result.js';
import { fitSpec } from '../fit/run.js';
import { standard, type StandardAnswer } from '../frequentist/standard/standard.js';
import { withPriors, withScenario } from '../model/edits.js';
import { SCENARIO_CHANGES } from '../model/scenarios.js';
import { SCENARIOS } from '../model/spec.js';
import { Check } from '../posterior/checks/check-result.js';
import { check, type CheckAnswer } from '../posterior/checks/check.js';
import { checkedCounterfactual, type CheckedAnswer } from '../posterior/counterfactual/checked.js';
import type { ContrastOptions } from '../posterior/counterfactual/contrast.js';
import { Counterfactual } from '../posterior/counterfactual/counterfactual-result.js';
import { counterfactual, type CounterfactualOptions } from '../posterior/counterfactual/counterfactual.js';
import { fittedValues, modelCovariates } from '../posterior/covariates.js';
import { TippingPoint } from '../posterior/drop-out/tipping-point-result.js';
import { tippingPoint } from '../posterior/drop-out/tipping-point.js';
import type { Estimate } from '../posterior/estimate.js';
import { Posterior } from '../posterior/posterior.js';
import { subgroupsResult } from '../posterior/subgroups/subgroups-result.js';
import { subgroups, type SubgroupRow } from '../posterior/subgroups/subgroups.js';
import { withParticipants } from '../trial/covariates.js';
import { Trial, trialOf } from '../trial/trial.js';
import { covariateName } from '../trial/use-columns.js';
import { holdsIds, idSpotter } from './ids.js';
import { contrastsOf, type Question } from './question.js';
import { termsAtEntry } from './terms.js';

/** Why an analysis does not apply. */
export interface LeftOut {
  reason: string;
}

/** One treated arm against the control. */
export interface Comparison {
  answer: CheckedAnswer;
  result: Counterfactual;
  standard: StandardAnswer | LeftOut;
  tipping: TippingPoint | LeftOut;
  subgroups?: Result<SubgroupRow>;
}

/** The model under other priors, with each comparison's ratio. */
export interface Refit {
  priors: string;
  posterior: Posterior;
  ratios: Estimate[];
}

export interface Findings {
  posterior: Posterior;
  question: Question;
  /** The fitted participants, with the model's columns alone: another column may hold names or record numbers. */
  data: Trial;
  /** The treatment, where it puts people in a few arms for good. */
  by?: string;
  comparisons: Comparison[];
  check: { answer: CheckAnswer; result: Check };
  refits: Refit[];
}

/** More arms than this are not described side by side. */
const MOST_ARMS = 6;

export const withTrial = (posterior: Posterior, trial: Trial): Posterior => new Posterior({ ...posterior, trial });

function withColumns({ data }: Trial, keep: (name: string) => boolean): Trial['data'] {
  return { ...data, covariates: Object.fromEntries(Object.entries(data.covariates).filter(([name]) => keep(name))) };
}

/** The check of balance reads every column, and would name a level that is an id. */
function withoutIdColumns(posterior: Posterior): Posterior {
  const { fitted, trial } = posterior;
  const modelled = modelCovariates(fitted).map(([, name]) => name);
  const data = withColumns(trial, (name) => modelled.includes(name) || !holdsIds(fitted, name));
  const isWhole = Object.keys(data.covariates).length === Object.keys(trial.data.covariates).length;
  return isWhole ? posterior : withTrial(posterior, trialOf({ ...trial.state, data }));
}

function analysed({ trial, fitted }: Posterior): Trial {
  const used = new Set(modelCovariates(fitted).map(([, name]) => name));
  const data = withParticipants(
    withColumns(trial, (name) => used.has(name)),
    fitted.participants,
  );
  return new Trial(data, [], { labels: trial.state.labels });
}

/** A refusal is written for whoever holds the data, and may name participants. */
async function orLeftOut<T>({ trial }: Posterior, { ids }: Question, attempt: () => Promise<T>): Promise<T | LeftOut> {
  try {
    return await attempt();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const reason = ids ? error.message : error.message.replace(/ \(ids? .*/s, '.');
    const names = !ids && idSpotter(trial.data.participants)(reason);
    return { reason: names ? 'The reason names participants, so it is given only with `ids`.' : reason };
  }
}

function optionsOf({ from, over = 'population', level, progress, signal }: Question): CounterfactualOptions {
  return { from, over, level, progress, signal };
}

/** All are about one time: the earliest of their own headline times. */
async function answersTo(
  posterior: Posterior,
  question: Question,
  contrasts: ContrastOptions[],
): Promise<CheckedAnswer[]> {
  const ask = (arms: ContrastOptions, times = question.times): Promise<CheckedAnswer> =>
    checkedCounterfactual(posterior.fitted, question.treatment!, { ...optionsOf(question), ...arms, times });
  const answers: CheckedAnswer[] = [];
  for (const arms of contrasts) answers.push(await ask(arms));
  const first = answers.toSorted((a, b) => a.headline - b.headline)[0];
  for (const [k, { headline }] of answers.entries())
    if (headline > first.headline)
      answers[k] = await ask(
        contrasts[k],
        first.times.filter((time) => time <= first.headline),
      );
  return answers;
}

/** Of the same people as the counterfactual. */
function standardBeside(
  posterior: Posterior,
  question: Question,
  { contrast, headline }: CheckedAnswer,
): Promise<StandardAnswer> {
  const {
    trial,
    fitted: { participants },
  } = posterior;
  const [control, treated] = contrast.arms.map(({ sets }) => Object.values(sets)[0]);
  const members = contrast.members.map((i) => participants[i]);
  const data = withParticipants(trial.data, members);
  const inArms = members.filter(({ covariates }) => [control, treated].includes(covariates[contrast.column]!));
  const {
    adjust = termsAtEntry(posterior, { ...data, participants: inArms }, contrast.column),
    level,
    progress,
    signal,
  } = question;
  const options = { treatment: contrast.column, control, treated, adjust, time: headline, level, progress, signal };
  return standard(trialOf({ ...trial.state, data }), options);
}

async function comparisonOf(
  posterior: Posterior,
  question: Question,
  answer: CheckedAnswer,
  { control, treated }: ContrastOptions,
): Promise<Comparison> {
  const { from, ...shared } = optionsOf(question);
  const options = { ...shared, control, treated, time: answer.headline };
  const { column } = answer.contrast;
  const { subgroup, subgroups: by, withdrew } = question;
  const known = { overall: answer, time: answer.headline };
  const tip = async (): Promise<TippingPoint> =>
    new TippingPoint(await tippingPoint(answer.fit, column, { ...options, withdrew }, known));
  return {
    answer,
    result: new Counterfactual(answer),
    standard: await orLeftOut(posterior, question, () => standardBeside(posterior, question, answer)),
    tipping:
      subgroup === undefined
        ? await orLeftOut(posterior, question, tip)
        : { reason: 'It is of the whole trial, and this report is of a subgroup.' },
    subgroups:
      by === undefined
        ? undefined
        : subgroupsResult(await subgroups(answer.fit, column, { ...options, from, by }, known)),
  };
}

async function refitsOf(
  { trial, spec, samples }: Posterior,
  question: Question,
  contrasts: ContrastOptions[],
  time: number,
): Promise<Refit[]> {
  const { sensitivity, progress, signal, treatment } = question;
  const sampling = { seed: samples.seed, chains: samples.chains.length, ...Object(sensitivity), progress, signal };
  const choices = [
    { priors: "The paper's priors", spec: withPriors(spec, 'paper') },
    ...SCENARIOS.map((one) => ({
      priors: `(${one}) Those, with ${SCENARIO_CHANGES[one]}`,
      spec: withScenario(spec, one),
    })),
  ];
  const refits: Refit[] = [];
  for (const [k, { priors, spec }] of choices.entries()) {
    const posterior = await fitSpec(trial, spec, sampling, `Refit ${k + 1} of ${choices.length}`);
    const ratios: Estimate[] = [];
    for (const arms of contrasts) {
      const options = { ...optionsOf(question), ...arms, times: [time] };
      ratios.push((await counterfactual(posterior.fitted, treatment!, options)).curves.at('ratio', time));
    }
    refits.push({ priors, posterior, ratios });
  }
  return refits;
}

function armColumn({ fitted, trial }: Posterior, treatment?: string): string | undefined {
  if (treatment === undefined) return undefined;
  const column = covariateName(trial.data, treatment);
  return !trial.data.covariates[column].varying && fittedValues(fitted, column).length <= MOST_ARMS
    ? column
    : undefined;
}

export async function findingsOf(given: Posterior, question: Question): Promise<Findings> {
  const posterior = question.ids ? given : withoutIdColumns(given);
  const { level, progress, signal, sensitivity } = question;
  const contrasts = contrastsOf(posterior.fitted, question);
  const comparisons: Comparison[] = [];
  for (const [k, answer] of (await answersTo(posterior, question, contrasts)).entries())
    comparisons.push(await comparisonOf(posterior, question, answer, contrasts[k]));
  const by = armColumn(posterior, question.treatment);
  const answer = await check(posterior.fitted, { by, level, progress, signal });
  const refits = sensitivity ? await refitsOf(posterior, question, contrasts, comparisons[0].answer.headline) : [];
  return {
    posterior,
    question,
    data: analysed(posterior),
    by,
    comparisons,
    check: { answer, result: new Check(answer) },
    refits,
  };
}
