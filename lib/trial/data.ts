/** The unit that a trial's times are in. */
export type TimeUnit = 'days' | 'weeks' | 'months' | 'years';

/** A covariate's value: a number (yes/no is 1 or 0), a level of a categorical column, or null where it is missing. */
export type CovariateValue = number | string | null;

/** What happened to one person. Times count from that person's entry. */
export interface History {
  followUp: number;
  died: boolean;
  /** Ascending. */
  eventTimes: readonly number[];
  /** Ascending, disjoint (start, stop] intervals inside (0, followUp]. */
  atRisk: readonly (readonly [number, number])[];
}

export interface Participant extends History {
  id: string;
  /** Null when the trial has no cluster column. */
  cluster: string | null;
  covariates: Readonly<Record<string, CovariateValue>>;
}

/** A column that a model may use. The first level of a categorical one is its reference. */
export type Covariate = { kind: 'number' } | { kind: 'categorical'; levels: readonly string[] };

/** Checked data, as plain JSON. Participants stand in an order that depends on their ids alone. */
export interface TrialData {
  participants: readonly Participant[];
  covariates: Readonly<Record<string, Covariate>>;
  unit: TimeUnit | null;
}
