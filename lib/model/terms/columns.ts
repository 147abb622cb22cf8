// A column of a design is a product of factors, and its value is a pure function of someone's situation.
import { listSome } from '../../base/format.js';
import { InputError } from '../../base/input-error.js';
import { columnsIn, evaluate, written, type Covariates, type Expression } from './expression.js';
import { splineValue, type SplineFunction } from './spline.js';

/** All that a column can depend on, as it stands just before `time`: an event at that very time is not yet counted. */
export interface Situation {
  covariates: Covariates;
  time: number;
  /** The number of earlier events. */
  priorEvents: number;
  /** The time since the last of them; Infinity if there is none. */
  sinceEvent: number;
}

/** (from, to], with no end if `to` is null. One that starts at 0 includes 0. */
export interface Span {
  from: number;
  to: number | null;
}

/** Plain JSON, which saved fits hold. All but `number` and `spline` are indicators. */
export type Factor =
  /** With `marks`, `of` is the yes/no column of those whose value of that covariate was filled in. */
  | { kind: 'number'; of: Expression; marks?: string }
  /** `among` are the values that the fit saw, where they are numbers: any other has no slope. */
  | { kind: 'level'; of: Expression; level: string; among?: string[] }
  /** `term` is the whole spline's name, such as `ns(age, 3)`. */
  | ({ kind: 'spline'; of: Expression; term: string } & SplineFunction)
  | ({ kind: 'period' } & Span)
  | { kind: 'priorEvents'; count: number; orMore: boolean }
  | ({ kind: 'recentEvent' } & Span);

/** A column before it is centred and scaled. */
export interface RawColumn {
  /** As reported: `age`, `dukes=C`, `treat:log(bmi)`, `ns(age, 3)1`, `treat:period=0-1`. */
  name: string;
  factors: Factor[];
}

/** One column of a design matrix: the product of its factors, less `centre`, over `scale`. */
export interface DesignColumn extends RawColumn {
  centre: number;
  /** The SD, or the range of a two-valued column, whatever scale the priors use. */
  scale: number;
}

/** The situation at time 0, which is all that a column needs unless it changes. */
export const atEntry = (covariates: Covariates): Situation => ({
  covariates,
  time: 0,
  priorEvents: 0,
  sinceEvent: Infinity,
});

const holds = ({ from, to }: Span, time: number): boolean => (time > from || from === 0) && (to === null || time <= to);

/** The name of the level that a value stands for. Like R, it keeps 15 digits of a number. */
export const levelName = (value: number | string): string =>
  typeof value === 'string' ? value : String(Number(value.toPrecision(15)));

function factorValue(factor: Factor, situation: Situation): number {
  const { covariates } = situation;
  switch (factor.kind) {
    case 'number':
      return evaluate(factor.of, covariates) as number;
    case 'level': {
      const level = levelName(evaluate(factor.of, covariates));
      if (factor.among === undefined || factor.among.includes(level)) return Number(level === factor.level);
      throw new InputError(
        `The model takes ${written(factor.of)} as a factor, and ${level} is not one of its levels. ` +
          `Choose from ${listSome(factor.among)}.`,
      );
    }
    case 'spline':
      return splineValue(factor, evaluate(factor.of, covariates) as number);
    case 'period':
      return Number(holds(factor, situation.time));
    case 'priorEvents':
      return Number(factor.orMore ? situation.priorEvents >= factor.count : situation.priorEvents === factor.count);
    case 'recentEvent':
      return Number(holds(factor, situation.sinceEvent));
  }
}

/** A column's value before centring and scaling. */
export function rawValue(factors: readonly Factor[], situation: Situation): number {
  let product = 1;
  for (const factor of factors) product *= factorValue(factor, situation);
  return product;
}

/** The centred and scaled row in any situation. */
export function designRow(columns: readonly DesignColumn[], situation: Situation): Float64Array {
  const row = new Float64Array(columns.length);
  columns.forEach(({ factors, centre, scale }, k) => (row[k] = (rawValue(factors, situation) - centre) / scale));
  return row;
}

/** The index of the stratum that a situation is in; 0 without strata. */
export function stratumIn(strata: readonly RawColumn[], situation: Situation): number {
  const stratum = strata.findIndex(({ factors }) => rawValue(factors, situation) === 1);
  if (stratum >= 0 || strata.length === 0) return Math.max(0, stratum);
  throw new InputError(
    `Nobody in the fit was in this stratum, so it has no baseline. Choose from ${listSome(strata.map(({ name }) => `(${name})`))}.`,
  );
}

/** The trial's covariates that these factors read, as the model spells them. */
export function covariatesIn(factors: readonly Factor[]): string[] {
  const namesIn = (factor: Factor): string[] => {
    if (factor.kind === 'number' && factor.marks !== undefined) return [factor.marks];
    return 'of' in factor ? columnsIn(factor.of) : [];
  };
  return [...new Set(factors.flatMap(namesIn))];
}

/** When columns change though the covariates do not. */
export interface Changes {
  /** Just after each of these times. Ascending. */
  times: number[];
  /** Just after each event. */
  atEvents: boolean;
  /** When each of these times has passed since the last event. Ascending. */
  lags: number[];
}

export function changesOf(columns: readonly RawColumn[]): Changes {
  const factors = columns.flatMap((column) => column.factors);
  const cutsOf = (kind: 'period' | 'recentEvent'): number[] => {
    const ends = factors.flatMap((factor) => (factor.kind === kind ? [factor.from, factor.to ?? 0] : []));
    return [...new Set(ends)].filter((end) => end > 0).sort((a, b) => a - b);
  };
  const atEvents = factors.some(({ kind }) => kind === 'priorEvents' || kind === 'recentEvent');
  return { times: cutsOf('period'), atEvents, lags: cutsOf('recentEvent') };
}
