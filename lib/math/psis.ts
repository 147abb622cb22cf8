// Pareto-smoothed importance sampling (Vehtari and others, 2024), equal to R's loo with a relative efficiency of 1.
import { logSumExp, quickExp } from './special.js';

const SHORTEST_TAIL = 5;

/** A product spares most of the logs. It would round away a tiny factor, which is left to `log1p`. */
function meanLog1p(factor: number, values: Float64Array): number {
  const count = values.length;
  const pairs = Math.abs(factor * values[count - 1]) < 1e-3 ? 0 : count >> 1;
  let total = 0;
  let product = 1;
  for (let i = 0; i < pairs; i++) {
    product *= (1 + factor * values[i]) * (1 + factor * values[pairs + i]);
    if (product > 1e-50 && product < 1e50) continue;
    total += Math.log(product);
    product = 1;
  }
  for (let i = 2 * pairs; i < count; i++) total += Math.log1p(factor * values[i]);
  return (total + Math.log(product)) / count;
}

/** A copy whose first `count` values are the lowest, in ascending order (Hoare's selection). */
function lowestFirst(given: ArrayLike<number>, count: number): Float64Array {
  const values = new Float64Array(given);
  for (let low = 0, high = values.length - 1; low < high && count < values.length;) {
    const pivot = values[count];
    let [i, j] = [low, high];
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const value = values[i];
      values[i++] = values[j];
      values[j--] = value;
    }
    if (j < count) low = i;
    if (count < i) high = j;
  }
  values.subarray(0, count).sort();
  return values;
}

/** The generalised Pareto fit of Zhang and Stephens (2009) to ascending values, with k drawn a little towards ½. */
function fitPareto(excesses: Float64Array): { k: number; sigma: number } {
  const n = excesses.length;
  const points = 30 + Math.floor(Math.sqrt(n));
  const quartile = excesses[Math.floor(n / 4 + 0.5) - 1];
  const thetas = Array.from({ length: points }, (_, j) => {
    return 1 / excesses[n - 1] + (1 - Math.sqrt(points / (j + 0.5))) / (3 * quartile);
  });
  const profile = thetas.map((theta) => {
    const k = meanLog1p(-theta, excesses);
    return n * (Math.log(-theta / k) - k - 1);
  });
  const logTotal = logSumExp(profile);
  const theta = thetas.reduce((total, one, j) => total + one * Math.exp(profile[j] - logTotal), 0);
  const k = meanLog1p(-theta, excesses);
  return { k: Number.isNaN(k) ? Infinity : (k * n + 5) / (n + 10), sigma: -k / theta };
}

/**
 * The log of one observation's leave-one-out predictive density, from the posterior draws of its log likelihood.
 * Above a Pareto k of 0.7 the estimate is unreliable; k is infinite where the tail is too short or too flat to fit.
 */
export function leaveOneOut(logLikelihoods: ArrayLike<number>): { logDensity: number; paretoK: number } {
  // The importance ratios are 1 / L, so the largest come first.
  const count = logLikelihoods.length;
  const tail = Math.ceil(Math.min(0.2 * count, 3 * Math.sqrt(count)));
  const ratios = lowestFirst(logLikelihoods, tail + 1);
  const lowest = ratios[0];
  const hasTail = tail >= SHORTEST_TAIL && ratios[tail - 1] > lowest;
  for (let s = 0; s < count; s++) ratios[s] = quickExp(lowest - ratios[s]);

  // Σ ratio and Σ ratio·L / e^lowest, to which each ratio that is left as it is adds 1.
  let [weights, weighted, paretoK] = [0, count, Infinity];
  if (hasTail) {
    const cutoff = ratios[tail];
    const excesses = new Float64Array(tail);
    for (let s = 0; s < tail; s++) excesses[s] = ratios[tail - 1 - s] - cutoff;
    const { k, sigma } = fitPareto(excesses);
    paretoK = k;
    for (let s = 0; s < tail && Number.isFinite(k); s++) {
      const smoothed = Math.min(1, cutoff + (sigma * Math.expm1(-k * Math.log((s + 0.5) / tail))) / k);
      weighted += smoothed / ratios[s] - 1;
      ratios[s] = smoothed;
    }
  }
  for (let s = 0; s < count; s++) weights += ratios[s];
  return { logDensity: lowest + Math.log(weighted / weights), paretoK };
}
