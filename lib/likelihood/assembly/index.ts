// The likelihood and its gradient in AssemblyScript, compiled to WebAssembly SIMD by scripts/setup.js.
// It allocates nothing: all its memory is laid out once, by ../packing.ts.
import { collect } from './collect';
import { CLUSTER_DOUBLES, END_GROUP, LATENT_BYTES, RATE_SCORE } from './data';
import { clusters, clustersEnd, clusterValue, groupBytes, groups, latents, scoreBytes, scores } from './data';
import { divideByEntry, hasLateEntry } from './entry';
import { hasEpisodes, pullEpisodes, sumEpisodes } from './episodes';
import { integrate } from './integrate';
import { predict } from './predict';
import { placeNodes } from './rule';
import { BLOCK, SCALAR_COUNT, SCALARS, WORK_BYTES, works, ZERO_INTERCEPT_SCORE } from './work';

export * from './data';
export * from './work';
export { ATOMS, DEATHS, MAX_ATOMS, SHARPEST, TABLE_REACH, tabulate } from './table';
export { binnedLogLikelihood, binResiduals } from './bins';
export * from './sketch';
export { DEATH_EPISODES, DEPARTURES, ENTRY_EPISODES, EPISODE_OFFSET, NEXT_EPISODE, RATE_EPISODES, setEpisodes } from './episodes';
export { STRETCH_COEFFICIENT, STRETCH_LENGTH, STRETCH_LOG_END } from './episodes';
export { IS_LATE, LOG_ENTRY, PATH_BYTES, reweighEntries, setLateEntry } from './entry';
export { shiftClusters } from './clusters';

/** `anchor` lays the nodes through the drawn frailties, `keep` keeps each participant's results, and `draw` draws new frailties. */
export function evaluate(anchor: bool, keep: bool, draw: bool): f64 {
  memory.fill(scores, 0, scoreBytes);
  memory.fill(SCALARS + 8 * ZERO_INTERCEPT_SCORE, 0, 8 * (SCALAR_COUNT - ZERO_INTERCEPT_SCORE));
  let logLikelihood: f64 = 0, next: usize = 0;
  for (let cluster = clusters; cluster < clustersEnd; cluster += 8 * CLUSTER_DOUBLES) {
    v128.store(cluster + 8 * RATE_SCORE, f64x2.splat(0));
    v128.store(cluster + 8 * RATE_SCORE, f64x2.splat(0), 16);
    const last = <usize>clusterValue(cluster, END_GROUP);
    while (next < last) {
      const count = min(BLOCK, last - next), end = works + count * WORK_BYTES;
      const group = groups + next * groupBytes, latent = latents + next * LATENT_BYTES;
      if (hasEpisodes) sumEpisodes(group, works, end);
      predict(cluster, group, works, end);
      placeNodes(cluster, group, latent, works, end, anchor);
      integrate(cluster, group, latent, works, end, draw);
      logLikelihood += collect(cluster, group, latent, works, end, keep);
      if (hasEpisodes) pullEpisodes(group, works, end);
      if (hasLateEntry) logLikelihood += divideByEntry(cluster, group, latent, works, end, keep);
      next += count;
    }
  }
  return logLikelihood;
}
