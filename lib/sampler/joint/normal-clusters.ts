// Coordinates of normal cluster effects, μ_j = σ(u_j − mean u), with their prior.
import type { Gradient } from '../../likelihood/gradient.js';
import type { Design } from '../../model/design.js';
import type { Draw } from '../../model/draw.js';
import { totalsOf } from '../../model/totals.js';
import type { Places } from './layout.js';
import { chooseAnchors, roughShape } from './standard-scale.js';

/** Above about this, σ's coordinate is linear again: in its log, the upper tail would be a wall. */
const LINEAR_FROM = 0.15;

/**
 * Where the data say little of a cluster, u_j is the better coordinate; where they say much, μ_j is. NUTS moves u_j's
 * departure from the mean over its rough conditional SD, which passes from the one to the other as σ and ξ₂ grow.
 *
 * σ may have either sign, which spares it the funnel of its log. But deaths fix ξ₂σ, so as σ nears 0, ξ₂ grows until
 * its prior stops it. That wall is narrow in σ, so σ's coordinate t is logarithmic down to it:
 * sinh(σ/LINEAR_FROM) = sinh(t)·wall/LINEAR_FROM.
 */
export class NormalClusters {
  /** What a typical cluster's events tell of μ_j, and its deaths of ξ₂μ_j, as precisions. */
  private readonly byEvents: number;
  private readonly byDeaths: number;
  private readonly wall: number;
  /** Set by `forward`: that conditional SD, and the mean and the sum of squared departures of the coordinates. */
  private spread = 1;
  private centre = 0;
  private squares = 0;

  constructor(
    private readonly design: Design,
    private readonly at: Places,
  ) {
    const { subjects, clusters, structure, priors } = design;
    const totals = totalsOf(subjects);
    const deaths = structure.terminal ? totals.deaths : 0;
    this.byEvents = totals.events / (1 + (2 * totals.events) / (subjects.length + 1)) / clusters;
    this.byDeaths = (deaths * roughShape(chooseAnchors(subjects)) ** 2) / clusters;
    this.wall = Math.min(LINEAR_FROM, 1 / (priors.association.sd * Math.sqrt(deaths)));
  }

  /** σ, with its sign. */
  scale(position: Float64Array): number {
    return LINEAR_FROM * Math.asinh((this.wall / LINEAR_FROM) * Math.sinh(position[this.at.clusterScale]));
  }

  /** Writes the effects into a draw that holds its ξ₂, and returns their log prior with the log Jacobian. */
  forward(position: Float64Array, draw: Draw): number {
    const { clusterEffect, clusterPrior } = draw;
    const { clusters } = this.at;
    const count = clusterEffect.length;
    const scale = this.scale(position);
    const spread = (this.spread = 1 / Math.sqrt(1 + scale * scale * this.information(draw)));
    this.centre = this.squares = 0;
    for (let j = 0; j < count; j++) this.centre += position[clusters + j] / count;
    for (let j = 0; j < count; j++) {
      const departure = position[clusters + j] - this.centre;
      this.squares += departure * departure;
      clusterEffect[j] = scale * spread * departure;
    }
    clusterPrior[0] = Math.abs(scale);
    clusterPrior[1] = scale * this.centre;
    const squares = this.squares * spread ** 2 + count * this.centre ** 2;
    const logPrior = -(squares + (scale / this.design.priors.clusterAtomSd) ** 2) / 2;
    return logPrior + (count - 1) * Math.log(spread) + Math.log(this.slope(position));
  }

  /** The chain rule, after `forward`. It adds to the gradient in ξ₂, and returns the derivative in σ for `finish`. */
  backward(position: Float64Array, draw: Draw, gradient: Gradient, out: Float64Array): number {
    const { spread, centre } = this;
    const { clusters } = this.at;
    const inEffect = gradient.clusterEffect;
    const count = inEffect.length;
    const scale = this.scale(position);
    let inMean = 0;
    for (let j = 0; j < count; j++) inMean += inEffect[j] / count;
    let inScale = 0;
    for (let j = 0; j < count; j++) {
      const departure = position[clusters + j] - centre;
      out[clusters + j] = spread * (scale * (inEffect[j] - inMean) - spread * departure) - centre;
      inScale += spread * departure * inEffect[j];
    }
    const inLogSpread = scale * inScale - this.squares * spread ** 2 + count - 1;
    const shrinking = inLogSpread * spread ** 2 * scale;
    if (draw.xi2.length) gradient.xi2[0] -= shrinking * scale * this.byDeaths * draw.xi2[0];
    return inScale - shrinking * this.information(draw) - scale / this.design.priors.clusterAtomSd ** 2;
  }

  /** Writes the derivative in t, from the whole derivative in σ. */
  finish(position: Float64Array, inScale: number, out: Float64Array): void {
    const { clusterScale } = this.at;
    const inJacobian = Math.tanh(this.scale(position) / LINEAR_FROM) / LINEAR_FROM;
    out[clusterScale] = (inScale - inJacobian) * this.slope(position) + Math.tanh(position[clusterScale]);
  }

  /** dσ/dt. */
  private slope(position: Float64Array): number {
    return (this.wall * Math.cosh(position[this.at.clusterScale])) / Math.cosh(this.scale(position) / LINEAR_FROM);
  }

  private information({ xi2 }: Draw): number {
    return this.byEvents + (xi2.length ? this.byDeaths * xi2[0] ** 2 : 0);
  }
}
