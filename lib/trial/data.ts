/** The unit that a trial's times are in. */
export type TimeUnit = 'days' | 'weeks' | 'months' | 'years';

/** A covariate's value: a number (yes/no is 1 or 0), a level of a categorical column, or null where it is missing. */
export type CovariateValue = number | string | null;

/** How many events there were in (from, to], at unknown times. */
export interface Count {
  from: number;
  to: number;
  count: number;
}

/** The values of all the varying columns from just after `from` on. */
export interface Change {
  from: number;
  values: Record<string, CovariateValue>;
}

/** What happened to one person. Times count from that person's entry, or with `entry`, from the origin of the scale. */
export interface History {
  followUp: number;
  died: boolean;
  /** Ascending. */
  eventTimes: readonly number[];
  /** Ascending, disjoint (start, stop] intervals inside (0, followUp]. */
  atRisk: readonly (readonly [number, number])[];
  /** With late entry, when they were first seen alive. */
  entry?: number;
  /** Where times are unknown: ascending, zeros too. `atRisk` is their union, and `eventTimes` spreads each evenly. */
  counts?: readonly Count[];
}

export interface Participant extends History {
  id: string;
  /** Null when the trial has no cluster column. */
  cluster: string | null;
  /** Of a varying column, the first value. */
  covariates: Readonly<Record<string, CovariateValue>>;
  /** Ascending, and only where some value differs from the one before. */
  changes?: readonly Change[];
}

/** A column that a model may use. The first level of a categorical one is its reference. */
export type Covariate = ({ kind: 'number' } | { kind: 'categorical'; levels: readonly string[] }) & {
  varying?: true;
  /** In the data for a model, the yes/no column of those whose number was filled in. */
  indicator?: string;
};

/** Checked data, as plain JSON. Participants stand in an order that depends on their ids alone. */
export interface TrialData {
  participants: readonly Participant[];
  covariates: Readonly<Record<string, Covariate>>;
  unit: TimeUnit | null;
}
