import { countParameters } from '../../model/baseline.js';
import type { Design } from '../../model/design.js';
import { drawLayout } from '../../model/draw.js';
import { baselineScale } from '../baseline-scale.js';

/** Where each kind of coordinate starts in the position; −1 where the model has none. See coordinates.ts. */
export interface Places {
  recurrent: number;
  terminal: number;
  zero: number;
  baseline: number;
  baselineSd: number;
  /** How much the event counts are overdispersed in all, and how the frailty and the zeros share that. */
  dispersion: number;
  zeroLevel: number;
  location: number;
  logScale: number;
  xi1: number;
  xi2: number;
  unsusceptible: number;
  frailtySpread: number;
  /** The SDs of the normal part of μ, and of ν. */
  clusterScale: number;
  deathScale: number;
  /** One for each cluster. */
  frailties: number;
  clusters: number;
  deaths: number;
  denseDimension: number;
  dimension: number;
}

export function positionLayout(design: Design): Places {
  const lengths = drawLayout(design);
  const hierarchical = design.priors.frailty.kind === 'hierarchical';
  const clustered = design.structure.clusterEffects.kind !== 'none';
  const normal = lengths.clusterPrior > 0;
  let next = 0;
  const take = (count: number): number => {
    if (count === 0) return -1;
    const start = next;
    next += count;
    return start;
  };
  const takeIf = (present: boolean, count = 1): number => take(present ? count : 0);
  const shared = {
    recurrent: take(lengths.recurrent),
    terminal: take(lengths.terminal),
    zero: take(lengths.zero),
    baseline: take(lengths.baseline),
    baselineSd: take(lengths.baselineSd),
    dispersion: takeIf(hierarchical),
    zeroLevel: take(lengths.zeroIntercept),
    location: takeIf(design.structure.terminal),
    logScale: takeIf(design.structure.terminal),
    xi1: take(lengths.xi1),
    xi2: take(lengths.xi2),
    unsusceptible: take(lengths.unsusceptible),
    frailtySpread: takeIf(hierarchical && clustered),
    clusterScale: takeIf(normal),
    deathScale: takeIf(lengths.clusterDeath > 0),
  };
  const sharedDimension = next;
  const frailties = takeIf(clustered || !hierarchical, design.clusters);
  const clusters = takeIf(normal, design.clusters);
  const deaths = take(lengths.clusterDeath);
  return {
    ...shared,
    frailties,
    clusters,
    deaths,
    denseDimension: design.clusters > 8 ? sharedDimension : next,
    dimension: next,
  };
}

/** Where the position holds the log of a baseline rate. */
export function logRatePlaces({ baseline }: Design, at: Places): number[] {
  const { stride } = baselineScale(baseline);
  return Array.from({ length: countParameters(baseline) / stride }, (_, k) => at.baseline + k * stride);
}
