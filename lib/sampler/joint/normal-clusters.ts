// Coordinates of centred normal effects σ(u_j − mean u), with their prior: the normal part of μ, and ν.
import { mean } from '../../math/statistics.js';
import type { Design } from '../../model/design.js';
import { clusterParts } from '../../model/draw.js';
import { totalsOf } from '../../model/totals.js';
import type { Places } from './layout.js';
import { chooseAnchors, roughShape } from './standard-scale.js';

/** Above about this, σ's coordinate is linear again: in its log, the upper tail would be a wall. */
const LINEAR_FROM = 0.15;

/** What sets one kind of normal effect apart. */
interface Setting {
  /** Where σ's coordinate lies in the position, and where the clusters' start. */
  scaleAt: number;
  effectsAt: number;
  /** σ ~ half-N(0, this²). */
  priorSd: number;
  /** A typical cluster's data give its effect a precision of `direct` + ξ₂²·`throughXi2`. */
  direct: number;
  throughXi2: number;
  wall: number;
}

/**
 * Where the data say little of a cluster, u_j is the better coordinate; where they say much, its effect is. NUTS moves u_j's
 * departure from the mean over its rough conditional SD, which passes from the one to the other as σ and ξ₂ grow.
 *
 * σ may have either sign, which spares it the funnel of its log. But deaths fix ξ₂σ, so as σ nears 0, ξ₂ grows until
 * its prior stops it. That wall is narrow in σ, so σ's coordinate t is logarithmic down to it:
 * sinh(σ/LINEAR_FROM) = sinh(t)·wall/LINEAR_FROM.
 */
export class NormalClusters {
  /** Set by `forward`: that conditional SD, and the mean and the sum of squared departures of the coordinates. */
  private spread = 1;
  private centre = 0;
  private squares = 0;

  constructor(
    private readonly setting: Setting,
    private readonly count: number,
  ) {}

  /** σ, with its sign. */
  scale(position: Float64Array): number {
    const { wall, scaleAt } = this.setting;
    return LINEAR_FROM * Math.asinh((wall / LINEAR_FROM) * Math.sinh(position[scaleAt]));
  }

  /** Writes the effects, and σ with σ·mean(u). Returns their log prior with the log Jacobian. */
  forward(position: Float64Array, xi2: number, effects: Float64Array, prior: Float64Array): number {
    const { count } = this;
    const { effectsAt, priorSd } = this.setting;
    const scale = this.scale(position);
    const spread = this.conditionalSd(scale, xi2);
    this.spread = spread;
    this.centre = this.squares = 0;
    for (let j = 0; j < count; j++) this.centre += position[effectsAt + j] / count;
    for (let j = 0; j < count; j++) {
      const departure = position[effectsAt + j] - this.centre;
      this.squares += departure * departure;
      effects[j] = scale * spread * departure;
    }
    prior[0] = Math.abs(scale);
    prior[1] = scale * this.centre;
    const squares = this.squares * spread ** 2 + count * this.centre ** 2;
    const logPrior = -(squares + (scale / priorSd) ** 2) / 2;
    return logPrior + (count - 1) * Math.log(spread) + Math.log(this.slope(position));
  }

  /** The inverse of `forward`: writes the coordinates of |σ|, whose sign stays, and of effects σu_j that are not centred. */
  writeCoordinates(position: Float64Array, xi2: number, sd: number, uncentred: Float64Array): void {
    const { wall, scaleAt } = this.setting;
    const scale = position[scaleAt] < 0 ? -sd : sd;
    position[scaleAt] = Math.asinh((LINEAR_FROM / wall) * Math.sinh(scale / LINEAR_FROM));
    const spread = this.conditionalSd(scale, xi2);
    const centre = mean(uncentred) / scale;
    for (let j = 0; j < this.count; j++)
      position[this.setting.effectsAt + j] = centre + (uncentred[j] / scale - centre) / spread;
  }

  /** The chain rule, after `forward`. It adds to `inXi2`, and returns the derivative in σ for `finish`. */
  backward(
    position: Float64Array,
    xi2: number,
    inEffect: Float64Array,
    inXi2: Float64Array,
    out: Float64Array,
  ): number {
    const { spread, centre, count } = this;
    const { effectsAt, priorSd, throughXi2 } = this.setting;
    const scale = this.scale(position);
    let inMean = 0;
    for (let j = 0; j < count; j++) inMean += inEffect[j] / count;
    let inScale = 0;
    for (let j = 0; j < count; j++) {
      const departure = position[effectsAt + j] - centre;
      out[effectsAt + j] = spread * (scale * (inEffect[j] - inMean) - spread * departure) - centre;
      inScale += spread * departure * inEffect[j];
    }
    const inLogSpread = scale * inScale - this.squares * spread ** 2 + count - 1;
    const shrinking = inLogSpread * spread ** 2 * scale;
    if (inXi2.length) inXi2[0] -= shrinking * scale * throughXi2 * xi2;
    return inScale - shrinking * this.information(xi2) - scale / priorSd ** 2;
  }

  /** Writes the derivative in t, from the whole derivative in σ. */
  finish(position: Float64Array, inScale: number, out: Float64Array): void {
    const { scaleAt } = this.setting;
    const inJacobian = Math.tanh(this.scale(position) / LINEAR_FROM) / LINEAR_FROM;
    out[scaleAt] = (inScale - inJacobian) * this.slope(position) + Math.tanh(position[scaleAt]);
  }

  /** dσ/dt. */
  private slope(position: Float64Array): number {
    const { wall, scaleAt } = this.setting;
    return (wall * Math.cosh(position[scaleAt])) / Math.cosh(this.scale(position) / LINEAR_FROM);
  }

  private information(xi2: number): number {
    return this.setting.direct + this.setting.throughXi2 * xi2 ** 2;
  }

  private conditionalSd(scale: number, xi2: number): number {
    return 1 / Math.sqrt(1 + scale * scale * this.information(xi2));
  }
}

/** The coordinates of the normal part of μ, and of ν, where the model has them. */
export function normalClusters(design: Design, at: Places): { onEvents?: NormalClusters; onDeath?: NormalClusters } {
  if (at.clusters < 0 && at.deaths < 0) return {};
  const { subjects, clusters, structure, priors } = design;
  const totals = totalsOf(subjects);
  const deaths = structure.terminal ? totals.deaths : 0;
  // What a typical cluster's events tell of μ_j, and its deaths of ξ₂μ_j + ν_j, as precisions.
  const byEvents = totals.events / (1 + (2 * totals.events) / (subjects.length + 1)) / clusters;
  const byDeaths = (deaths * roughShape(chooseAnchors(subjects)) ** 2) / clusters;
  const onEvents: Setting = {
    scaleAt: at.clusterScale,
    effectsAt: at.clusters,
    priorSd: clusterParts(design).spread ? priors.clusterSpreadSd : priors.clusterAtomSd,
    direct: byEvents,
    throughXi2: byDeaths,
    wall: Math.min(LINEAR_FROM, 1 / (priors.association.sd * Math.sqrt(deaths))),
  };
  const onDeath: Setting = {
    scaleAt: at.deathScale,
    effectsAt: at.deaths,
    priorSd: priors.clusterDeathSd,
    direct: byDeaths,
    throughXi2: 0,
    wall: LINEAR_FROM,
  };
  return {
    onEvents: at.clusters < 0 ? undefined : new NormalClusters(onEvents, clusters),
    onDeath: at.deaths < 0 ? undefined : new NormalClusters(onDeath, clusters),
  };
}
