import type { Warning } from '../base/warning.js';
import type { RowAccount } from './account.js';
import type { TrialData } from './data.js';
import type { Labels } from './labels.js';

/** Something about a column that matters only once the column is used. */
export interface Caveat {
  column: string;
  /**
   * Errors: `unreadable`; `notLevels`, text that should not become levels unasked; `varying`; `disagreeing`, of
   * rows that are merged.
   * Warnings: `reading`; `firstTaken`, of a column that varies; `patchy`, missing on only some of someone's rows;
   * `carried`, the same of a column that may change; `labelled`, of codes that are taken as numbers.
   */
  kind:
    | 'unreadable'
    | 'notLevels'
    | 'varying'
    | 'disagreeing'
    | 'reading'
    | 'firstTaken'
    | 'patchy'
    | 'carried'
    | 'labelled';
  /** The whole message or, with `ids`, its subject. */
  message: Warning;
  /** Whom it concerns, if not the whole column. */
  ids?: string[];
  place?: string;
}

/** All that a `Trial` holds, as plain JSON. */
export interface TrialState {
  data: TrialData;
  warnings: readonly Warning[];
  caveats: readonly Caveat[];
  /** Whether participants who lack a covariate that a model uses are left out, and not an error. */
  dropMissing: boolean;
  /** Whether they are kept instead, with their values filled in. */
  fillMissing?: boolean;
  /** What became of the rows that were read. */
  account?: readonly RowAccount[];
  /** How many participants filters have left out since. */
  filteredOut?: number;
  /** What the clusters' column was called. */
  clusterColumn?: string;
  /** The labels that came with the file, and those that the user gave. */
  labels?: Labels;
}
