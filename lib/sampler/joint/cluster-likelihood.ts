import type { FastLikelihood } from '../../likelihood/fast.js';
import { atomOfEach, type Draw } from '../../model/draw.js';

/**
 * Each cluster's log likelihood on another atom, relative to the draw at which the frailties were drawn.
 * The atoms here are not centred: λ and α₀ stay as they were. So does the normal part of each cluster's effect.
 */
export class ClusterLikelihood {
  private readonly effects: Float64Array;
  private readonly normalParts: Float64Array;
  private xi2 = 0;
  private scale = 1;

  /** `presentXi2` is a view of ξ₂ as it moves: the normal parts act on survival through that. */
  constructor(
    private readonly fast: FastLikelihood,
    private readonly presentXi2: Float64Array,
  ) {
    this.normalParts = new Float64Array(fast.design.clusters);
    this.effects = new Float64Array(fast.design.clusters);
  }

  /** Call it straight after the latent variables are drawn. */
  start(draw: Draw, scale: number): void {
    this.effects.set(atomOfEach(draw));
    for (let j = 0; j < this.effects.length; j++) this.normalParts[j] = draw.clusterEffect[j] - this.effects[j];
    this.xi2 = draw.xi2.length ? draw.xi2[0] : 0;
    this.scale = scale;
  }

  /** Log survival time gains offset + ξ₂·effect. Writes each cluster's value, and returns the sum.
   * `commit` moves the frailties to suit, and must come last. */
  evaluate(effects: Float64Array, xi2: number, offset: number, into: Float64Array, commit = false): number {
    const { run, at, clusters, scalars } = this.fast.packed;
    const { CLUSTER_DOUBLES, CLUSTER_RATE, CLUSTER_RESIDUAL, CLUSTER_LOG_LIKELIHOOD } = at;
    const fallInXi2 = this.xi2 - this.presentXi2[0];
    for (let j = 0; j < effects.length; j++) {
      clusters[j * CLUSTER_DOUBLES + CLUSTER_RATE] = effects[j] - this.effects[j];
      clusters[j * CLUSTER_DOUBLES + CLUSTER_RESIDUAL] =
        this.scale * (this.xi2 * this.effects[j] - xi2 * effects[j] - offset + fallInXi2 * this.normalParts[j]);
    }
    run.shiftClusters(scalars[at.LOADING], +commit);
    let total = 0;
    for (let j = 0; j < effects.length; j++) total += into[j] = clusters[j * CLUSTER_DOUBLES + CLUSTER_LOG_LIKELIHOOD];
    return total;
  }
}
