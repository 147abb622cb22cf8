import type { Answer, Fitted } from '../fitted.js';
import { checkedLevel, type LevelOption } from '../options.js';
import { requireClusters } from '../requirements.js';
import { clusterRows, type ClusterRow } from './by-cluster.js';

export function clusterEffects(fit: Fitted, options?: LevelOption): Answer<ClusterRow> {
  const level = checkedLevel('clusterEffects', options);
  requireClusters(fit, 'clusterEffects');
  return { fit, rows: clusterRows(fit, 'clusterEffect', level), level };
}
