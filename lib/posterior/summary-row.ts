import { mcseOfMean, mixing, pooled } from '../math/convergence.js';
import { sd } from '../math/statistics.js';
import { estimate, type Estimate } from './estimate.js';

/** One reported parameter. Diagnostics are NaN for a parameter that is constant. */
export interface SummaryRow extends Estimate {
  /** Such as `recurrent[treat]` or `frailtySd`. */
  name: string;
  /** The posterior standard deviation. */
  sd: number;
  /** The Monte Carlo standard error of the mean. */
  mcse: number;
  /** The effective number of draws for the centre of the posterior. */
  essBulk: number;
  /** The effective number of draws for its 5% tails. */
  essTail: number;
  /** Near 1 when the chains agree. */
  rhat: number;
}

/** A parameter's draws, one array a chain, as its 95% interval and diagnostics. */
export function summaryRow(name: string, chains: Float64Array[]): SummaryRow {
  const all = pooled(chains);
  const { mean, ...quantiles } = estimate(all);
  const { rhat, essBulk, essTail } = mixing(chains);
  return { name, mean, sd: sd(all), ...quantiles, mcse: mcseOfMean(chains), essBulk, essTail, rhat };
}
