import { InputError } from '../base/input-error.js';
import type { Change, Covariate, CovariateValue, Participant, TrialData } from './data.js';
import { idList, sortLabels } from './names.js';

/** Sets a property even when users call it `__proto__`. */
export function setOwn<T>(record: Readonly<Record<string, T>>, key: string, value: T): void {
  if (key !== '__proto__') (record as Record<string, T>)[key] = value;
  else Object.defineProperty(record, key, { value, enumerable: true, writable: true, configurable: true });
}

export function covariateOf(values: readonly CovariateValue[]): Covariate {
  const levels = new Set(values.filter((value) => typeof value === 'string'));
  return levels.size === 0 ? { kind: 'number' } : { kind: 'categorical', levels: sortLabels(levels) };
}

/** Those of a column's values that are among `values`: levels in their order, and numbers ascending. */
export function distinctValues(covariate: Covariate, values: readonly CovariateValue[]): (string | number)[] {
  const seen = new Set(values);
  if (covariate.kind === 'categorical') return covariate.levels.filter((level) => seen.has(level));
  return [...seen].filter((value) => typeof value === 'number').sort((a, b) => a - b);
}

/** A participant as they stand at first, and after each change. */
export const stagesOf = (one: Participant): Participant[] => [
  one,
  ...(one.changes ?? []).map(({ values }) => ({ ...one, covariates: { ...one.covariates, ...values } })),
];

/** A participant's value of a column in each of their stages. */
export const pathOf = ({ covariates, changes = [] }: Participant, name: string): CovariateValue[] => [
  covariates[name],
  ...changes.map(({ values }) => (Object.hasOwn(values, name) ? values[name] : covariates[name])),
];

/** A column's value in each stage of each participant: for most trials, one value a person. */
export const valuesOf = ({ participants }: TrialData, name: string): CovariateValue[] =>
  participants.flatMap((one) => pathOf(one, name));

/** Values that stand as in `valuesOf`, as a list for each participant. */
function byPerson<T>({ participants }: TrialData, values: readonly T[]): T[][] {
  let taken = 0;
  return participants.map(({ changes = [] }) => {
    const first = taken;
    taken += 1 + changes.length;
    return values.slice(first, taken);
  });
}

/** A filter's verdict on each participant, from those on their stages, which must agree. Null is unknown. */
export function verdictsByPerson(data: TrialData, verdicts: readonly unknown[]): unknown[] {
  const paths = byPerson(data, verdicts).map((path) => (path.includes(null) ? [null] : path));
  const split = data.participants.filter((_, i) => paths[i].some((verdict) => !verdict !== !paths[i][0]));
  if (split.length === 0) return paths.map(([verdict]) => verdict);
  throw new InputError(
    `A filter keeps or leaves out whole participants, but its condition changes over time ${idList(split.map(({ id }) => id))}. ` +
      'Filter on columns that are fixed.',
  );
}

export const varyingNames = (covariates: TrialData['covariates']): string[] =>
  Object.keys(covariates).filter((name) => covariates[name].varying);

/** Of the stages after the first, those in which one of these columns changes. */
export function changesAmong(stages: readonly Change[], names: readonly string[]): Change[] {
  return stages
    .filter(({ values }, k) => k > 0 && names.some((name) => values[name] !== stages[k - 1].values[name]))
    .map(({ from, values }) => ({ from, values: Object.fromEntries(names.map((name) => [name, values[name]])) }));
}

/** The data with one column added or replaced. `values` stand as in `valuesOf`. */
export function withColumn(
  data: TrialData,
  name: string,
  values: readonly CovariateValue[],
  given = covariateOf(values),
): TrialData {
  const paths = byPerson(data, values);
  const covariate = { ...given };
  if (paths.some((path) => path.some((value) => value !== path[0]))) covariate.varying = true;
  else delete covariate.varying;
  const covariates = { ...data.covariates, [name]: covariate };
  const varying = varyingNames(covariates);
  const participants = data.participants.map(({ changes: before = [], ...one }, i) => {
    const stages = [{ from: 0, values: one.covariates }, ...before].map((stage, k) => ({
      from: stage.from,
      values: { ...stage.values, [name]: paths[i][k] },
    }));
    const changes = changesAmong(stages, varying);
    return { ...one, covariates: stages[0].values, ...(changes.length > 0 && { changes }) };
  });
  return { ...data, participants, covariates };
}

/** The data of some participants. Levels that none of them has are gone. */
export function withParticipants(data: TrialData, participants: readonly Participant[]): TrialData {
  const covariates = Object.entries(data.covariates).map(([name, covariate]): [string, Covariate] => {
    if (covariate.kind === 'number') return [name, covariate];
    const present = new Set(participants.flatMap((one) => pathOf(one, name)));
    return [name, { ...covariate, levels: covariate.levels.filter((level) => present.has(level)) }];
  });
  return { ...data, participants, covariates: Object.fromEntries(covariates) };
}
