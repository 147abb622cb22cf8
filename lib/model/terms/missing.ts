// The slopes for being missing, where a trial was read with `missing: 'indicator'`.
import { dot } from '../../math/statistics.js';
import type { Participant, TrialData } from '../../trial/data.js';
import { MISSING_LEVEL } from '../../trial/fill-missing.js';
import { covariatesOverTime } from '../situation.js';
import { atEntry, rawValue, type Factor, type RawColumn } from './columns.js';
import { columnsIn, type Expression } from './expression.js';

/** The data of those for whom no number in the expression was filled in. */
export function whereObserved(data: TrialData, of: Expression): TrialData {
  const indicators = columnsIn(of).flatMap((name) => data.covariates[name].indicator ?? []);
  const isObserved = ({ covariates }: Participant): boolean => indicators.every((name) => covariates[name] === 0);
  return { ...data, participants: data.participants.filter(isObserved) };
}

const isAboutMissing = (factor: Factor): boolean =>
  (factor.kind === 'number' && factor.marks !== undefined) ||
  (factor.kind === 'level' && factor.level === MISSING_LEVEL);

/** Gram–Schmidt: adds to an orthonormal basis what it lacks of these values, and says whether it lacked anything. */
function extend(basis: Float64Array[], values: Float64Array): boolean {
  const rest = values.slice();
  for (const unit of basis) {
    const share = dot(unit, rest);
    for (let i = 0; i < rest.length; i++) rest[i] -= share * unit[i];
  }
  const length = Math.sqrt(dot(rest, rest));
  if (length <= 1e-8 * Math.sqrt(dot(values, values))) return false;
  basis.push(rest.map((value) => value / length));
  return true;
}

/**
 * The columns, and an indicator for each of `covariates` that was filled in. Height and weight are often missing together,
 * or for a whole site, so a column about being missing is left out if the others and the strata determine it.
 */
export function withIndicators(
  columns: RawColumn[],
  strata: RawColumn[],
  covariates: string[],
  data: TrialData,
): RawColumn[] {
  const indicators = covariates.flatMap((marks): RawColumn[] => {
    const name = data.covariates[marks].indicator;
    return name === undefined ? [] : [{ name, factors: [{ kind: 'number', of: { kind: 'column', name }, marks }] }];
  });
  const all = [...columns, ...indicators];
  const fixed = all.filter(({ factors }) => factors.every((factor) => 'of' in factor));
  const optional = fixed.filter(({ factors }) => factors.some(isAboutMissing));
  if (optional.length === 0) return all;
  const rows = data.participants.flatMap(covariatesOverTime);
  const valuesOf = (factors: Factor[]): Float64Array =>
    Float64Array.from(rows, (row) => rawValue(factors, atEntry(row)));
  const basis: Float64Array[] = [];
  const required = [{ factors: [] }, ...strata, ...fixed.filter((column) => !optional.includes(column))];
  for (const { factors } of required) extend(basis, valuesOf(factors));
  const determined = optional.filter(({ factors }) => !extend(basis, valuesOf(factors)));
  return all.filter((column) => !determined.includes(column));
}
