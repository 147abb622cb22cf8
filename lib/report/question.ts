import { InputError } from '../base/input-error.js';
import { contrastOf, type ContrastOptions } from '../posterior/counterfactual/contrast.js';
import { checkOver, type OverOption } from '../posterior/counterfactual/population.js';
import { fittedValues } from '../posterior/covariates.js';
import type { Fitted } from '../posterior/fitted.js';
import { checkTimes } from '../posterior/curves/times.js';
import { covariateName } from '../trial/use-columns.js';

/** What a report asks of its fit. */
export interface Question extends ContrastOptions, OverOption {
  treatment?: string;
  times?: readonly number[];
  level?: number;
}

/** The arms to compare: the two that are named or else, where arms have names, each against the control. */
function armsOf(fit: Fitted, treatment: string, { control, treated }: Question): ContrastOptions[] {
  const levels = fittedValues(fit, covariateName(fit.trial.data, treatment));
  if (typeof levels[0] !== 'string') return [{ control, treated }];
  if (treated !== undefined) {
    const others = levels.filter((level) => String(level).toLowerCase() !== String(treated).toLowerCase());
    return [{ control: control ?? others[0], treated }];
  }
  const reference = String(control ?? levels[0]);
  return levels
    .filter((level) => String(level).toLowerCase() !== reference.toLowerCase())
    .map((level) => ({ control: reference, treated: level }));
}

/** The counterfactuals that answer a question. It needs no draws, so it can find a mistake before the fit. */
export function contrastsOf(fit: Fitted, question: Question): ContrastOptions[] {
  const { treatment, subgroup, times } = question;
  if (treatment === undefined) {
    const stray = (['times', 'control', 'treated', 'subgroup', 'over'] as const).find(
      (key) => question[key] !== undefined,
    );
    if (stray) throw new InputError(`--${stray} belongs to the counterfactual, so name the --treatment too.`);
    return [];
  }
  checkTimes(fit, times);
  checkOver(question);
  const contrasts = armsOf(fit, treatment, question).map((arms) => ({ ...arms, subgroup }));
  for (const contrast of contrasts) contrastOf(fit, treatment, contrast);
  return contrasts;
}

/** Whom the counterfactuals concern, if not everyone. */
export function subgroupInWords({ subgroup = {} }: Question): string[] {
  const conditions = Object.entries(subgroup).map(([column, value]) => `${column} = ${value}`);
  return conditions.length > 0 ? [`The counterfactuals concern only those with ${conditions.join(' and ')}.`] : [];
}
