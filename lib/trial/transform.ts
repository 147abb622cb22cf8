import { listSome } from '../base/format.js';
import { checkOptions, didYouMean } from '../base/checks.js';
import { InputError } from '../base/input-error.js';
import { distinct, warning, type Warning } from '../base/warning.js';
import { yesNo } from './cells/words.js';
import { valuesOf, withColumn, withParticipants } from './covariates.js';
import type { CovariateValue, Participant } from './data.js';
import { codeFor, withoutColumn } from './labels.js';
import { matchName, participantsHave, quote, sortLabels, whom } from './names.js';
import type { Caveat, TrialState } from './state.js';
import { covariateName, doubtsAbout } from './use-columns.js';

/**
 * One participant, as `derive` and `filter` see them: every covariate by name, and `id`, `cluster`, `followUp`, `died`
 * and `events` (their number). Yes/no is 1 or 0, and a missing value is null.
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- The columns' types are known only when a file is read.
export type Person = Readonly<Record<string, any>>;

/** Refuses `p.smoker === 'Yes'` of a column that was read as 1 and 0, which would be false for everyone. */
function checkComparisons(source: string, key: string): void {
  const comparisons = source.matchAll(
    /(?:\.([\w$]+)|\[['"]([^'"]+)['"]\])\s*(?:[=!]==\s*(true|false|['"][^'"]*['"])|[=!]=\s*(['"]\p{L}+['"]))/gu,
  );
  for (const [, plain, bracketed, strict, loose] of comparisons) {
    if ((plain ?? bracketed) === key)
      throw new InputError(
        `Column ${quote(key)} holds numbers, with 1 for yes and 0 for no, so it never equals ${strict ?? loose}. ` +
          'Compare it with a number.',
      );
  }
}

/**
 * A function's value for each participant. JavaScript takes `null >= 80` for false, so, as in R, the value is
 * missing wherever the function read a missing one, unless it deals with `null` or uses `??` itself.
 */
function evaluate(
  state: TrialState,
  what: string,
  compute: (person: Person) => unknown,
  warnings: Warning[],
): unknown[] {
  if (typeof compute !== 'function') throw new InputError(`${what} must be a function, such as (p) => p.age >= 80.`);
  const handlesMissing = /\bnull\b|\?\?|\btypeof\b|\bNumber\.isFinite\b/.test(String(compute));
  const names = Object.keys(state.data.covariates);
  const checked = new Map<string, string>();
  let readMissing: boolean;

  function read(one: Participant, key: string): unknown {
    if (!checked.has(key)) {
      const facts = {
        id: one.id,
        cluster: one.cluster,
        followUp: one.followUp,
        died: one.died,
        events: one.eventTimes.length,
      };
      if (!matchName(key, names) && Object.hasOwn(facts, key)) return facts[key as keyof typeof facts];
      checked.set(key, covariateName(state.data, key));
      if (state.data.covariates[checked.get(key)!].kind === 'number') checkComparisons(String(compute), key);
      const doubts = doubtsAbout(state, checked.get(key)!);
      // Folding the case is how levels that differ only in case are mended.
      const error = doubts.error ?? (/to(Lower|Upper)Case/.test(String(compute)) ? undefined : doubts.caseError);
      if (error) throw new InputError(error);
      warnings.push(...doubts.warnings);
    }
    const value = one.covariates[checked.get(key)!];
    readMissing ||= value === null && !handlesMissing;
    return value;
  }

  return state.data.participants.map((one) => {
    readMissing = false;
    const person = new Proxy(
      { ...one.covariates },
      { get: (_, key) => (typeof key === 'string' ? read(one, key) : undefined) },
    );
    try {
      const value = compute(person);
      return readMissing ? null : value;
    } catch (error) {
      if (readMissing && (error as Error).name === 'TypeError') return null;
      throw error;
    }
  });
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
    const warnings = [...before.warnings];
    const values = covariateValues(key, evaluate(before, `The new column ${quote(key)}`, compute, warnings));
    const name = matchName(key, Object.keys(before.data.covariates)) ?? key;
    const caveats = before.caveats.filter(({ column }) => column !== name);
    const labels = before.labels && { labels: withoutColumn(before.labels, name) };
    return { ...before, ...labels, data: withColumn(before.data, name, values), warnings: distinct(warnings), caveats };
  }, state);
}

export function filter(state: TrialState, keep: (person: Person) => unknown): TrialState {
  const warnings = [...state.warnings];
  const verdicts = evaluate(state, 'The condition of `filter`', keep, warnings);
  const kept = state.data.participants.filter((_, i) => verdicts[i]);
  if (kept.length === 0)
    throw new InputError('The filter keeps nobody. Check its condition; yes/no values are 1 and 0.');
  const unknown = state.data.participants.filter((_, i) => verdicts[i] === null).map(({ id }) => id);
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
  return { ...state, data: withParticipants(state.data, kept), warnings: distinct(warnings), caveats };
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
