import type { Quantity } from './quantities.js';
import type { Study } from './spec.js';

/** What was fitted to what. */
export interface CellHeading {
  design: string;
  participants: number;
  clusters: number;
  model: string;
  /** How many are planned. */
  replicates: number;
  /** The true value of each slope; NaN where the design defines none. */
  truth: Record<string, number>;
}

/** An estimate, with its standard error and 95% interval. */
export type SlopeRecord = [estimate: number, se: number, lower: number, upper: number];

/** One fit, with its slopes and counterfactual quantities in the order of their true values. Replicates count from 1. */
export type FitRecord =
  | { replicate: number; converged: boolean; slopes: SlopeRecord[]; counterfactual?: SlopeRecord[] }
  | { replicate: number; error: string };

export interface CellRecord extends CellHeading {
  /** When the counterfactual was taken, and its true values over the population. */
  counterfactual?: { time: number; truth: Record<Quantity, number> };
  fits: FitRecord[];
}

/** Whether a fit has an estimate for each of the cell's true values, or else has failed. */
export const isWhole = (fit: FitRecord, { truth, counterfactual }: Omit<CellRecord, 'fits'>): boolean =>
  'error' in fit ||
  (fit.slopes.length === Object.keys(truth).length &&
    (fit.counterfactual ?? []).length === Object.keys(counterfactual?.truth ?? {}).length);

/** A study's results, as they are stored. They can be summarised without the code that made them. */
export interface StudyRecord {
  packageVersion: string;
  samplerVersion: string;
  /** Changes with anything that would change a replicate's result. */
  fingerprint: string;
  study: Study;
  cells: CellRecord[];
}

/** One fit to be made. `cell` is an index. */
export interface Task {
  cell: number;
  replicate: number;
}

/** The planned replicates of a cell that have no result yet. */
export function missingReplicates({ replicates, fits }: CellRecord): number[] {
  const done = new Set(fits.map((fit) => fit.replicate));
  return Array.from({ length: replicates }, (_, r) => r + 1).filter((replicate) => !done.has(replicate));
}

/** What is left to do, replicate by replicate, so that a run stopped at any time is balanced over the cells. */
export const missingTasks = ({ cells }: StudyRecord): Task[] =>
  cells
    .flatMap((record, cell) => missingReplicates(record).map((replicate) => ({ cell, replicate })))
    .sort((a, b) => a.replicate - b.replicate);
