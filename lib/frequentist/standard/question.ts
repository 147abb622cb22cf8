// What the standard analyses are asked, checked and joined to the trial.
import { checkPositive, quoted } from '../../base/checks.js';
import { InputError } from '../../base/input-error.js';
import { distinct, type Warning } from '../../base/warning.js';
import type { RawColumn } from '../../model/terms/columns.js';
import { compileTerms } from '../../model/terms/compile.js';
import { covariatesOf, expandTerms, type Terms } from '../../model/terms/expand.js';
import { mistake } from '../../model/terms/mistake.js';
import { valuesOf, withParticipants } from '../../trial/covariates.js';
import type { TrialData } from '../../trial/data.js';
import { checkNotFilledIn } from '../../trial/fill-missing.js';
import { headlineTime } from '../../trial/headline-time.js';
import type { TrialState } from '../../trial/state.js';
import { covariateName, forModel } from '../../trial/use-columns.js';
import { wordsOf, type Words } from '../../trial/wording.js';
import { armValues, type ArmValue } from './arms.js';
import { byArm, type Setting } from './methods.js';
import { membersOf, type Member } from './people.js';

/** Which arms to compare, adjusted for what, and when. */
export interface StandardQuestion {
  /** The column that holds each participant's arm. */
  treatment: string;
  /** Its value in the control arm: the lowest, or the reference level, unless set. */
  control?: string | number | boolean;
  /** Its value in the treated arm. It must be named if there are more than two arms. */
  treated?: string | number | boolean;
  /** Terms to adjust for, written as for a model: `['age', 'log(bmi)']`. */
  adjust?: string | readonly string[];
  /** When to compare the mean events. Unless set, the latest round time that the data of both arms support. */
  time?: number;
}

export interface Comparison extends Setting {
  /** The treatment, as the data spell it. */
  column: string;
  /** Control, then treated. */
  arms: ArmValue[];
  members: Member[];
  /** How many participants are in other arms. */
  others: number;
  /** The terms as they were typed, and the columns that they make. */
  adjust: string[];
  columns: RawColumn[];
  words: Words;
  warnings: Warning[];
}

function termsOf(adjust: string[], column: string, data: TrialData): Terms {
  const stray = adjust.findIndex((term) => typeof term !== 'string' || term.trim() === '');
  if (stray >= 0)
    throw new InputError(`\`adjust\` takes terms such as ['age', 'log(bmi)'], not ${quoted(adjust[stray])}.`);
  const terms = expandTerms('recurrent', adjust, data.covariates);
  const [special] = terms.special;
  if (special) {
    const wayOut = special.name === 'strata' ? 'Use factor() for its column.' : 'Leave the term out.';
    throw mistake(special.place, `The standard analyses cannot take ${special.name}(). ${wayOut}`);
  }
  if (covariatesOf(terms).some((name) => covariateName(data, name) === column)) {
    throw new InputError(
      `'${column}' is the treatment, which every analysis has, with one ratio. Leave it and its interactions out of \`adjust\`.`,
    );
  }
  return terms;
}

export function comparisonOf(state: TrialState, question: StandardQuestion): Comparison {
  if (question.treatment === undefined)
    throw new InputError("standardAnalyses() needs the column of the arms, as in { treatment: 'treat' }.");
  const column = covariateName(state.data, question.treatment);
  const adjust = [question.adjust ?? []].flat();
  const terms = termsOf(adjust, column, state.data);
  checkNotFilledIn(state, column);
  const assigned = forModel(state, [column]);
  const arms = armValues(assigned.data, state.labels, column, question);
  const inArms = assigned.data.participants.filter(({ covariates }) => arms.includes(covariates[column]!));

  const covariates = covariatesOf(terms);
  const { data, warnings } = forModel({ ...state, data: withParticipants(assigned.data, inArms) }, covariates);
  const constant = covariates.find((name) => new Set(valuesOf(data, name)).size === 1);
  if (constant)
    throw new InputError(`'${constant}' is the same for everyone in these arms. Leave it out of \`adjust\`.`);
  const { columns } = compileTerms('recurrent', terms, data);
  const members = membersOf(data.participants, columns, (one) => one.covariates[column] === arms[1]);
  const empty = byArm(members).findIndex((arm) => arm.length === 0);
  if (empty >= 0)
    throw new InputError(`Everyone with ${column} = ${arms[empty]} lacks a covariate. Leave it out of \`adjust\`.`);
  return {
    ...{ column, arms, members, adjust, columns },
    others: assigned.data.participants.length - inArms.length,
    time:
      question.time === undefined ? headlineTime(byArm(members), data.unit) : checkPositive('The time', question.time),
    unit: data.unit,
    words: wordsOf(state),
    varying: covariates.filter((name) => data.covariates[name].varying),
    warnings: distinct([...assigned.warnings, ...warnings]),
  };
}
