// Comparisons that come out the same for everyone, because a column never holds what it is compared with.
import { didYouMean, quoted } from '../../base/checks.js';
import { listSome } from '../../base/format.js';
import { InputError } from '../../base/input-error.js';
import { warning, type Warning, type WarningPart } from '../../base/warning.js';
import type { TrialData } from '../data.js';
import { matchName, quote } from '../names.js';
import type { Equality } from './trace.js';

/** A column's levels can be names or notes, so they count as identifying. */
const theLevels = (levels: readonly string[], hint = ''): WarningPart => ({
  identifying: `${hint} Its levels are ${listSome(levels.map(quoted))}.`,
  otherwise: ' Check how its levels are spelt.',
});

function checkEquality(data: TrialData, what: string, { key, to, how }: Equality): Warning[] {
  if (to === null || to === undefined || to === '') return [];
  const name = matchName(key, Object.keys(data.covariates));
  const covariate = name === undefined ? undefined : data.covariates[name];
  const never = (...parts: WarningPart[]): Warning[] => [
    warning(
      'noSuchLevel',
      `${what} compares ${quote(name ?? key)} with `,
      { identifying: quoted(to), otherwise: 'a value' },
      ', which it never equals.',
      ...parts,
    ),
  ];

  if (covariate?.kind === 'number') {
    if (typeof to === 'number' || (how === 'loose' && !Number.isNaN(Number(to)))) return [];
    if (how === 'listed') return never(' It holds numbers, with 1 for yes and 0 for no.');
    throw new InputError(
      `Column ${quote(key)} holds numbers, with 1 for yes and 0 for no, so it never equals ${quoted(to)}. ` +
        'Compare it with a number.',
    );
  }
  if (!covariate && key === 'died')
    return typeof to === 'boolean' || how === 'loose' ? [] : never(' It is true or false.');
  if (!covariate && key !== 'cluster') return [];
  const levels = covariate?.levels ?? [...new Set(data.participants.flatMap(({ cluster }) => cluster ?? []))];
  if (levels.some((level) => (how === 'loose' ? level == to : level === to))) return [];
  return never(theLevels(levels, didYouMean(String(to), levels)));
}

/** Refuses `p.smoker === 'Yes'` of a column that was read as 1 and 0, and warns of a level that does not exist. */
export const checkEqualities = (data: TrialData, what: string, equalities: Equality[]): Warning[] =>
  equalities.flatMap((equality) => checkEquality(data, what, equality));

/** The sign of a misspelt level in code that cannot be seen: it reads a column of levels, and answers all alike. */
export function checkAlike(data: TrialData, what: string, read: Iterable<string>, answers: unknown[]): Warning[] {
  return [...read].flatMap((name) => {
    const covariate = data.covariates[name];
    if (covariate.kind === 'number' || covariate.levels.length < 2) return [];
    const given = new Set(
      answers.filter((answer, i) => answer !== null && data.participants[i].covariates[name] !== null),
    );
    if (given.size !== 1) return [];
    const text = `${what} reads ${quote(name)} but gives one answer for all its levels, as a misspelt level would.`;
    return [warning('noSuchLevel', text, theLevels(covariate.levels))];
  });
}
