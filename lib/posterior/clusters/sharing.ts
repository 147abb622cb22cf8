import { formatNumber } from '../../base/format.js';
import { InputError } from '../../base/input-error.js';
import { atomOfEach } from '../../model/draw.js';
import type { Fitted } from '../fitted.js';

/** How often two clusters share an atom. */
export interface SharingRow {
  /** One cluster. */
  cluster: string;
  /** The other. Each pair has one row. */
  other: string;
  /** The posterior probability that they share an atom. */
  probability: number;
}

export interface SharingAnswer {
  fit: Fitted;
  rows: SharingRow[];
  /** That of a row, by the two clusters' indexes. */
  probability: (j: number, k: number) => number;
  drawCount: number;
}

const MOST_CLUSTERS = 1500;

/** How many atoms hold a cluster, in each draw. */
export const occupiedAtoms = (fit: Fitted): number[] =>
  fit.thinned(Infinity).map((draw) => new Set(atomOfEach(draw)).size);

export function sharing(fit: Fitted): SharingAnswer {
  const { structure, clusterLabels: labels, clusters } = fit.design;
  if (structure.clusterEffects.kind !== 'dirichlet') {
    throw new InputError(
      "sharing() does not apply: normal cluster effects have no atoms. Fit with .clusterEffects('dirichlet').",
    );
  }
  if (clusters > MOST_CLUSTERS) {
    throw new InputError(
      `sharing() has a row for each pair, so it takes at most ${formatNumber(MOST_CLUSTERS)} clusters, not ` +
        `${formatNumber(clusters)}. The notes of clusterEffects() give the number of occupied atoms.`,
    );
  }
  const draws = fit.thinned();
  const together = new Uint32Array(clusters * clusters);
  for (const atoms of draws.map(atomOfEach)) {
    for (let j = 0; j < clusters; j++) {
      for (let k = j; k < clusters; k++) together[j * clusters + k] += +(atoms[j] === atoms[k]);
    }
  }
  const probability = (j: number, k: number): number =>
    together[Math.min(j, k) * clusters + Math.max(j, k)] / draws.length;
  const rows = labels.flatMap((cluster, j) =>
    labels.slice(j + 1).map((other, k) => ({ cluster, other, probability: probability(j, j + 1 + k) })),
  );
  return { fit, rows, probability, drawCount: draws.length };
}
