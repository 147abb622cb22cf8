import { listSome } from '../base/format.js';
import { checkOptions, didYouMean } from '../base/checks.js';
import { InputError } from '../base/input-error.js';
import { distinct, warning, withIds, type Warning } from '../base/warning.js';
import { yesNo } from './cells/words.js';
import { stagesOf, valuesOf, verdictsByPerson, withColumn, withParticipants } from './covariates.js';
import type { CovariateValue } from './data.js';
import { evaluate, type Evaluation } from './functions/evaluate.js';
import { codeFor, withoutColumn } from './labels.js';
import { matchName, participantsHave, quote, sortLabels, whom } from './names.js';
import type { Caveat, TrialState } from './state.js';
import { covariateName } from './use-columns.js';

/**
 * One participant, as `derive` and `filter` see them: every covariate by name, and `id`, `cluster`, `followUp`, `died`
 * and `events` (their number). Yes/no is 1 or 0, and a missing value is null.
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- The columns' types are known only when a file is read.
export type Person = Readonly<Record<string, any>>;

/** Says for whom a column's missing value made the answer missing, and how to decide those cases oneself. */
function untestedWarning(kind: string, needs: string, name: string, ids: string[], outcome: string): Warning {
  const value = /^[\p{L}_$][\p{L}\d_$]*$/u.test(name) ? `p.${name}` : `p[${JSON.stringify(name)}]`;
  return warning(
    kind,
    `${participantsHave(ids.length)} a missing value of ${quote(name)} that ${needs} needs`,
    whom(ids),
    `. ${outcome} To decide for them yourself, start the function with \`${value} === null ? … : …\`, ` +
      `or fill in a value with \`${value} ?? …\`.`,
  );
}

/** A function's value in each stage of each participant. */
function evaluateStages(state: TrialState, what: string, compute: (person: Person) => unknown): Evaluation {
  const data = { ...state.data, participants: state.data.participants.flatMap(stagesOf) };
  const made = evaluate({ ...state, data }, what, compute);
  const untested = new Map([...made.untested].map(([column, ids]) => [column, [...new Set(ids)]]));
  return { ...made, untested };
}

function covariateValues(name: string, results: unknown[]): CovariateValue[] {
  const values = results.map((value): CovariateValue => {
    if (value === null || value === undefined || Number.isNaN(value)) return null;
    if (typeof value === 'string') return value;
    if (typeof value === 'boolean' || Number.isFinite(value)) return Number(value) + 0;
    throw new InputError(
      `Deriving ${quote(name)} gave ${quote(value)}. Return a finite number, true or false, text or null.`,
    );
  });
  if (values.every((value) => value === null))
    throw new InputError(`Deriving ${quote(name)} gave no value for anyone. Check that the function returns one.`);
  if (new Set(values.filter((value) => value !== null).map((value) => typeof value)).size > 1)
    throw new InputError(`Deriving ${quote(name)} gave both numbers and text. Return one kind for everyone.`);
  return values;
}

/** Each new column can use those before it. */
export function derive(state: TrialState, columns: Record<string, (person: Person) => unknown>): TrialState {
  if (typeof columns !== 'object' || columns === null)
    throw new InputError('`derive` takes named functions, such as { older: (p) => p.age >= 80 }.');
  return Object.entries(columns).reduce((before, [key, compute]) => {
    const made = evaluateStages(before, `The new column ${quote(key)}`, compute);
    const values = covariateValues(key, made.values);
    const warnings = [...before.warnings, ...made.warnings];
    for (const [column, ids] of made.untested)
      warnings.push(
        untestedWarning('missingInDerive', `the new column ${quote(key)}`, column, ids, 'It is missing for them.'),
      );
    const name = matchName(key, Object.keys(before.data.covariates)) ?? key;
    const caveats = before.caveats.filter(({ column }) => column !== name);
    const labels = before.labels && { labels: withoutColumn(before.labels, name) };
    return { ...before, ...labels, data: withColumn(before.data, name, values), warnings: distinct(warnings), caveats };
  }, state);
}

export function filter(state: TrialState, keep: (person: Person) => unknown): TrialState {
  const { values, untested, warnings: doubts } = evaluateStages(state, 'The condition of `filter`', keep);
  const verdicts = verdictsByPerson(state.data, values);
  const warnings = [...state.warnings, ...doubts];
  const gaps = [...untested].map(([column, ids]) =>
    untestedWarning('missingInFilter', 'the filter', column, ids, 'They are left out.'),
  );
  const kept = state.data.participants.filter((_, i) => verdicts[i]);
  if (kept.length === 0)
    throw new InputError(
      [
        'The filter keeps nobody. Check its condition; yes/no values are 1 and 0.',
        ...[...doubts, ...gaps].map(withIds),
      ].join(' '),
    );
  warnings.push(...gaps);
  const explained = new Set([...untested.values()].flat());
  const unknown = state.data.participants
    .filter(({ id }, i) => verdicts[i] === null && !explained.has(id))
    .map(({ id }) => id);
  if (unknown.length > 0)
    warnings.push(
      warning(
        'missingInFilter',
        `${participantsHave(unknown.length)} a missing value that the filter needs`,
        whom(unknown),
        '. They are left out.',
      ),
    );
  const ids = new Set(kept.map(({ id }) => id));
  const caveats = state.caveats.flatMap((caveat): Caveat[] => {
    const left = caveat.ids?.filter((id) => ids.has(id));
    if (left?.length === caveat.ids?.length) return [caveat];
    return left!.length === 0 ? [] : [{ ...caveat, ids: left, place: undefined }];
  });
  const filteredOut = (state.filteredOut ?? 0) + state.data.participants.length - kept.length;
  return { ...state, data: withParticipants(state.data, kept), warnings: distinct(warnings), caveats, filteredOut };
}

export function categorical(
  state: TrialState,
  column: string,
  options: { reference?: string | number | boolean },
): TrialState {
  checkOptions('categorical()', options, ['reference']);
  const name = covariateName(state.data, column);
  const reference = codeFor(state.labels, name, options.reference);
  const before = state.data.covariates[name];
  const values = valuesOf(state.data, name).map((value) => (value === null ? null : String(value)));
  let levels =
    before.kind === 'categorical' ? before.levels : sortLabels(new Set(values.filter((value) => value !== null)));
  if (reference !== undefined) {
    const first = matchName(String(reference), levels) ?? matchName(String(yesNo(reference)), levels);
    if (first === undefined)
      throw new InputError(
        `Column ${quote(name)} has no level ${quote(reference)}.${didYouMean(String(reference), levels)} ` +
          `Its levels are ${listSome(levels)}.`,
      );
    levels = [first, ...levels.filter((level) => level !== first)];
  }
  const caveats = state.caveats.filter(
    (caveat) => caveat.column !== name || !['notLevels', 'labelled'].includes(caveat.kind),
  );
  return { ...state, data: withColumn(state.data, name, values, { kind: 'categorical', levels }), caveats };
}
