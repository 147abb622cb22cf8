import { isConstant, mixing, type Mixing } from '../../math/convergence.js';
import type { Design } from '../../model/design.js';
import type { ChainDraws } from '../../sampler/types.js';
import { reportedDraws } from '../parameters.js';

/** What each parameter must reach: an R-hat under `rhat`, and at least the two effective sample sizes. */
export interface Criteria extends Mixing {
  /** The parameters that are judged. Left out, all that are reported. */
  names?: readonly string[];
}

export const CONVERGED: Criteria = { rhat: 1.01, essBulk: 400, essTail: 200 };

/** A converged fit has a smaller share of divergent transitions than this. */
export const DIVERGENT_SHARE = 0.005;

/** Chains that have not moved give no estimate of what is needed. */
const LARGEST_SHORTFALL = 100;

/**
 * How many times its present draws a parameter needs. ESS grows in proportion to the draws, and R-hat − 1 falls in
 * inverse proportion.
 */
export function needed({ rhat, essBulk, essTail }: Mixing, goal: Mixing = CONVERGED): number {
  const ratio = Math.max((rhat - 1) / (goal.rhat - 1), goal.essBulk / essBulk, goal.essTail / essTail);
  return ratio < LARGEST_SHORTFALL ? ratio : LARGEST_SHORTFALL;
}

/**
 * How many times the present draws are needed to meet the criteria: at most 1 when they are met. More draws do not
 * cure divergences, so they do not count here.
 */
export function shortfall(design: Design, chains: ChainDraws[], criteria: Partial<Criteria> = {}): number {
  const { names, ...goal } = { ...CONVERGED, ...criteria };
  const judged = [...reportedDraws(design, chains)].filter(
    ([name, draws]) => (!names || names.includes(name)) && !isFixed(name, draws),
  );
  return Math.max(0, ...judged.map(([, draws]) => needed(mixing(draws), goal)));
}

/**
 * Whether a parameter is constant by the model's nature, and so not judged: `clusterSd` is 0 while all clusters share
 * an atom. Any other parameter that never moves means a stuck sampler.
 */
export const isFixed = (name: string, draws: Float64Array[]): boolean => name === 'clusterSd' && isConstant(draws);
