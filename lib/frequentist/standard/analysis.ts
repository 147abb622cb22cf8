// One method's ratio with its interval: by the cluster jackknife or, without clusters, by the method's own standard error.
import { criticalValue, twoSidedP } from '../../math/tails.js';
import type { Stage } from '../../posterior/work.js';
import { rootSumOfSquares } from './cox.js';
import { fitMethod, type Setting, type StandardMethod } from './methods.js';
import { DoesNotApply, NoAnswer, type Fit } from './newton.js';
import type { Member } from './people.js';

export interface Outcome {
  method: StandardMethod;
  estimate: number;
  lower: number;
  upper: number;
  pValue: number;
  /** Why some of those are NaN, as a clause. */
  problem: string | null;
  /** False if the problem is only that the method is not for this kind of trial. */
  applies: boolean;
  /** The indexes of the covariates whose slopes are infinite. */
  unbounded: number[];
}

/** The clusters to leave out in turn. One cluster is as none, and so is a cluster for each participant. */
export function clustersOf(members: readonly Member[]): (string | null)[] {
  const clusters = [...new Set(members.map(({ participant }) => participant.cluster))];
  return clusters.length > 1 && clusters.length < members.length ? clusters : [];
}

/** The fit and its refits are the steps of a stage. `outcome` can be asked for once they have run. */
export function analysis(
  method: StandardMethod,
  members: readonly Member[],
  setting: Setting,
  level: number,
): Stage & { outcome(): Outcome } {
  const clusters = clustersOf(members);
  const shifts: number[] = [];
  let whole: Fit | undefined;
  let ownError = NaN;
  let problem: string | null = null;
  let applies = true;

  function fitWhole(): void {
    whole = fitMethod(method, members, setting);
    if (clusters.length === 0) ownError = whole.standardError();
    if (clusters.length === 2) problem = 'two clusters leave no degrees of freedom, and the jackknife needs three';
  }

  function refitWithout(cluster: string | null, { slopes, logRatio, unbounded = [] }: Fit): void {
    const others = members.filter(({ participant }) => participant.cluster !== cluster);
    shifts.push(fitMethod(method, others, setting, unbounded.length > 0 ? undefined : slopes).logRatio - logRatio);
  }

  function step(index: number): void {
    if (problem !== null) return;
    try {
      if (index === 0) fitWhole();
      else refitWithout(clusters[index - 1], whole!);
    } catch (error) {
      if (!(error instanceof NoAnswer)) throw error;
      applies = index > 0 || !(error instanceof DoesNotApply);
      problem = index === 0 ? error.message : `the jackknife leaves out each cluster, and without one ${error.message}`;
    }
  }

  function outcome(): Outcome {
    const { logRatio = NaN, unbounded = [] } = whole ?? {};
    const found = {
      method,
      estimate: Math.exp(logRatio),
      lower: NaN,
      upper: NaN,
      pValue: NaN,
      problem,
      applies,
      unbounded,
    };
    if (problem !== null) return found;
    const count = clusters.length;
    const error = count > 0 ? Math.sqrt((count - 1) / count) * rootSumOfSquares(shifts) : ownError;
    if (!(error > 1e-6)) return { ...found, problem: 'the data vary too little to give a standard error' };
    const degrees = count > 0 ? count - 2 : Infinity;
    const reach = criticalValue(level, degrees) * error;
    const [lower, upper] = [Math.exp(logRatio - reach), Math.exp(logRatio + reach)];
    return { ...found, lower, upper, pValue: twoSidedP(logRatio / error, degrees) };
  }

  return { count: 1 + clusters.length, step, outcome };
}
