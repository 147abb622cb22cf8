import { didYouMean, quoted } from '../base/checks.js';
import { listSome } from '../base/format.js';
import { InputError } from '../base/input-error.js';
import { warning, type Warning } from '../base/warning.js';
import type { Design } from '../model/design.js';
import { covariatesOverTime } from '../model/situation.js';
import { covariatesIn, type Factor } from '../model/terms/columns.js';
import { yesNo } from '../trial/cells/words.js';
import { distinctValues } from '../trial/covariates.js';
import type { CovariateValue } from '../trial/data.js';
import { codeFor } from '../trial/labels.js';
import { matchName } from '../trial/names.js';
import { covariateName } from '../trial/use-columns.js';
import type { Fitted } from './fitted.js';
import { SLOPE_BLOCKS } from './parameters.js';

export type Covariates = Readonly<Record<string, CovariateValue>>;

type Parts = readonly (typeof SLOPE_BLOCKS)[number][];

/** Those of the slopes, and in the event rate those of any offsets and strata. */
export function modelFactors(design: Design, parts: Parts = SLOPE_BLOCKS): Factor[] {
  const { recurrent, baseline } = design;
  const others = parts.includes('recurrent') ? [...(recurrent.offsets ?? []), ...(baseline.strata ?? [])] : [];
  return [...parts.flatMap((part) => design[part].columns), ...others].flatMap((column) => column.factors);
}

/** The covariates that these parts of the model use: each name as the model spells it, and as the data spell it. */
export function modelCovariates({ design, trial }: Fitted, parts: Parts = SLOPE_BLOCKS): [string, string][] {
  return covariatesIn(modelFactors(design, parts)).map((name) => [name, covariateName(trial.data, name)]);
}

/** The values that a covariate takes among the fitted participants, at any time; numbers ascend. */
export function fittedValues(fit: Fitted, name: string): (string | number)[] {
  const values = fit.participants.flatMap(covariatesOverTime).map((covariates) => covariates[name]);
  return distinctValues(fit.trial.data.covariates[name], values);
}

export const isYesNo = (values: readonly unknown[]): boolean => values.every((value) => value === 0 || value === 1);

/** A value that a user gave for a covariate, as the data hold it, with a warning if it is outside their range. */
export function checkValue(fit: Fitted, name: string, named: unknown): { value: string | number; warnings: Warning[] } {
  const given = codeFor(fit.trial.state.labels, name, named);
  const values = fittedValues(fit, name);
  if (typeof values[0] === 'string') {
    const levels = values as string[];
    const value = matchName(String(given), levels) ?? matchName(String(yesNo(given as string)), levels);
    if (value !== undefined) return { value, warnings: [] };
    throw new InputError(
      `'${name}' has no level ${quoted(given)}.${didYouMean(String(given), levels)} Its levels are ${listSome(levels)}.`,
    );
  }
  const value = typeof given === 'number' ? given : isYesNo(values) ? yesNo(given as string) : undefined;
  if (value === undefined || !Number.isFinite(value)) {
    throw new InputError(`'${name}' must be ${isYesNo(values) ? '1 or 0' : 'a finite number'}, not ${quoted(given)}.`);
  }
  const [least, most] = [values[0], values[values.length - 1]] as number[];
  const outside = `${name} = ${value} is outside the range of the data (${least} to ${most}), so this is an extrapolation.`;
  return { value, warnings: value < least || value > most ? [warning('outsideRange', outside)] : [] };
}
