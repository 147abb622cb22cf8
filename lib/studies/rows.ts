import { type Performance, performanceOf } from './performance.js';
import { QUANTITIES, type Quantity } from './quantities.js';
import { type CellHeading, type CellRecord, type FitRecord, missingReplicates, type SlopeRecord } from './records.js';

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

/** One slope or counterfactual quantity of one model, over the replicates of one design at one size. */
export interface StudyRow extends StudyCell, Performance {
  /** The slope, such as `recurrent[x1]`, or the quantity, such as `ratio`. */
  name: string;
  /** The time of a counterfactual quantity. */
  time?: number;
  /** Its true value; NaN where the design defines none. */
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

/** One slope or counterfactual quantity of one fit. A failed fit has NaN for each number. */
export interface ReplicateRow extends StudyCell {
  /** Counted from 1. */
  replicate: number;
  /** The slope or quantity. */
  name: string;
  /** The time of a counterfactual quantity. */
  time?: number;
  /** Its true value; NaN where the design defines none. */
  truth: number;
  /** A slope's posterior mean or maximum likelihood estimate, or a quantity's posterior median. */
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

/** Something that each fit of a cell estimates. */
interface Estimand {
  heading: { name: string; time?: number; truth: number };
  noEffect: number;
  read(fit: Extract<FitRecord, { slopes: unknown }>): SlopeRecord;
}

function estimandsOf({ truth: slopes, counterfactual }: CellRecord): Estimand[] {
  return [
    ...Object.entries(slopes).map(([name, truth], k): Estimand => ({
      heading: { name, truth },
      noEffect: 0,
      read: (fit) => fit.slopes[k],
    })),
    ...Object.entries(counterfactual?.truth ?? {}).map(([name, truth], k): Estimand => ({
      heading: { name, time: counterfactual!.time, truth },
      noEffect: QUANTITIES[name as Quantity].noEffect,
      read: (fit) => fit.counterfactual![k],
    })),
  ];
}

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
  return estimandsOf(cell).map(({ heading, noEffect, read }) => ({
    ...cellOf(cell),
    ...heading,
    ...performanceOf(used.map(read), heading.truth, noEffect),
    ...counts,
  }));
}

export const replicateRows = (cell: CellRecord): ReplicateRow[] =>
  plannedFits(cell).flatMap((fit) =>
    estimandsOf(cell).map(({ heading, read }) => {
      const [estimate, se, lower, upper] = 'slopes' in fit ? read(fit) : [NaN, NaN, NaN, NaN];
      const outcome =
        'slopes' in fit ? { converged: fit.converged, error: null } : { converged: false, error: fit.error };
      return { ...cellOf(cell), replicate: fit.replicate, ...heading, estimate, se, lower, upper, ...outcome };
    }),
  );
