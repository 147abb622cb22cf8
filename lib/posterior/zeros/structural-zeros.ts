import { InputError } from '../../base/input-error.js';
import { Pointwise } from '../../likelihood/pointwise.js';
import type { Fitted } from '../fitted.js';
import { checkedLevel, WORK, type WorkOptions } from '../options.js';
import { work } from '../work.js';
import { priorAndPosterior, type UnsusceptibleAnswer } from './unsusceptible.js';

/** One participant's chance of being unsusceptible. */
export interface StructuralZeroRow {
  /** The participant. */
  id: string;
  /** The participant's cluster; null in a trial without clusters. */
  cluster: string | null;
  /** The posterior probability of being a structural zero; 0 for anyone with an event. */
  probability: number;
}

export interface StructuralZerosAnswer {
  fit: Fitted;
  rows: StructuralZeroRow[];
  drawCount: number;
  /** Absent where the model fixes the unsusceptible share. */
  learnt?: UnsusceptibleAnswer;
}

export async function structuralZeros(fit: Fitted, options: WorkOptions = {}): Promise<StructuralZerosAnswer> {
  checkedLevel('structuralZeros', options, WORK);
  const { kind } = fit.design.structure.zeros;
  if (kind === 'none') {
    throw new InputError(
      'structuralZeros() does not apply: in this model everyone is susceptible. Fit model(trial) with .zeros().',
    );
  }
  const draws = fit.thinned(options.draws);
  const pointwise = new Pointwise(fit.design);
  const totals = new Float64Array(fit.design.subjects.length);
  const step = (s: number): void => {
    const { zeroProbability } = pointwise.evaluate(draws[s]);
    for (let i = 0; i < totals.length; i++) totals[i] += zeroProbability[i];
  };
  const learning = kind === 'logistic' ? [priorAndPosterior(fit, draws)] : [];
  await work('Structural zeros', options, { count: draws.length, step }, ...learning);
  const rows = fit.participants.map(({ id, cluster }, i) => ({ id, cluster, probability: totals[i] / draws.length }));
  return { fit, rows, drawCount: draws.length, learnt: learning[0]?.answer() };
}
