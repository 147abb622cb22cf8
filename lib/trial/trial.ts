import { withIds, type Warning } from '../base/warning.js';
import { toCsv } from '../display/csv.js';
import { toDataFrame, type DataFrame } from '../display/data-frame.js';
import type { Result } from '../display/result.js';
import { Showable, type Block } from '../display/show.js';
import type { RowAccount } from './account.js';
import type { TrialData } from './data.js';
import type { CurveOptions } from './explore/curves.js';
import { describe, type Description } from './explore/describe.js';
import type { ByOption } from './explore/groups.js';
import { meanEvents, type MeanEventsRow } from './explore/mean-events.js';
import { survival, type SurvivalRow } from './explore/survival.js';
import { trajectories, type TrajectoryOptions, type TrajectoryRow } from './explore/trajectories.js';
import { relabel, type LabelOptions } from './relabel.js';
import { startStopRows, type StartStopRow } from './start-stop.js';
import type { TrialState } from './state.js';
import { categorical, derive, filter, type Person } from './transform.js';
import { forModel } from './use-columns.js';

/** Freezing catches code that would change a trial, which the first participants show as well as all would. */
const MOST_FROZEN = 20_000;

function freeze(data: TrialData): TrialData {
  for (const one of data.participants.slice(0, MOST_FROZEN)) {
    for (const part of [one, one.covariates, one.eventTimes, one.atRisk]) Object.freeze(part);
    one.atRisk.forEach(Object.freeze);
    Object.freeze(one.counts)?.forEach(Object.freeze);
    Object.freeze(one.changes)?.forEach((change) => Object.freeze(Object.freeze(change).values));
  }
  for (const part of [data, data.participants, data.covariates]) Object.freeze(part);
  return data;
}

/** A trial's checked data. It never changes: `derive`, `filter`, `categorical` and `labels` return new trials. */
export class Trial extends Showable {
  /** What was assumed or left out in reading the data. */
  readonly warnings: readonly string[];
  /** @internal */
  readonly data: TrialData;
  /** @internal */
  readonly state: TrialState;

  /** @internal */
  constructor(data: TrialData, warnings: readonly Warning[] = [], rest: Partial<TrialState> = {}) {
    super();
    this.data = freeze(data);
    this.warnings = Object.freeze(warnings.map(withIds));
    this.state = { caveats: [], dropMissing: false, ...rest, data, warnings };
    Object.freeze(this);
  }

  /** Counts, crude rates and covariates, in all or for each arm: `trial.describe({ by: 'treat' })`. */
  describe(options?: ByOption): Description {
    return describe(this.state, options);
  }

  /** The events, deaths and follow-up of a random sample of participants. Its figure has a line for each. */
  trajectories(options?: TrajectoryOptions): Result<TrajectoryRow> {
    return trajectories(this.state, options);
  }

  /** Kaplan–Meier curves of survival, with 95% confidence intervals. */
  survival(options?: CurveOptions): Result<SurvivalRow> {
    return survival(this.state, options);
  }

  /** The mean cumulative number of events a person, allowing for death, with 95% confidence intervals. */
  meanEvents(options?: CurveOptions): Result<MeanEventsRow> {
    return meanEvents(this.state, options);
  }

  /** What became of the rows of each table that was read. A simulated trial has none. */
  get account(): RowAccount[] {
    return structuredClone([...(this.state.account ?? [])]);
  }

  /** The data as start–stop rows, whatever layout they came in. */
  get rows(): StartStopRow[] {
    return startStopRows(this.data);
  }

  /** The start–stop rows as a danfo.js DataFrame. Needs the package `danfojs-node`. */
  toDataFrame(): DataFrame {
    const { rows } = this;
    return toDataFrame(rows, Object.keys(rows[0]));
  }

  /** The start–stop rows as CSV text, which `readTrial` reads back, given the same `varying` and `lateEntry`, and for counts `count: 'event'`. */
  toCsv(): string {
    return toCsv(this.rows);
  }

  /**
   * A trial with new covariates, such as `{ older: (p) => p.age >= 80 }`. Where a function uses a missing value that
   * it has not tested for, as with `p.age ?? 75` or `p.age === null`, its result is missing, and a warning says so.
   */
  derive(columns: Record<string, (person: Person) => number | string | boolean | null | undefined>): Trial {
    return trialOf(derive(this.state, columns));
  }

  /** A trial of the participants who meet a condition, such as `(p) => p.age >= 80`. */
  filter(keep: (person: Person) => unknown): Trial {
    return trialOf(filter(this.state, keep));
  }

  /** A trial in which a column's values are levels. The reference is the first in sorted order unless set. */
  categorical(column: string, options: { reference?: string | number | boolean } = {}): Trial {
    return trialOf(categorical(this.state, column, options));
  }

  /**
   * A trial whose tables, sentences and figures use these words. Names in `rows` stay as they are.
   *
   * @example
   * trial.labels({ event: 'fall injury', columns: { treat: 'Arm' }, levels: { treat: { 0: 'Usual care', 1: 'Programme' } } });
   */
  labels(labels: LabelOptions): Trial {
    return trialOf(relabel(this.state, labels));
  }

  /** @internal The data for a model that uses these columns; throws for what is amiss in them. */
  forModel(columns: readonly string[]): { data: TrialData; warnings: Warning[] } {
    return forModel(this.state, columns);
  }

  /** @internal */
  blocks(): Block[] {
    return [this.describe()];
  }
}

export const trialOf = (state: TrialState): Trial => new Trial(state.data, state.warnings, state);
