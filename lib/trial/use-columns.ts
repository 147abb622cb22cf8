import { listSome, plural } from '../base/format.js';
import { InputError } from '../base/input-error.js';
import { warning, withIds, type Warning, type WarningPart } from '../base/warning.js';
import { pathOf, valuesOf, withColumn, withParticipants } from './covariates.js';
import type { TrialData } from './data.js';
import { fillIn } from './fill-missing.js';
import { lookalikes } from './layouts/people.js';
import { columnHint, matchName, participantsHave, quote, whom } from './names.js';
import type { Caveat, TrialState } from './state.js';

/** The covariate's name as the data spell it. */
export function covariateName(data: TrialData, wanted: string): string {
  if (typeof wanted !== 'string') throw new InputError(`Name a column as text, such as 'treat', not ${quote(wanted)}.`);
  const names = Object.keys(data.covariates);
  const name = matchName(wanted, names);
  if (name === undefined)
    throw new InputError(`The trial has no covariate ${quote(wanted)}.${columnHint(wanted, names)}`);
  return name;
}

function sentence({ column, kind, message, ids, place }: Caveat): Warning {
  if (!ids) return message;
  const who = [plural(ids.length, 'participant'), whom(ids, place)];
  if (kind === 'patchy')
    return warning(kind, message, ' is missing on some rows of ', ...who, '. The value on their other rows is used.');
  if (kind === 'carried')
    return warning(
      kind,
      message,
      ' is missing on some rows of ',
      ...who,
      '. The last value before them is carried on.',
    );
  if (kind === 'disagreeing')
    return warning(
      kind,
      message,
      ' differs between the rows of ',
      ...who,
      ". Correct it, or set `varying: 'first'` to use the value that comes first in the file.",
    );
  const wayOut =
    `Correct it, set \`varying: ['${column}']\` to let it change over time, ` +
    "or set `varying: 'first'` to use the first value.";
  return warning(
    kind,
    message,
    ' changes within ',
    ...who,
    `. ${kind === 'varying' ? wayOut : 'The first value is used.'}`,
  );
}

/** What stands in the way of using a column, what its user should know, and whether its levels differ only in case. */
export function doubtsAbout(
  { data, caveats }: TrialState,
  name: string,
): { error?: string; caseError?: string; warnings: Warning[] } {
  const own = caveats.filter(({ column }) => column === name);
  const said = (...kinds: Caveat['kind'][]): Warning[] => own.filter(({ kind }) => kinds.includes(kind)).map(sentence);
  const covariate = data.covariates[name];
  const pairs = covariate.kind === 'categorical' ? lookalikes(covariate.levels) : [];
  const caseError =
    pairs.length === 0
      ? undefined
      : `Column ${quote(name)} has levels that differ only in letter case or leading zeros: ${listSome(pairs)}. ` +
        `Spell each level one way, in the data or with \`trial.derive\`.`;
  return {
    error: said('unreadable', 'notLevels', 'varying', 'disagreeing').map(withIds)[0],
    caseError,
    warnings: said('reading', 'firstTaken', 'patchy', 'carried', 'labelled'),
  };
}

/** Throws if a column cannot be used, and otherwise gives what its user should know. */
export function checkUsable(state: TrialState, name: string): Warning[] {
  const { error, caseError, warnings } = doubtsAbout(state, name);
  if (error ?? caseError) throw new InputError(error ?? caseError);
  return warnings;
}

const FILLED_IN =
  'They are kept: a number is filled in with its mean, and being missing has a slope of its own unless other terms ' +
  'already give it one. This suits baseline covariates of a randomised trial, and can bias an observational study.';

/** The data for a model that uses these columns, each of them under the name given, in whatever letter case. */
export function forModel(state: TrialState, columns: readonly string[]): { data: TrialData; warnings: Warning[] } {
  let { data } = state;
  const warnings: Warning[] = [];
  const names = [...new Set(columns.map((column) => covariateName(data, column)))];
  const lacking = new Set<string>();
  const gaps: WarningPart[] = [];
  for (const name of names) {
    warnings.push(...checkUsable(state, name));
    const ids = data.participants.filter((one) => pathOf(one, name).includes(null)).map(({ id }) => id);
    if (ids.length === data.participants.length)
      throw new InputError(`Column ${quote(name)} is missing for everyone. Leave it out of the model.`);
    if (ids.length > 0) gaps.push(`${participantsHave(ids.length)} a missing value of ${quote(name)}`, whom(ids), '. ');
    for (const id of ids) lacking.add(id);
  }
  if (lacking.size > 0 && state.fillMissing) {
    warnings.push(warning('filledIn', ...gaps, FILLED_IN));
    data = names.reduce(fillIn, data);
  } else if (lacking.size > 0) {
    const missing = (outcome: string): Warning => warning('missingCovariate', ...gaps, outcome);
    if (!state.dropMissing)
      throw new InputError(
        withIds(
          missing(
            "Fill in the values, or read the trial with `missing: 'drop'` to leave those participants out. " +
              "For a baseline covariate of a randomised trial, `missing: 'indicator'` keeps them.",
          ),
        ),
      );
    const complete = data.participants.filter(({ id }) => !lacking.has(id));
    if (complete.length === 0) throw new InputError(withIds(missing('That leaves nobody: use fewer covariates.')));
    warnings.push(missing(`They are left out, which leaves ${plural(complete.length, 'participant')}.`));
    data = withParticipants(data, complete);
  }
  for (const column of new Set(columns)) {
    const name = covariateName(state.data, column);
    if (name !== column) data = withColumn(data, column, valuesOf(data, name), data.covariates[name]);
  }
  return { data, warnings };
}
