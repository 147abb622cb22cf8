import { checkCount } from '../base/checks.js';
import { InputError } from '../base/input-error.js';
import { sum } from '../math/statistics.js';

const MOST_PARTICIPANTS = 1_000_000;

/** How large a simulated trial is. With only one of the two set, clusters keep the design's mean size. */
export interface Sizes {
  /** The number of participants. */
  participants?: number;
  /** The number of clusters. */
  clusters?: number;
}

/** Each cluster's size: at least 1, and otherwise in proportion to `share` at evenly spaced points of (0, 1). */
export function clusterSizes(
  given: Sizes,
  usual: Required<Sizes> & { fewestClusters: number },
  share: (point: number) => number,
): number[] {
  const meanSize = usual.participants / usual.clusters;
  if (given.clusters !== undefined) checkCount('`clusters`', given.clusters, usual.fewestClusters, MOST_PARTICIPANTS);
  const { participants = Math.round(meanSize * (given.clusters ?? usual.clusters)) } = given;
  checkCount('`participants`', participants, 2, MOST_PARTICIPANTS);
  const { clusters = Math.max(usual.fewestClusters, Math.round(participants / meanSize)) } = given;
  if (clusters > participants) {
    throw new InputError(`${participants} participants cannot fill ${clusters} clusters. Ask for fewer clusters.`);
  }
  const shares = Array.from({ length: clusters }, (_, j) => share((j + 0.5) / clusters));
  const total = sum(shares);
  let [cumulative, placed] = [0, 0];
  return shares.map((own, j) => {
    cumulative += own;
    const size =
      Math.max(
        placed + 1,
        Math.min(Math.round((participants * cumulative) / total), participants - (clusters - 1 - j)),
      ) - placed;
    placed += size;
    return size;
  });
}
