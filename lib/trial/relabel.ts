import { checkOptions, didYouMean, quoted } from '../base/checks.js';
import { listSome } from '../base/format.js';
import { InputError } from '../base/input-error.js';
import { yesNo } from './cells/words.js';
import { pathOf } from './covariates.js';
import { codeFor, valueLabelsOf, type ValueLabels } from './labels.js';
import { matchName, quote, sortLabels } from './names.js';
import type { TrialState } from './state.js';
import { covariateName } from './use-columns.js';

/** The words of a trial's tables, sentences and figures. */
export interface LabelOptions {
  /** What one event is called, as in the middle of a sentence: `'fall injury'`. */
  event?: string;
  /** Its plural, where the usual rules of English would not give it. */
  events?: string;
  /** Words for columns: `{ treat: 'Arm' }`. */
  columns?: Record<string, string>;
  /** Words for the values of columns: `{ treat: { 0: 'Usual care', 1: 'Programme' } }`. */
  levels?: Record<string, Record<string | number, string>>;
}

const LONGEST = 200;

function checkLabel(what: string, label: unknown): string {
  if (typeof label !== 'string' || label.trim() === '')
    throw new InputError(`The label of ${what} must be some text, not ${quoted(label)}.`);
  if (label.length > LONGEST)
    throw new InputError(`The label of ${what} has ${label.length} characters. Shorten it to ${LONGEST} or fewer.`);
  return label.normalize().replace(/\s+/g, ' ').trim();
}

function entriesOf(what: string, given: unknown, example: string): [string, unknown][] {
  if (typeof given === 'object' && given !== null && !Array.isArray(given) && !(given instanceof Map))
    return Object.entries(given);
  throw new InputError(`${what} must be an object such as ${example}, not ${quoted(given)}.`);
}

/** The values that a column takes, as text. */
export function levelsIn({ data }: TrialState, name: string): string[] {
  const covariate = data.covariates[name];
  if (covariate.kind === 'categorical') return [...covariate.levels];
  const values = data.participants.flatMap((one) => (covariate.varying ? pathOf(one, name) : one.covariates[name]));
  return sortLabels(new Set(values.filter((value) => value !== null).map(String)));
}

function valueLabels(state: TrialState, name: string, given: unknown): ValueLabels {
  const levels = levelsIn(state, name);
  const entries = entriesOf(`The \`levels\` of ${quote(name)}`, given, "{ 0: 'Usual care', 1: 'Programme' }");
  const added = entries.map(([key, label]) => {
    const code = String(codeFor(state.labels, name, key));
    const level = matchName(key, levels) ?? matchName(code, levels) ?? matchName(String(yesNo(key)), levels);
    if (level !== undefined) return [level, checkLabel(`${name} = ${level}`, label)];
    throw new InputError(
      `Column ${quote(name)} has no value ${quote(key)} to label.${didYouMean(
        key,
        levels.filter((one) => Number.isNaN(+one)),
      )} ` + `Its values are ${listSome(levels)}.`,
    );
  });
  return { ...valueLabelsOf(state.labels, name), ...Object.fromEntries(added) };
}

/** The labels are added to those that the trial has. */
export function relabel(state: TrialState, options: LabelOptions): TrialState {
  checkOptions('labels()', options, ['event', 'events', 'columns', 'levels']);
  const { data, labels: before } = state;
  const columns = entriesOf('`columns`', options.columns ?? {}, "{ treat: 'Arm' }").map(([name, label]) => [
    covariateName(data, name),
    checkLabel(quote(name), label),
  ]);
  const levels = entriesOf('`levels`', options.levels ?? {}, "{ treat: { 0: 'Usual care' } }").map(([key, given]) => {
    const name = covariateName(data, key);
    return [name, valueLabels(state, name, given)];
  });
  if (options.events !== undefined && (options.event ?? before?.event) === undefined)
    throw new InputError('The label of several events needs that of one. Give the label of the event too.');
  const labels = {
    ...before,
    ...(options.event !== undefined && { event: checkLabel('the event', options.event), events: undefined }),
    ...(options.events !== undefined && { events: checkLabel('several events', options.events) }),
    columns: { ...before?.columns, ...Object.fromEntries(columns) },
    levels: { ...before?.levels, ...Object.fromEntries(levels) },
  };
  return { ...state, labels };
}
