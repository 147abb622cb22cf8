import type { Covariate, CovariateValue, Participant, TrialData } from './data.js';
import { sortLabels } from './names.js';

/** Sets a property even when users call it `__proto__`. */
export function setOwn<T>(record: Readonly<Record<string, T>>, key: string, value: T): void {
  if (key !== '__proto__') (record as Record<string, T>)[key] = value;
  else Object.defineProperty(record, key, { value, enumerable: true, writable: true, configurable: true });
}

export function covariateOf(values: readonly CovariateValue[]): Covariate {
  const levels = new Set(values.filter((value) => typeof value === 'string'));
  return levels.size === 0 ? { kind: 'number' } : { kind: 'categorical', levels: sortLabels(levels) };
}

export const valuesOf = ({ participants }: TrialData, name: string): CovariateValue[] =>
  participants.map(({ covariates }) => covariates[name]);

/** The data with one column added or replaced. */
export function withColumn(
  data: TrialData,
  name: string,
  values: readonly CovariateValue[],
  covariate = covariateOf(values),
): TrialData {
  return {
    ...data,
    participants: data.participants.map((one, i) => ({ ...one, covariates: { ...one.covariates, [name]: values[i] } })),
    covariates: { ...data.covariates, [name]: covariate },
  };
}

/** The data of some participants. Levels that none of them has are gone. */
export function withParticipants(data: TrialData, participants: readonly Participant[]): TrialData {
  const covariates = Object.entries(data.covariates).map(([name, covariate]): [string, Covariate] => {
    if (covariate.kind === 'number') return [name, covariate];
    const present = new Set(participants.map((one) => one.covariates[name]));
    return [name, { ...covariate, levels: covariate.levels.filter((level) => present.has(level)) }];
  });
  return { ...data, participants, covariates: Object.fromEntries(covariates) };
}
