import { power } from './special.js';
import { quantileOfSorted, sd, sorted, sum } from './statistics.js';

/** `count` evenly spaced numbers, with both ends. */
export const evenlySpaced = (from: number, to: number, count: number): number[] =>
  Array.from({ length: count }, (_, k) => (k === count - 1 ? to : from + ((to - from) * k) / (count - 1)));

/** A Gaussian kernel estimate of the density at each point. The weights sum to 1, and are equal if left out. */
export function kernelDensity(
  values: ArrayLike<number>,
  points: readonly number[],
  bandwidth: number,
  weights?: ArrayLike<number>,
): number[] {
  return points.map((point) => {
    let total = 0;
    for (let i = 0; i < values.length; i++) {
      const z = (values[i] - point) / bandwidth;
      if (Math.abs(z) < 5) total += (weights ? weights[i] : 1 / values.length) * Math.exp((-z * z) / 2);
    }
    return total / (bandwidth * Math.sqrt(2 * Math.PI));
  });
}

/** Silverman's rule, for the few hundred independent draws that a converged chain is sure to be worth. */
export function bandwidthFor(draws: ArrayLike<number>): number {
  const ascending = sorted(draws);
  const spread = Math.min(sd(draws), (quantileOfSorted(ascending, 0.75) - quantileOfSorted(ascending, 0.25)) / 1.34);
  return 0.9 * (spread || sd(draws)) * power(Math.min(draws.length, 400), -0.2);
}

export interface TwoModes {
  peaks: [number, number];
  /** The share of the draws about the lower of the two values. */
  shareOfFirst: number;
}

/** Two peaks of the density, each with a tenth of the draws or more, and between them a dip to 3/4 of the lower peak. */
export function twoModes(draws: ArrayLike<number>): TwoModes | undefined {
  const bandwidth = bandwidthFor(draws);
  if (draws.length < 200 || !(bandwidth > 0)) return undefined;
  const ascending = sorted(draws);
  const [from, to] = [0.002, 0.998].map((p) => quantileOfSorted(ascending, p));
  const points = evenlySpaced(from - 2 * bandwidth, to + 2 * bandwidth, 80);
  const density = kernelDensity(draws, points, bandwidth);
  let deepest = 0.75;
  let found: TwoModes | undefined;
  for (let dip = 1; dip < points.length - 1; dip++) {
    const [left, right] = [Math.max(...density.slice(0, dip)), Math.max(...density.slice(dip + 1))];
    const shareOfFirst = sum(density.slice(0, dip)) / sum(density);
    const depth = density[dip] / Math.min(left, right);
    if (depth < deepest && Math.abs(shareOfFirst - 0.5) <= 0.4) {
      deepest = depth;
      found = { peaks: [points[density.indexOf(left)], points[density.lastIndexOf(right)]], shareOfFirst };
    }
  }
  return found;
}
