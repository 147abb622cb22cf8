import { jointFrailty } from '../fit/joint-frailty.js';
import { fitSpec } from '../fit/run.js';
import { sd } from '../math/statistics.js';
import type { Design } from '../model/design.js';
import { type Criteria, shortfall } from '../posterior/convergence/criteria.js';
import { counterfactual } from '../posterior/counterfactual/counterfactual.js';
import type { Posterior } from '../posterior/posterior.js';
import type { Samples } from '../sampler/types.js';
import type { Trial } from '../trial/trial.js';
import { type StudyCell, replicateSeed, simulateReplicate } from './plan.js';
import { QUANTITY_NAMES } from './quantities.js';
import type { FitRecord, SlopeRecord } from './records.js';

interface Interval {
  name: string;
  estimate: number;
  se: number;
  lower: number;
  upper: number;
}

interface Estimates {
  converged: boolean;
  rows: Interval[];
}

/** A study keeps no fit's warnings, so one that the sampler warned of, as for an inexact likelihood, must not pass. */
export const hasConverged = (design: Design, { chains, warnings }: Samples, criteria: Partial<Criteria>): boolean =>
  warnings.length === 0 && shortfall(design, chains, criteria) <= 1;

async function fitFrequentist({ spec }: StudyCell, trial: Trial): Promise<Estimates> {
  const fit = await jointFrailty(trial)
    .recurrent(...spec.recurrent)
    .terminal(...spec.terminal)
    .fit({ progress: false });
  return { converged: fit.converged, rows: fit.summary().rows };
}

async function quantitiesAt({ fitted }: Posterior, time: number): Promise<Interval[]> {
  const options = { times: [time], over: 'population', progress: false } as const;
  const { curves } = await counterfactual(fitted, 'treat', options, () => [0, time]);
  return QUANTITY_NAMES.map((name) => {
    const { median, lower, upper } = curves.at(name, time);
    return { name, estimate: median, se: sd(curves.draws(name, time)), lower, upper };
  });
}

async function fitBayesian(
  { spec, sampling, convergence, heading, time }: StudyCell,
  trial: Trial,
  seed: number,
): Promise<Estimates> {
  const criteria = { ...convergence, names: Object.keys(heading.truth) };
  const posterior = await fitSpec(trial, spec, { ...sampling, seed, threads: 0, progress: false }, '', criteria);
  return {
    converged: hasConverged(posterior.design, posterior.samples, criteria),
    rows: [
      ...posterior.fitted.parameters.map((row) => ({ ...row, estimate: row.mean, se: row.sd })),
      ...(time === undefined ? [] : await quantitiesAt(posterior, time)),
    ],
  };
}

function recordOf(rows: Interval[], name: string): SlopeRecord {
  const { estimate, se, lower, upper } = rows.find((row) => row.name === name)!;
  const numbers = [estimate, se, lower, upper];
  if (!numbers.every(Number.isFinite)) throw new Error(`${name} has no finite estimate and interval.`);
  return numbers.map((value) => Number(value.toPrecision(4))) as SlopeRecord;
}

/** Simulates one replicate and fits it. A fit that fails, or that gives a slope no interval, is recorded as failed. */
export async function fitReplicate(cell: StudyCell, replicate: number): Promise<FitRecord> {
  const seed = replicateSeed(cell, replicate);
  try {
    const trial = simulateReplicate(cell, seed);
    const { converged, rows } = await (cell.model === 'jointFrailty' ? fitFrequentist : fitBayesian)(cell, trial, seed);
    const slopes = Object.keys(cell.heading.truth).map((name) => recordOf(rows, name));
    if (cell.time === undefined) return { replicate, converged, slopes };
    return { replicate, converged, slopes, counterfactual: QUANTITY_NAMES.map((name) => recordOf(rows, name)) };
  } catch (error) {
    // A broken installation or a machine short of memory is no result of the study: that fit stays to be done.
    if (error instanceof RangeError || 'code' in Object(error)) throw error;
    return { replicate, error: (error as Error).message };
  }
}
