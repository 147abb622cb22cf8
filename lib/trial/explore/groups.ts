import { plural } from '../../base/format.js';
import { InputError } from '../../base/input-error.js';
import type { Warning } from '../../base/warning.js';
import type { Participant, TimeUnit, TrialData } from '../data.js';
import { matchName, quote, sortLabels } from '../names.js';
import type { TrialState } from '../state.js';
import { checkUsable, covariateName } from '../use-columns.js';
import { wordsOf } from '../wording.js';

/** How to split a description of the data. */
export interface ByOption {
  /** The column to split the participants by, such as the treatment, or `cluster`. */
  by?: string;
}

export interface Group {
  /** The value of `by` as text; "all" without `by`, and "(missing)" for those who lack it. */
  group: string;
  /** As a legend shows it. */
  label: string;
  participants: readonly Participant[];
}

const MOST_VALUES = 30;

export const everyone = ({ data }: TrialState): Group => ({
  group: 'all',
  label: 'All',
  participants: data.participants,
});

/** The groups in the order of the column's levels, the column, and what to know about it. */
export function groupsOf(
  state: TrialState,
  by: string | undefined,
): { groups: Group[]; name?: string; warnings: Warning[] } {
  if (by === undefined) return { groups: [everyone(state)], warnings: [] };
  const { data, clusterColumn = 'cluster' } = state;
  const byCluster =
    typeof by === 'string' &&
    data.participants[0].cluster !== null &&
    !matchName(by, Object.keys(data.covariates)) &&
    matchName(by, ['cluster', clusterColumn].slice(+(clusterColumn.toLowerCase() === 'cluster')));
  const name = byCluster || covariateName(data, by);
  const warnings = byCluster ? [] : checkUsable(state, name);
  if (!byCluster && data.covariates[name].varying)
    throw new InputError(
      `Column ${quote(name)} changes over time, so it does not split the participants into groups. ` +
        "Split by a fixed column, or read the trial with `varying: 'first'` to split by the first value.",
    );
  const members = new Map<string | null, Participant[]>();
  for (const one of data.participants) {
    const value = byCluster ? one.cluster : one.covariates[name];
    const key = value === null ? null : String(value);
    if (!members.get(key)?.push(one)) members.set(key, [one]);
  }
  const covariate = byCluster ? undefined : data.covariates[name];
  if (covariate?.kind === 'number' && members.size > MOST_VALUES)
    throw new InputError(
      `Column ${quote(name)} has ${plural(members.size, 'value')}, too many to split by. ` +
        'Make groups of them with `trial.derive`, such as { older: (p) => p.age >= 80 }.',
    );
  const keys =
    covariate?.kind === 'categorical'
      ? covariate.levels
      : sortLabels([...members.keys()].filter((key) => key !== null));
  const words = wordsOf(state);
  const groups = [...keys, null].flatMap((key) => {
    const participants = members.get(key);
    const group = key ?? '(missing)';
    const isBareText = key !== null && !/^-?[\d.]+$/.test(key) && words.level(name, key) === key;
    return participants ? { group, label: isBareText ? group : words.group(name, group), participants } : [];
  });
  return { groups, name, warnings };
}

/** What a title gains from a split: ", by Arm". */
export const byInWords = (state: TrialState, name: string | undefined): string =>
  name === undefined ? '' : `, by ${wordsOf(state).column(name)}`;

/** With late entry, the participants' times do not count from their entry. */
export function timeAxisTitle(unit: TimeUnit | null, participants: readonly Pick<Participant, 'entry'>[] = []): string {
  const scale = participants[0]?.entry === undefined ? 'Time since entry' : 'Time';
  return unit ? `${scale} (${unit})` : scale;
}

/** What to know about the times of events that were only counted. */
export const spreadNote = ({ participants }: TrialData): string =>
  participants[0].counts ? ' Times of events are unknown: each count is spread evenly over its interval.' : '';
