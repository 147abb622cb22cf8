// How far the arms differ at entry.
import { mean, sum, variance } from '../../math/statistics.js';
import { twoSidedP } from '../../math/tails.js';
import type { Participant } from '../../trial/data.js';
import { doubtsAbout } from '../../trial/use-columns.js';
import type { Members } from '../checks/splits.js';
import { fittedValues, isYesNo, modelCovariates } from '../covariates.js';
import type { Fitted } from '../fitted.js';

export interface Imbalance {
  column: string;
  /** Of a categorical column, the level that differs most. */
  level?: string;
  /** Control, then treated. Of a level or a yes/no column, they are shares. */
  means: number[];
  isShare: boolean;
  /** Their difference over the root of the arms' mean variance. */
  standardised: number;
  isInModel: boolean;
  /** Whether randomisation would seldom give as much, in any of the columns. */
  isBeyondChance: boolean;
}

/** Rubin (2001) trusts adjustment by regression up to about here. */
const LARGE = 0.25;
const SELDOM = 0.01;
/** A column with more levels, or a level with fewer people, may be of names. */
const LEVELS = { most: 10, fewestPeople: 5 };

/** One number for each person of each arm who has the column, with their unit of randomisation. */
type Sample = { value: number; unit: string }[];

/** The p-value of a difference in means, with the sandwich variance over clusters. */
function chanceOf([control, treated]: Sample[]): number {
  const influence = new Map<string, number>();
  const means = [control, treated].map((sample, arm) => {
    const centre = mean(sample.map(({ value }) => value));
    for (const { value, unit } of sample)
      influence.set(unit, (influence.get(unit) ?? 0) + ((2 * arm - 1) * (value - centre)) / sample.length);
    return centre;
  });
  const units = influence.size;
  if (units <= 2) return 1;
  const squares = sum([...influence.values()].map((one) => one * one));
  return twoSidedP((means[1] - means[0]) / Math.sqrt((squares * units) / (units - 2)), units - 2);
}

/** Whether the column tells the arm, as another coding of the treatment or a dose does. */
function tellsArm(arms: Participant[][], column: string): boolean {
  const [control, treated] = arms.map((arm) => arm.flatMap(({ covariates }) => covariates[column] ?? []));
  if (typeof control[0] === 'string')
    return new Set([...control, ...treated]).size === new Set(control).size + new Set(treated).size;
  const most = (values: (string | number)[]): number => values.reduce<number>((a, b) => Math.max(a, +b), -Infinity);
  return treated.every(isAbove(most(control))) || control.every(isAbove(most(treated)));
}

const isAbove =
  (limit: number) =>
  (value: string | number): boolean =>
    +value > limit;

/** The model's other covariates, and the trial's other columns that can stand for a value at entry. */
function columnsAtEntry(fit: Fitted, arms: Participant[][], modelled: string[]): string[] {
  const { state, data } = fit.trial;
  return Object.keys(data.covariates).filter((column) => {
    if (modelled.includes(column)) return true;
    const { error, caseError, warnings } = doubtsAbout(state, column);
    const changes = data.covariates[column].varying || warnings.some(({ kind }) => kind === 'firstTaken');
    return !error && !caseError && !changes && !tellsArm(arms, column);
  });
}

/** The columns in which the arms differ much, the largest difference first. */
export function imbalances(fit: Fitted, treatment: string, observed: Members[]): Imbalance[] {
  const { participants } = fit;
  const arms = observed.map(({ members }) => members.map((i) => participants[i]));
  const isClustered = new Set(participants.map(({ cluster }) => cluster)).size > 1;
  const modelled = modelCovariates(fit).map(([, name]) => name);
  const columns = columnsAtEntry(fit, arms, modelled).filter((column) => column !== treatment);
  const compared = columns.flatMap((column) => {
    const values = fittedValues(fit, column);
    const isCategorical = typeof values[0] === 'string';
    if (isCategorical && values.length > LEVELS.most) return [];
    const levels = isCategorical ? (values as string[]).slice(values.length === 2 ? 1 : 0) : [undefined];
    return levels.flatMap((level) => {
      const samples = arms.map((arm): Sample =>
        arm.flatMap(({ id, cluster, covariates: { [column]: value } }) =>
          value === null
            ? []
            : { value: level === undefined ? +value : +(value === level), unit: isClustered ? cluster! : id },
        ),
      );
      const numbers = samples.map((sample) => sample.map(({ value }) => value));
      if (level !== undefined && sum(numbers.flat()) < LEVELS.fewestPeople) return [];
      const means = numbers.map(mean);
      const standardised = (means[1] - means[0]) / Math.sqrt(mean(numbers.map(variance)));
      return { column, level, means, isShare: isCategorical || isYesNo(values), standardised, samples };
    });
  });
  return compared
    .filter(({ standardised }) => Number.isFinite(standardised) && Math.abs(standardised) >= LARGE)
    .sort((a, b) => Math.abs(b.standardised) - Math.abs(a.standardised))
    .filter((one, _, large) => one === large.find(({ column }) => column === one.column))
    .map(({ samples, ...one }) => ({
      ...one,
      isInModel: modelled.includes(one.column),
      isBeyondChance: chanceOf(samples) < SELDOM / compared.length,
    }));
}
