// The sampler holds the shapes on a standard scale, where two quantiles of the residual are fixed: the upper at 0 and
// the lower at −SPREAD. Both lie where the deaths are. NUTS moves the overall location and scale, which the data fix
// well, and the mixture can change its form without moving them. α₀, an extrapolation when few die, follows.
import type { Mixture } from '../../likelihood/mixture.js';
import type { Subject } from '../../model/design.js';
import { Estimators } from '../../trial/estimators.js';

export const SPREAD = 4;

/** Every Weibull residual has this chance to be below 0. */
const PIVOT = 1 - Math.exp(-1);

/** The two chances of death that fix the scale, and the log times at which the trial reaches about those. */
export interface Anchors {
  lower: number;
  upper: number;
  lowerLogTime: number;
  upperLogTime: number;
}

/** The Kaplan–Meier chance of death at the 15th and 85th percentile of the deaths, kept apart and off the extremes. */
export function chooseAnchors(subjects: readonly Subject[]): Anchors {
  const estimators = new Estimators(subjects);
  const { times, counts } = estimators.deaths;
  const deaths = times.flatMap((time, k) =>
    Array.from({ length: counts[k] }, () => ({ chance: 1 - estimators.survival(time), logTime: Math.log(time) })),
  );
  if (deaths.length === 0) return { lower: 0.15, upper: PIVOT, lowerLogTime: -1.8, upperLogTime: 0 };
  const upper = Math.min(PIVOT, Math.max(0.02, deaths[Math.floor(0.85 * deaths.length)].chance));
  const lower = Math.min(upper / 4, Math.max(upper / 8, deaths[Math.floor(0.15 * deaths.length)].chance));
  const logTimeAt = (chance: number): number => {
    const death = deaths.find((d) => d.chance >= chance) ?? deaths[deaths.length - 1];
    return death.logTime + Math.log(chance / death.chance);
  };
  const upperLogTime = logTimeAt(upper);
  return { lower, upper, upperLogTime, lowerLogTime: Math.min(logTimeAt(lower), upperLogTime - 0.2) };
}

/** The shape of the one Weibull that passes through both anchors. */
export function roughShape({ lower, upper, lowerLogTime, upperLogTime }: Anchors): number {
  return Math.log(Math.log1p(-upper) / Math.log1p(-lower)) / (upperLogTime - lowerLogTime);
}

/** The residual below which the mixture has this chance: Newton's method on the log chance, within a bracket. */
export function residualQuantile({ shapes, weights }: Mixture, chance: number, guess: number): number {
  if (chance >= PIVOT) return 0;
  let low = -Infinity;
  let high = 0;
  let e = Math.min(guess, -1e-3);
  for (let iteration = 0; iteration < 200; iteration++) {
    let below = 0;
    let density = 0;
    for (let k = 0; k < shapes.length; k++) {
      if (weights[k] < 1e-12) continue;
      const hazard = Math.exp(shapes[k] * e);
      const survival = Math.exp(-hazard);
      below += weights[k] * (1 - survival);
      density += weights[k] * shapes[k] * hazard * survival;
    }
    if (below > chance) high = e;
    else low = e;
    const step = (Math.log(below / chance) * below) / density;
    // The error after a step is about its square.
    if (Math.abs(step) < -1e-4 * e) return e - step;
    e = e - step > low && e - step < high ? e - step : low > -Infinity ? (low + high) / 2 : 2 * e;
  }
  return NaN;
}
