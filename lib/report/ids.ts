// Where ids can hide outside a warning: in the clusters, in another column, and in what the user typed.
import { InputError } from '../base/input-error.js';
import { covariatesIn } from '../model/terms/columns.js';
import { fittedValues, modelCovariates, modelFactors } from '../posterior/covariates.js';
import type { Fitted } from '../posterior/fitted.js';
import type { ReportOptions } from '../posterior/reporting.js';
import type { CovariateValue, Participant } from '../trial/data.js';
import { matchName, quote } from '../trial/names.js';
import { covariateName } from '../trial/use-columns.js';

/** An id such as 12, 2024 or A may equal a dose, a year or an arm by chance. */
const isDistinctive = (id: string): boolean => id.length >= (/^[\d.]+$/.test(id) ? 6 : 4);

/** Tells whether a text has a distinctive id among its words, in any letter case. */
export function idSpotter(participants: readonly Participant[]): (text: string) => boolean {
  const ids = new Set(participants.map(({ id }) => id.toLowerCase()).filter(isDistinctive));
  return (text) => {
    // An id may itself hold spaces or punctuation, so every run of pieces is tried.
    const pieces = text.toLowerCase().match(/[\p{L}\p{N}]+|./gsu) ?? [];
    return pieces.some((_, first) => {
      let run = '';
      return pieces.slice(first).some((piece) => ids.has((run += piece)));
    });
  };
}

/** Labels are ids if no two people share one, or if any is its only bearer's id or holds a distinctive one. */
function labelsAreIds(participants: readonly Participant[], labelOf: (one: Participant) => CovariateValue): boolean {
  const labelled = participants.filter((one) => labelOf(one) !== null);
  const bearers = new Map<CovariateValue, number>();
  for (const label of labelled.map(labelOf)) bearers.set(label, (bearers.get(label) ?? 0) + 1);
  if (bearers.size > 1 && bearers.size === labelled.length) return true;
  if (labelled.some((one) => labelOf(one) === one.id && bearers.get(one.id) === 1)) return true;
  return [...bearers.keys()].map(String).some(idSpotter(participants));
}

export const clustersAreIds = ({ trial }: Fitted): boolean =>
  labelsAreIds(trial.data.participants, ({ cluster }) => cluster);

export function holdsIds({ trial }: Fitted, name: string): boolean {
  const { participants, covariates } = trial.data;
  if (covariates[name].kind === 'categorical') return labelsAreIds(participants, (one) => one.covariates[name]);
  return participants.every((one) => one.covariates[name] === null || one.covariates[name] === Number(one.id));
}

/** The columns that make subgroups. One that is no covariate is the clusters'. */
const splitting = ({ subgroup = {}, subgroups = [] }: ReportOptions): string[] =>
  [Object.keys(Object(subgroup)), subgroups].flat();

const isCovariate = ({ trial }: Fitted, column: string): boolean =>
  matchName(String(column), Object.keys(trial.data.covariates)) !== undefined;

/** The covariates whose values a report prints: the model's levels, the arms and the subgroups. */
function printedCovariates(fit: Fitted, question: ReportOptions): string[] {
  const { data } = fit.trial;
  const levels = modelFactors(fit.design).filter(({ kind }) => kind === 'level');
  const modelled = modelCovariates(fit).map(([, name]) => name);
  const asked = [question.treatment ?? [], splitting(question).filter((key) => isCovariate(fit, key))].flat();
  return [
    ...modelled.filter((name) => data.covariates[name].kind === 'categorical'),
    ...[...covariatesIn(levels), ...asked].map((column) => covariateName(data, column)),
  ];
}

/** The user's own words that a report prints: its title, the files' names, and labels. */
export function printedWords(fit: Fitted, question: ReportOptions): string[] {
  const { words, trial } = fit;
  return [
    ...[String(question.title ?? ''), words.event, words.events],
    ...(trial.state.account ?? []).map(({ table }) => table),
    ...modelCovariates(fit).map(([, name]) => words.column(name)),
    ...printedCovariates(fit, question).flatMap((name) => fittedValues(fit, name).map((one) => words.level(name, one))),
  ];
}

/** Refuses a report that cannot be written without an id. It needs no draws, so it can do so before the fit. */
export function checkNamesNobody(fit: Fitted, question: ReportOptions, typed: readonly string[]): void {
  const refusal = (cause: string, wayOut: string): InputError =>
    new InputError(`${cause}, which the report would print. ${wayOut}, or set \`ids\`.`);
  const column = printedCovariates(fit, question).find((name) => holdsIds(fit, name));
  if (column !== undefined) throw refusal(`Column ${quote(column)} holds ids`, 'Leave it out or recode it');
  if (splitting(question).some((key) => !isCovariate(fit, key)) && clustersAreIds(fit))
    throw refusal('The clusters are labelled with ids', 'Choose the subgroup by another column');
  const word = [...typed, ...printedWords(fit, question)].find(idSpotter(fit.trial.data.participants));
  if (word !== undefined) throw refusal(`${quote(word)} holds a participant's id`, 'Rename it');
}
