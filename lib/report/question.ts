// What a report is asked. Nothing here needs draws, so a mistake can be found before the fit.
import { checkOptions, quoted } from '../base/checks.js';
import { InputError } from '../base/input-error.js';
import { checkGlyphs } from '../display/drawing/font.js';
import { checkFitOptions } from '../fit/options.js';
import { comparisonOf } from '../frequentist/standard/question.js';
import { contrastOf, type ContrastOptions } from '../posterior/counterfactual/contrast.js';
import { checkOver } from '../posterior/counterfactual/population.js';
import { checkValue, fittedValues } from '../posterior/covariates.js';
import { checkFrom, checkTimes } from '../posterior/curves/times.js';
import { withdrawalsOf } from '../posterior/drop-out/withdrawals.js';
import type { Fitted } from '../posterior/fitted.js';
import type { ReportOptions } from '../posterior/reporting.js';
import { groupsOf } from '../trial/explore/groups.js';
import { covariateName } from '../trial/use-columns.js';
import { printedWords } from './ids.js';

export interface Question extends ReportOptions {
  /** Rewrites each sentence, so that its advice names flags. */
  reword?: (sentence: string) => string;
}

/** The options that mean nothing without a treatment. */
export const OF_THE_COMPARISON = [
  ...['control', 'treated', 'times', 'from', 'subgroup', 'over'],
  ...['adjust', 'subgroups', 'withdrew', 'sensitivity'],
] as (keyof Question)[];

/** The arms to compare: the two that are named or else, where arms have names, each against the control. */
function armsOf(fit: Fitted, treatment: string, { control, treated }: Question): ContrastOptions[] {
  const name = covariateName(fit.trial.data, treatment);
  const levels = fittedValues(fit, name);
  const hasNames = levels.every((level) => typeof level === 'string' || fit.words.level(name, level) !== String(level));
  if (!hasNames) return [{ control, treated }];
  const [asControl, asTreated] = [control, treated].map((given) =>
    given === undefined ? undefined : checkValue(fit, name, given).value,
  );
  const reference = asControl ?? levels.find((level) => level !== asTreated);
  const others = asTreated === undefined ? levels.filter((level) => level !== reference) : [asTreated];
  return others.map((level) => ({ control: reference, treated: level }));
}

function checkKinds({ title, ids, interactive, sensitivity = false }: Question): void {
  if (title !== undefined && (typeof title !== 'string' || title.trim() === ''))
    throw new InputError(`\`title\` must be some text, not ${quoted(title)}.`);
  for (const [name, value] of Object.entries({ ids, interactive }))
    if (value !== undefined && typeof value !== 'boolean')
      throw new InputError(`\`${name}\` must be true or false, not ${quoted(value)}.`);
  if (typeof sensitivity === 'boolean') return;
  checkOptions('`sensitivity`, unless it is true or false,', sensitivity, ['warmup', 'draws', 'threads', 'cache']);
  checkFitOptions(sensitivity);
}

/** What is asked for by name must be possible. Only what a report adds unasked is left out when it refuses. */
function checkExtras(fit: Fitted, treatment: string, arms: ContrastOptions, question: Question): void {
  const { adjust, subgroups, subgroup, withdrew, sensitivity } = question;
  const contrast = contrastOf(fit, treatment, arms);
  if (subgroup !== undefined && (subgroups ?? withdrew) !== undefined)
    throw new InputError(
      '`subgroups` and `withdrew` are about the whole trial. Leave them out, or leave `subgroup` out.',
    );
  if (adjust !== undefined) comparisonOf(fit.trial.state, { ...arms, treatment, adjust });
  if (withdrew !== undefined) withdrawalsOf(fit, contrast, withdrew);
  for (const column of [subgroups ?? []].flat())
    if (groupsOf(fit.trial.state, column).name === contrast.column)
      throw new InputError(`'${contrast.column}' is the treatment. Give \`subgroups\` what was known before it.`);
  if (sensitivity && fit.design.structure.latentClasses > 0)
    throw new InputError("The paper's scenarios are not for the latent class model. Leave `sensitivity` out.");
}

/** The counterfactuals that answer a question, once all of it is checked. */
export function contrastsOf(fit: Fitted, question: Question): ContrastOptions[] {
  const { treatment, subgroup, times } = question;
  checkKinds(question);
  if (treatment === undefined) {
    const stray = OF_THE_COMPARISON.find((key) => question[key] !== undefined && question[key] !== false);
    if (stray) throw new InputError(`\`${stray}\` belongs to the comparison of arms, so name the \`treatment\` too.`);
    return [];
  }
  checkTimes(fit, times, checkFrom(fit, question));
  checkOver(question);
  const contrasts = armsOf(fit, treatment, question).map((arms) => ({ ...arms, subgroup }));
  for (const arms of contrasts) checkExtras(fit, treatment, arms, question);
  return contrasts;
}

/** Refuses what a format cannot hold. */
export function checkFormat(fit: Fitted, format: 'html' | 'pdf' | 'docx', question: Question): void {
  if (question.interactive && format !== 'html')
    throw new InputError(`The figures of a .${format} file cannot move. Leave \`interactive\` out, or write .html.`);
  if (format === 'pdf') checkGlyphs(printedWords(fit, question).join(), '.html or .docx');
}
