// Two-sided tests and intervals, from Student's t or, with infinite degrees of freedom, from the normal.
import { logGamma } from './special.js';

/** 1 / (1 + term(1) / (1 + term(2) / (1 + …))), by Lentz's method. */
function continuedFraction(term: (k: number) => number): number {
  let [value, above, below] = [1, 1, 0];
  for (let k = 1; k < 100_000; k++) {
    above = 1 + term(k) / above;
    below = 1 / (1 + term(k) * below);
    value *= above * below;
    if (Math.abs(above * below - 1) < 1e-15) break;
  }
  return 1 / value;
}

/** The regularised incomplete beta function. `rest` is 1 − x, given apart to keep its digits. */
function incompleteBeta(x: number, rest: number, a: number, b: number): number {
  if (x > (a + 1) / (a + b + 2)) return 1 - incompleteBeta(rest, x, b, a);
  const logFront = a * Math.log(x) + b * Math.log(rest) + logGamma(a + b) - logGamma(a) - logGamma(b);
  const fraction = continuedFraction((k) => {
    const m = Math.floor(k / 2);
    const top = k % 2 === 0 ? m * (b - m) : -(a + m) * (a + b + m);
    return (top * x) / ((a + k - 1) * (a + k));
  });
  return (Math.exp(logFront) * fraction) / a;
}

/** P(|Z| > z): a series near 0, and Laplace's continued fraction beyond. */
function normalTails(z: number): number {
  const twiceDensity = Math.sqrt(2 / Math.PI) * Math.exp(-(z ** 2) / 2);
  if (z > 2) return (twiceDensity / z) * continuedFraction((k) => k / z ** 2);
  let series = 0;
  for (let term = z, k = 3; term > 1e-17 * series; k += 2) {
    series += term;
    term *= z ** 2 / k;
  }
  return 1 - twiceDensity * series;
}

export function twoSidedP(statistic: number, degrees: number): number {
  if (degrees === Infinity) return normalTails(Math.abs(statistic));
  const square = statistic ** 2;
  return incompleteBeta(degrees / (degrees + square), square / (degrees + square), degrees / 2, 0.5);
}

/** How many standard errors an interval of this level reaches to each side. */
export function criticalValue(level: number, degrees: number): number {
  const isShort = (reach: number): boolean => twoSidedP(reach, degrees) > 1 - level;
  let [low, high] = [0, 1];
  while (isShort(high)) high *= 2;
  for (let round = 0; round < 60; round++) {
    const middle = (low + high) / 2;
    if (isShort(middle)) low = middle;
    else high = middle;
  }
  return high;
}
