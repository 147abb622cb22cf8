// Coordinates of the frailty SDs, with their prior.
import { log1pExp, logistic } from '../../math/special.js';
import { MAX_FRAILTY_SD, type Design, type Priors } from '../../model/design.js';
import type { Draw } from '../../model/draw.js';
import { WALL_PRECISION } from '../prior-density.js';
import type { Places } from './layout.js';

export interface FrailtyCoordinates {
  /** Set by `forward`: a typical τ², and the log of the mean odds of a structural zero. */
  readonly variance: number;
  readonly zeroLevel: number;
  /** Writes the τ_j, and returns their log prior with the log Jacobian. */
  forward(position: Float64Array, draw: Draw): number;
  /** The chain rule, from the derivatives in each τ_j, in `variance` and in `zeroLevel`. */
  backward(
    position: Float64Array,
    draw: Draw,
    inSd: Float64Array,
    inVariance: number,
    inZero: number,
    out: Float64Array,
  ): void;
}

/** The total dispersion is this times softplus of its coordinate: logarithmic below, and linear above. */
const DISPERSION_UNIT = 0.2;

/** The coordinate x, from log(b/a). */
export const splitCoordinate = (logOdds: number): number => Math.asinh(Math.exp(-logOdds / 2));

/**
 * With rare events the data fix a = τ² plus b = −log(1 − p), and say little about the split. So the coordinates are
 * that total and one for the split, along which the ridge is straight. It is x > 0 with a = total·tanh²x: linear in τ
 * where that nears 0, and in log b where that does, so neither end has a long tail. log τ_j = log τ̄ + s·t_j, where s may
 * have either sign, and τ̄ is whatever makes the mean of τ_j² equal a.
 */
class Hierarchical implements FrailtyCoordinates {
  variance = 0;
  zeroLevel = 0;
  private centre = 0;
  private zeroPart = 0;

  constructor(
    private readonly at: Places,
    private readonly prior: Extract<Priors['frailty'], { kind: 'hierarchical' }>,
  ) {}

  forward(position: Float64Array, { frailtySd, frailtyPrior }: Draw): number {
    const { at, prior } = this;
    const total = DISPERSION_UNIT * log1pExp(position[at.dispersion]);
    let logDensity = Math.log(logistic(position[at.dispersion]) / total);
    this.variance = total;
    if (at.zeroLevel >= 0) {
      const root = Math.tanh(position[at.zeroLevel]);
      this.variance = total * root * root;
      const b = (this.zeroPart = total / Math.cosh(position[at.zeroLevel]) ** 2);
      this.zeroLevel = Math.log(Math.expm1(b));
      logDensity += Math.log(b / -Math.expm1(-b) / Math.abs(root));
    }
    frailtySd[0] = this.centre = Math.sqrt(this.variance);
    if (at.frailties >= 0) {
      const spread = position[at.frailtySpread];
      let squares = 0;
      for (let j = 0; j < frailtySd.length; j++) {
        const t = position[at.frailties + j];
        const ratio = (frailtySd[j] = Math.exp(spread * t));
        squares += ratio * ratio;
        logDensity -= (t * t) / 2;
      }
      this.centre /= Math.sqrt(squares / frailtySd.length);
      for (let j = 0; j < frailtySd.length; j++) frailtySd[j] *= this.centre;
      frailtyPrior[0] = this.centre;
      frailtyPrior[1] = Math.abs(spread);
      logDensity -= (spread / prior.spreadSd) ** 2 / 2;
    }
    for (let j = 0; j < frailtySd.length; j++) logDensity -= (WALL_PRECISION * excess(frailtySd[j]) ** 2) / 2;
    return logDensity + Math.log(this.centre) - (this.centre / prior.centreSd) ** 2 / 2;
  }

  backward(
    position: Float64Array,
    { frailtySd }: Draw,
    inSd: Float64Array,
    inVariance: number,
    inZero: number,
    out: Float64Array,
  ): void {
    const { at, prior, variance, zeroPart: b } = this;
    let inLogCentre = 1 - (this.centre / prior.centreSd) ** 2;
    // From here on `inSd` holds the derivatives in log τ_j.
    for (let j = 0; j < inSd.length; j++)
      inLogCentre += inSd[j] = inSd[j] * frailtySd[j] - WALL_PRECISION * excess(frailtySd[j]);
    if (at.frailties >= 0) {
      const spread = position[at.frailtySpread];
      const perSquare = inLogCentre / (variance * inSd.length);
      let inSpread = -spread / prior.spreadSd ** 2;
      for (let j = 0; j < inSd.length; j++) {
        const t = position[at.frailties + j];
        const own = inSd[j] - perSquare * frailtySd[j] * frailtySd[j];
        out[at.frailties + j] = own * spread - t;
        inSpread += own * t;
      }
      out[at.frailtySpread] = inSpread;
    }
    const inLogA = inLogCentre / 2 + inVariance * variance;
    let inLogB = 0;
    if (at.zeroLevel >= 0) {
      inLogB = (inZero * b) / -Math.expm1(-b) + 1 - b / Math.expm1(b);
      const root = Math.tanh(position[at.zeroLevel]);
      out[at.zeroLevel] = ((2 * inLogA - 1) * b) / (variance + b) / root - 2 * inLogB * root;
    }
    const rising = logistic(position[at.dispersion]);
    out[at.dispersion] = ((inLogA + inLogB - 1) * rising) / log1pExp(position[at.dispersion]) + 1 - rising;
  }
}

const excess = (sd: number): number => (sd > MAX_FRAILTY_SD ? Math.log(sd / MAX_FRAILTY_SD) : 0);

/**
 * y = scale/τ² is Gamma(shape, 1), above a floor that the bound on τ sets. With y = floor + softplus(−t), both tails
 * of t are exponential: there is no wall for a trajectory to hit.
 */
class InverseGamma implements FrailtyCoordinates {
  variance = 0;
  zeroLevel = 0;
  private readonly rising: Float64Array;

  constructor(
    private readonly at: Places,
    private readonly prior: Extract<Priors['frailty'], { kind: 'inverseGamma' }>,
    clusters: number,
  ) {
    this.rising = new Float64Array(clusters);
  }

  forward(position: Float64Array, { frailtySd }: Draw): number {
    const { shape, scale } = this.prior;
    let logDensity = 0;
    this.variance = 0;
    for (let j = 0; j < frailtySd.length; j++) {
      const t = position[this.at.frailties + j];
      const softplus = log1pExp(-t);
      const y = scale / MAX_FRAILTY_SD ** 2 + softplus;
      this.rising[j] = -Math.expm1(-softplus);
      frailtySd[j] = Math.sqrt(scale / y);
      // τ²/(1 + τ²/4), so that one cluster with a large τ does not sway it.
      this.variance += scale / (y + scale / 4) / frailtySd.length;
      logDensity += (shape - 1) * Math.log(y) - y - t - softplus;
    }
    if (this.at.zeroLevel >= 0) this.zeroLevel = position[this.at.zeroLevel];
    return logDensity;
  }

  backward(
    _: Float64Array,
    { frailtySd }: Draw,
    inSd: Float64Array,
    inVariance: number,
    inZero: number,
    out: Float64Array,
  ): void {
    const { shape, scale } = this.prior;
    for (let j = 0; j < frailtySd.length; j++) {
      const y = scale / (frailtySd[j] * frailtySd[j]);
      const throughVariance = (inVariance * scale) / (y + scale / 4) ** 2 / frailtySd.length;
      const inY = (shape - 1 - (inSd[j] * frailtySd[j]) / 2) / y - 1 - throughVariance;
      out[this.at.frailties + j] = this.rising[j] * (1 - inY) - 1;
    }
    if (this.at.zeroLevel >= 0) out[this.at.zeroLevel] = inZero;
  }
}

export function frailtyCoordinates({ priors: { frailty }, clusters }: Design, at: Places): FrailtyCoordinates {
  return frailty.kind === 'hierarchical' ? new Hierarchical(at, frailty) : new InverseGamma(at, frailty, clusters);
}
