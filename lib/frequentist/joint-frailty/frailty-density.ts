import { logGamma, power } from '../../math/special.js';

/*
 * A gamma frailty with mean 1 and variance q² is written e^(qz). The density of z is
 * exp(−(e^(qz) − 1 − qz) / q²) times a constant. It is smooth in q, and at q = 0 it is the standard normal, so a
 * variance of 0 is an ordinary point of the likelihood, and a log-normal frailty is the case q = 0.
 */

/** Below this |qz| the closed forms cancel, and their series take over. */
const SMALL = 0.02;

/** −log density of z, less its constant. `frailty` is e^(qz). */
export function penalty(z: number, q: number, frailty: number): number {
  const y = q * z;
  if (Math.abs(y) < SMALL) return z * z * (1 / 2 + y * (1 / 6 + y * (1 / 24 + y / 120)));
  return (frailty - 1 - y) / (q * q);
}

/** The derivative of `penalty` in q. */
export function penaltySlope(z: number, q: number, frailty: number): number {
  const y = q * z;
  if (Math.abs(y) < SMALL) return z * z * z * (1 / 6 + y * (1 / 12 + y * (1 / 40 + y / 180)));
  return (y * (frailty + 1) - 2 * (frailty - 1)) / (q * q * q);
}

/** The log of the density's constant: −½ log 2π, less the remainder of Stirling's formula for log Γ(1 / q²). */
export function logConstant(q: number): number {
  const k = 1 / (q * q);
  if (k > 100) return -0.5 * Math.log(2 * Math.PI) - q ** 2 / 12 + power(q * q, 3) / 360;
  return (k - 0.5) * Math.log(k) - k - logGamma(k);
}

export const logConstantSlope = (q: number): number => (logConstant(q + 1e-4) - logConstant(q - 1e-4)) / 2e-4;

/**
 * The trapezoid rule's step for an error near 1e-7, on an integrand whose log has this curvature at its mode and holds
 * terms in e^(±steepness·z). The constants are fitted to the exact error on a gamma integral, 2|Γ(m + 2πi/h)| / Γ(m).
 */
export const trapezoidStep = (curvature: number, steepness: number): number =>
  (2 * Math.PI) / Math.sqrt(32 * curvature + 120 * steepness * steepness);

/** Both integrands are log-concave, so a rule walks out from the mode until its terms fall below this share. */
export const NEGLIGIBLE = 1e-8;
