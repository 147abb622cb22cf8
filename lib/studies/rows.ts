import { type Performance, performanceOf } from './performance.js';
import { type CellHeading, type CellRecord, type FitRecord, missingReplicates } from './records.js';

/** Which model was fitted to which trials. */
export interface StudyCell {
  /** The design's label. */
  design: string;
  /** The size of each trial. */
  participants: number;
  /** The number of clusters in each trial. */
  clusters: number;
  /** The model's label. */
  model: string;
}

/** One slope of one model, over the replicates of one design at one size. */
export interface StudyRow extends StudyCell, Performance {
  /** The slope, such as `recurrent[x1]`. */
  name: string;
  /** Its true value. */
  truth: number;
  /** The number of fits that the row rests on. */
  fits: number;
  /** Fits that did not converge. They are among `fits`, unless the row comes from `convergedOnly()`. */
  notConverged: number;
  /** Fits that gave no estimates. */
  failed: number;
  /** Replicates that have not been run. */
  missing: number;
}

/** One slope of one fit. A failed fit has NaN for each number. */
export interface ReplicateRow extends StudyCell {
  /** Counted from 1. */
  replicate: number;
  /** The slope. */
  name: string;
  /** Its true value. */
  truth: number;
  /** The posterior mean, or the maximum likelihood estimate. */
  estimate: number;
  /** The posterior SD, or the standard error. */
  se: number;
  /** The lower end of the 95% interval. */
  lower: number;
  /** Its upper end. */
  upper: number;
  /** Whether the fit met the study's rule. */
  converged: boolean;
  /** Why the fit failed, or null. */
  error: string | null;
}

const cellOf = ({ design, participants, clusters, model }: CellHeading): StudyCell => ({
  design,
  participants,
  clusters,
  model,
});

/** In order, and without those that an earlier, longer plan of the study made. */
export const plannedFits = ({ fits, replicates }: CellRecord): FitRecord[] =>
  fits.filter((fit) => fit.replicate <= replicates).sort((a, b) => a.replicate - b.replicate);

export function studyRows(cell: CellRecord, convergedOnly: boolean): StudyRow[] {
  const made = plannedFits(cell);
  const estimated = made.filter((fit) => 'slopes' in fit);
  const used = estimated.filter((fit) => fit.converged || !convergedOnly);
  const counts = {
    fits: used.length,
    notConverged: estimated.filter((fit) => !fit.converged).length,
    failed: made.length - estimated.length,
    missing: missingReplicates(cell).length,
  };
  return Object.entries(cell.truth).map(([name, truth], k) => {
    const slopes = used.map((fit) => fit.slopes[k]);
    return { ...cellOf(cell), name, truth, ...performanceOf(slopes, truth), ...counts };
  });
}

export const replicateRows = (cell: CellRecord): ReplicateRow[] =>
  plannedFits(cell).flatMap((fit) =>
    Object.entries(cell.truth).map(([name, truth], k) => {
      const [estimate, se, lower, upper] = 'slopes' in fit ? fit.slopes[k] : [NaN, NaN, NaN, NaN];
      const outcome =
        'slopes' in fit ? { converged: fit.converged, error: null } : { converged: false, error: fit.error };
      return { ...cellOf(cell), replicate: fit.replicate, name, truth, estimate, se, lower, upper, ...outcome };
    }),
  );
