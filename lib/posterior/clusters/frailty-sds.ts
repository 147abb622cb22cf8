import { InputError } from '../../base/input-error.js';
import { pooled } from '../../math/convergence.js';
import { estimate, type Estimate } from '../estimate.js';
import type { Answer, Fitted } from '../fitted.js';
import { checkedLevel, type LevelOption } from '../options.js';
import { clusterRows, type ClusterRow } from './by-cluster.js';

export interface FrailtySdsAnswer extends Answer<ClusterRow> {
  /** The geometric mean of the clusters' SDs. */
  typical: Estimate;
  clustered: boolean;
}

export function frailtySds(fit: Fitted, options?: LevelOption): FrailtySdsAnswer {
  const level = checkedLevel('frailtySds', options);
  const chains = fit.reported.get('frailtySd');
  if (!chains)
    throw new InputError('frailtySds() does not apply: the latent class model has no frailty. See classes().');
  const typical = estimate(pooled(chains), level);
  const clustered = fit.design.clusterLabels.length > 0;
  const rows = clustered
    ? clusterRows(fit, 'frailtySd', level)
    : [{ cluster: 'all', participants: fit.design.subjects.length, ...typical }];
  return { fit, rows, level, typical, clustered };
}
