import type { Figure } from '../../display/figure.js';
import { formatNumber, formatPercent, plural } from '../../base/format.js';
import { Result, type ResultParts } from '../../display/result.js';
import type { Block } from '../../display/show.js';
import { checkOptions } from '../../base/checks.js';
import { sum } from '../../math/statistics.js';
import { accountInWords } from '../account.js';
import { DAYS_IN } from '../cells/times.js';
import type { TimeUnit } from '../data.js';
import { timeFollowed } from '../history.js';
import type { TrialState } from '../state.js';
import { wordsOf, type Words } from '../wording.js';
import { countsFigure } from './counts-figure.js';
import { covariateMeasures, type Measure } from './covariate-measures.js';
import { byInWords, everyone, groupsOf, type ByOption, type Group } from './groups.js';

/** The counts of one group. A covariate adds `mean(age)` and `sd(age)`, `n(sex=F)`, and `missing(age)` if it applies. */
export interface DescriptionRow {
  /** The value of `by`, or "all". */
  group: string;
  /** How many people. */
  participants: number;
  /** How many clusters they are in; 0 without clusters. */
  clusters: number;
  /** How many recurrent events they had. */
  events: number;
  /** How many of them had none. */
  withoutEvents: number;
  /** How many died. */
  deaths: number;
  /** Their total follow-up. */
  followUp: number;
  /** Their total time at risk of an event. */
  atRisk: number;
  /** Events per 100 person-years at risk; without a `unit`, per unit of time. */
  eventRate: number;
  /** Deaths per 100 person-years of follow-up; without a `unit`, per unit of time. */
  deathRate: number;
  [measure: string]: string | number | null;
}

/** A trial's counts, rates and covariates: the totals as fields, and a row for each group. */
export class Description extends Result<DescriptionRow> {
  /** How many people have some follow-up. */
  readonly participants: number;
  /** How many clusters there are; 0 without a cluster column. */
  readonly clusters: number;
  /** How many recurrent events there were. */
  readonly events: number;
  /** How many people died. */
  readonly deaths: number;
  /** Total follow-up, in the trial's unit of time. */
  readonly followUp: number;
  /** Total time at risk of an event, which leaves out the gaps between intervals. */
  readonly atRisk: number;
  readonly #shown: Block;

  /** @internal */
  constructor(parts: ResultParts<DescriptionRow>, total: DescriptionRow, shown: Block) {
    super(parts);
    this.participants = total.participants;
    this.clusters = total.clusters;
    this.events = total.events;
    this.deaths = total.deaths;
    this.followUp = total.followUp;
    this.atRisk = total.atRisk;
    this.#shown = shown;
  }

  /** How many people had no event, one, two and so on. */
  override plot(): Figure {
    // What was noted in reading the file names participants, and has no place under a figure.
    return super.plot().setDoubts([]);
  }

  /** @internal */
  override blocks(): Block[] {
    return super.blocks().map((block) => (typeof block === 'object' && 'rows' in block ? this.#shown : block));
  }
}

function countsOf({ group, participants }: Group, unit: TimeUnit | null): DescriptionRow {
  const events = sum(participants.map(({ eventTimes }) => eventTimes.length));
  const deaths = sum(participants.map(({ died }) => +died));
  const followUp = sum(participants.map(timeFollowed));
  const atRisk = sum(participants.map((one) => one.atRisk.reduce((time, [start, stop]) => time + (stop - start), 0)));
  const per = unit ? (100 * DAYS_IN.years) / DAYS_IN[unit] : 1;
  return {
    group,
    participants: participants.length,
    clusters: new Set(participants.map(({ cluster }) => cluster).filter((cluster) => cluster !== null)).size,
    events,
    withoutEvents: participants.filter(({ eventTimes }) => eventTimes.length === 0).length,
    deaths,
    followUp,
    atRisk,
    eventRate: (per * events) / atRisk,
    deathRate: (per * deaths) / followUp,
  };
}

const perWhat = (unit: TimeUnit | null): string => (unit ? 'per 100 person-years' : 'per unit of time');

function countMeasures(total: DescriptionRow, unit: TimeUnit | null, words: Words): Pick<Measure, 'label' | 'show'>[] {
  const count = (label: string, key: string) => ({
    label,
    show: (row: DescriptionRow) => formatNumber(row[key] as number),
  });
  const share = (label: string, key: 'deaths' | 'withoutEvents') => ({
    label,
    show: (row: DescriptionRow) => `${formatNumber(row[key])} (${formatPercent(row[key] / row.participants)})`,
  });
  const inUnit = unit ? ` (${unit})` : '';
  return [
    count('Participants', 'participants'),
    ...(total.clusters > 0 ? [count('Clusters', 'clusters')] : []),
    count(words.Events, 'events'),
    share(`People with no ${words.event}`, 'withoutEvents'),
    share('Deaths', 'deaths'),
    count(`Follow-up${inUnit}`, 'followUp'),
    ...(total.atRisk < total.followUp ? [count(`Time at risk${inUnit}`, 'atRisk')] : []),
    count(`${words.Events} ${perWhat(unit)}`, 'eventRate'),
    count(`Deaths ${perWhat(unit)}`, 'deathRate'),
  ];
}

/** How many people had how many events and deaths, in how long. */
export function countsInWords(total: DescriptionRow, unit: TimeUnit | null, words: Words): string {
  const where = total.clusters > 0 ? ` in ${plural(total.clusters, 'cluster')}` : '';
  return (
    `${plural(total.participants, 'participant')}${where} had ${words.counted(total.events)} and ` +
    `${plural(total.deaths, 'death')} in ${formatNumber(total.followUp)} ${unit ? `person-${unit}` : 'units'} of ` +
    `follow-up; ${formatPercent(total.withoutEvents / total.participants)} had no ${words.event}.`
  );
}

const CRUDE = 'The rates are crude: they allow for neither clusters nor covariates.';

/** More groups than this do not fit side by side. */
const MOST_COLUMNS = 8;

export function describe(state: TrialState, options: ByOption = {}): Description {
  checkOptions('describe()', options, ['by']);
  const { unit } = state.data;
  const words = wordsOf(state);
  const { groups, name, warnings } = groupsOf(state, options.by);
  const { measures, notes: remarks } = covariateMeasures(state, name);
  const rowOf = (group: Group): DescriptionRow =>
    Object.assign(countsOf(group, unit), ...measures.map(({ of }) => of(group.participants)));
  const rows = groups.map(rowOf);
  const total = name === undefined ? rows[0] : rowOf(everyone(state));

  const sideBySide = groups.length > 1 ? [...rows, total] : rows;
  const labels = [...groups, everyone(state)].map(({ label }) => label);
  const shown: Block =
    groups.length > MOST_COLUMNS
      ? { rows, columns: Object.keys(countsOf(groups[0], unit)).map((key) => ({ key })), limit: 200 }
      : {
          rows: [...countMeasures(total, unit, words), ...measures].map(({ label, show }) => ({
            label,
            ...sideBySide.map(show),
          })),
          columns: [{ key: 'label', label: '' }, ...sideBySide.map((_, k) => ({ key: String(k), label: labels[k] }))],
          limit: 200,
        };
  const advice = unit ? '' : ' Set `unit` for rates per 100 person-years.';
  const notes = [`${countsInWords(total, unit, words)} ${CRUDE}${advice}`, ...remarks, ...accountInWords(state)];
  const title = `The trial${byInWords(state, name)}`;
  const plot = () => countsFigure(groups, words, byInWords(state, name));
  return new Description({ title, rows, notes, warnings: [...state.warnings, ...warnings], plot }, total, shown);
}
