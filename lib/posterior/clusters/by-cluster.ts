import { estimate, type Estimate } from '../estimate.js';
import type { Fitted } from '../fitted.js';

/** The posterior of one cluster's parameter. */
export interface ClusterRow extends Estimate {
  /** The cluster's label. */
  cluster: string;
  /** How many of the fitted participants it has. */
  participants: number;
}

export function clusterRows(fit: Fitted, field: 'clusterEffect' | 'frailtySd', level: number): ClusterRow[] {
  const draws = fit.thinned(Infinity);
  const sizes = new Array<number>(fit.design.clusters).fill(0);
  for (const { cluster } of fit.design.subjects) sizes[cluster]++;
  return fit.design.clusterLabels.map((cluster, j) => {
    return {
      cluster,
      participants: sizes[j],
      ...estimate(
        draws.map((draw) => draw[field][j]),
        level,
      ),
    };
  });
}
