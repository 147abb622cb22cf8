// The missing-indicator method of White and Thompson (2005), for baseline covariates of a randomised trial.
import { InputError } from '../base/input-error.js';
import { mean } from '../math/statistics.js';
import { valuesOf, withColumn } from './covariates.js';
import type { TrialData } from './data.js';
import { matchName, participantsHave, quote } from './names.js';
import type { TrialState } from './state.js';

export const MISSING_LEVEL = '(missing)';

export const indicatorName = (name: string): string => `missing(${name})`;

/** A categorical column gains a level. A numeric one takes its mean, and a yes/no column says for whom. */
export function fillIn(data: TrialData, name: string): TrialData {
  const values = valuesOf(data, name);
  const covariate = data.covariates[name];
  if (!values.includes(null)) return data;
  if (covariate.varying) {
    throw new InputError(
      `Column ${quote(name)} changes over time, and only baseline covariates are filled in. ` +
        "Give its missing values, or leave those participants out with `missing: 'drop'`.",
    );
  }
  const filledWith = (filling: number | string): (number | string)[] => values.map((value) => value ?? filling);
  if (covariate.kind === 'categorical') {
    const levels = [...new Set([...covariate.levels, MISSING_LEVEL])];
    return withColumn(data, name, filledWith(MISSING_LEVEL), { ...covariate, levels });
  }
  const indicator = indicatorName(name);
  if (matchName(indicator, Object.keys(data.covariates)) !== undefined) {
    throw new InputError(
      `Filling in ${quote(name)} makes a column ${quote(indicator)}, and the trial has one. Rename it.`,
    );
  }
  const average = mean(
    data.participants.map(({ covariates }) => covariates[name]).filter((value) => typeof value === 'number'),
  );
  const filled = withColumn(data, name, filledWith(average), { ...covariate, indicator });
  return withColumn(
    filled,
    indicator,
    values.map((value) => Number(value === null)),
  );
}

/** Refuses as the treatment a column that a model fills in. */
export function checkNotFilledIn({ data, fillMissing }: TrialState, name: string): void {
  const count = fillMissing ? data.participants.filter(({ covariates }) => covariates[name] === null).length : 0;
  if (count === 0) return;
  throw new InputError(
    `${participantsHave(count)} a missing value of ${quote(name)}, which was filled in, so it cannot be the treatment. ` +
      "Find those values, or leave those participants out with trial.filter or `missing: 'drop'`, and fit again.",
  );
}
