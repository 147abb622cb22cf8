import { formatNumber, formatPercent, listSome } from '../../base/format.js';
import { withIds } from '../../base/warning.js';
import { mean, sd } from '../../math/statistics.js';
import { valuesOf, varyingNames } from '../covariates.js';
import type { CovariateValue, Participant } from '../data.js';
import type { TrialState } from '../state.js';
import { doubtsAbout } from '../use-columns.js';
import { wordsOf } from '../wording.js';

type Row = Record<string, string | number | null>;

/** One line of the table of a trial: its numbers for a group, and how they show. */
export interface Measure {
  label: string;
  of: (participants: readonly Participant[]) => Row;
  show(row: Row): string;
}

const MOST_LEVELS = 12;

function counted(label: string, key: string, name: string, wanted: CovariateValue): Measure {
  return {
    label,
    of: (participants) => ({ [key]: participants.filter(({ covariates }) => covariates[name] === wanted).length }),
    show: (row) => `${formatNumber(+row[key]!)} (${formatPercent(+row[key]! / +row.participants!)})`,
  };
}

function averaged(name: string, label: string): Measure {
  const keys = [`mean(${name})`, `sd(${name})`];
  const text = (value: Row[string]): string => (value === null ? 'NA' : formatNumber(+value));
  return {
    label: `${label}, mean (SD)`,
    of(participants) {
      const values = participants
        .map(({ covariates }) => covariates[name])
        .filter((value) => typeof value === 'number');
      return { [keys[0]]: values.length > 0 ? mean(values) : null, [keys[1]]: values.length > 1 ? sd(values) : null };
    },
    show: (row) => `${text(row[keys[0]])} (${text(row[keys[1]])})`,
  };
}

/** The measures of every covariate but `except`, and notes on those that have none or are in doubt. */
export function covariateMeasures(state: TrialState, except?: string): { measures: Measure[]; notes: string[] } {
  const words = wordsOf(state);
  const faults: string[] = [];
  const leftOut = new Map<string, string[]>();
  const leaveOut = (why: string, name: string): [] => (leftOut.set(why, [...(leftOut.get(why) ?? []), name]), []);
  const measures = Object.entries(state.data.covariates).flatMap(([name, covariate]) => {
    if (name === except) return [];
    const own = state.caveats.filter(({ column }) => column === name);
    const { error, caseError } = doubtsAbout(state, name);
    if (error && !own.some(({ kind }) => kind === 'unreadable' || kind === 'notLevels'))
      return leaveOut('they change within a participant', name);
    if (error ?? caseError) faults.push(`Before a model can use it: ${error ?? caseError}`);
    if (error) return [];
    faults.push(...own.filter(({ kind }) => kind === 'reading').map(({ message }) => withIds(message)));
    if (covariate.kind === 'categorical' && covariate.levels.length > MOST_LEVELS)
      return leaveOut(`they have more than ${MOST_LEVELS} levels`, name);
    const values = valuesOf(state.data, name);
    if (values.every((value) => value === null)) return leaveOut('they are empty', name);
    const missing = values.includes(null)
      ? [counted(`${words.column(name)} missing`, `missing(${name})`, name, null)]
      : [];
    const levels =
      covariate.kind === 'categorical' ? covariate.levels : values.every((value) => !value || value === 1) && [1];
    if (!levels) return [averaged(name, words.column(name)), ...missing];
    return [
      ...levels.map((level) => counted(words.condition(name, level), `n(${name}=${level})`, name, level)),
      ...missing,
    ];
  });
  const unshown = [...leftOut].map(([why, names]) => `Not shown, as ${why}: ${listSome(names)}.`);
  const varying = varyingNames(state.data.covariates);
  const firstValues =
    varying.length > 0
      ? [
          `Shown at their first values, as they change over time: ${listSome(varying.map((name) => words.column(name)))}.`,
        ]
      : [];
  return { measures, notes: [...firstValues, ...unshown, ...faults.slice(0, 10)] };
}
