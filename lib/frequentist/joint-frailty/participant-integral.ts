import { logConstant, NEGLIGIBLE, penalty, penaltySlope, trapezoidStep } from './frailty-density.js';

/**
 * The integral over one participant's frailty, of exp((n·r + Δ·d)z − A·e^(rz) − B·e^(dz)) times the density of z.
 * r and d are the frailty's loadings on the log rate and the log death hazard; A and B are cumulative hazards.
 * After `integrate`, the fields hold the posterior means that the gradient needs.
 */
export class ParticipantIntegral {
  mode = 0;
  z = 0;
  /** A·e^(rz) and B·e^(dz), and each times z. */
  events = 0;
  deaths = 0;
  zEvents = 0;
  zDeaths = 0;
  penaltySlope = 0;
  private readonly skew: number;
  private readonly logConstant: number;

  constructor(
    private readonly onRate: number,
    private readonly onDeath: number,
    gamma: boolean,
  ) {
    this.skew = gamma ? onRate : 0;
    this.logConstant = logConstant(this.skew);
  }

  /** Returns the integral's log. `start` is a guess at the mode. */
  integrate(n: number, died: number, a: number, b: number, start: number): number {
    const { onRate, onDeath, skew } = this;
    const linear = n * onRate + died * onDeath;
    const steepness = Math.max(Math.abs(onRate), Math.abs(onDeath));

    let mode = start;
    let rateAtMode: number, hazardAtMode: number, curvature: number;
    for (let iteration = 0; ; iteration++) {
      rateAtMode = Math.exp(onRate * mode);
      hazardAtMode = b * Math.exp(onDeath * mode);
      const normal = Math.abs(skew) < 1e-6;
      const slope =
        linear - onRate * a * rateAtMode - onDeath * hazardAtMode - (normal ? mode : (rateAtMode - 1) / skew);
      curvature = onRate * onRate * a * rateAtMode + onDeath * onDeath * hazardAtMode + (normal ? 1 : rateAtMode);
      if (slope * slope < 1e-3 * curvature) break;
      if (iteration === 200) return NaN;
      mode += Math.max(-1.5 / steepness, Math.min(1.5 / steepness, slope / curvature));
    }

    const step = trapezoidStep(curvature, steepness);
    const top = linear * mode - a * rateAtMode - hazardAtMode - penalty(mode, skew, rateAtMode);
    let rateFactor = Math.exp(onRate * step);
    let hazardFactor = Math.exp(onDeath * step);
    let total = 0;
    let sumZ = 0;
    let sumEvents = 0;
    let sumDeaths = 0;
    let sumZEvents = 0;
    let sumZDeaths = 0;
    let sumSlope = 0;
    for (let direction = 1; direction >= -1; direction -= 2) {
      let z = mode;
      let rate = rateAtMode;
      let hazard = hazardAtMode;
      if (direction < 0) {
        z -= step;
        rate *= rateFactor = 1 / rateFactor;
        hazard *= hazardFactor = 1 / hazardFactor;
      }
      for (; ; z += direction * step, rate *= rateFactor, hazard *= hazardFactor) {
        const weight = Math.exp(linear * z - a * rate - hazard - penalty(z, skew, rate) - top);
        if (!(weight > NEGLIGIBLE * total)) break;
        total += weight;
        sumZ += weight * z;
        sumEvents += weight * rate;
        sumDeaths += weight * hazard;
        sumZEvents += weight * rate * z;
        sumZDeaths += weight * hazard * z;
        if (skew !== 0) sumSlope += weight * penaltySlope(z, skew, rate);
      }
    }
    this.mode = mode;
    this.z = sumZ / total;
    this.events = (a * sumEvents) / total;
    this.deaths = sumDeaths / total;
    this.zEvents = (a * sumZEvents) / total;
    this.zDeaths = sumZDeaths / total;
    this.penaltySlope = sumSlope / total;
    return top + Math.log(total * step) + this.logConstant;
  }
}
