// R-hat, effective sample sizes and Monte Carlo error of Vehtari and others (2021), equal to those of R's posterior.
// Each takes chains of one length, and gives NaN where R gives NA: for constant draws, or too few.
import { meanAutocovariance } from './autocovariance.js';
import { normalScores } from './normal-scores.js';
import { mean, quantileOfSorted, sd, variance } from './statistics.js';

export interface Mixing {
  rhat: number;
  essBulk: number;
  essTail: number;
}

/** The chains end to end, in a new array. */
export function pooled(chains: Float64Array[]): Float64Array {
  const all = new Float64Array(chains.length * chains[0].length);
  chains.forEach((chain, c) => all.set(chain, c * chain.length));
  return all;
}

export function isConstant(chains: Float64Array[]): boolean {
  const first = chains[0][0];
  return chains.every((chain) => chain.every((value) => value === first));
}

/** The two halves of each chain, without the middle draw of an odd number. */
function split(chains: Float64Array[]): Float64Array[] {
  const half = chains[0].length >> 1;
  return chains.flatMap((chain) => [chain.subarray(0, half), chain.subarray(chain.length - half)]);
}

/** Twice the rank of each draw among all, less 2: a whole number even where ties share their mean rank. */
export function doubledRanks(chains: Float64Array[]): Float64Array[] {
  const ascending = pooled(chains).sort();
  const lastTie = new Uint32Array(ascending.length);
  for (let i = ascending.length - 1; i >= 0; i--) {
    lastTie[i] = i + 1 < ascending.length && ascending[i] === ascending[i + 1] ? lastTie[i + 1] : i;
  }
  return chains.map((chain) => {
    const ranks = new Float64Array(chain.length);
    for (let i = 0; i < chain.length; i++) {
      let first = 0;
      for (let width = ascending.length; width > 1; width -= width >> 1) {
        first += (width >> 1) * +(ascending[first + (width >> 1) - 1] < chain[i]);
      }
      ranks[i] = first + lastTie[first];
    }
    return ranks;
  });
}

function rankNormalised(chains: Float64Array[]): Float64Array[] {
  const scores = normalScores(chains.length * chains[0].length);
  const ranks = doubledRanks(chains);
  for (const chain of ranks) for (let i = 0; i < chain.length; i++) chain[i] = scores[chain[i]];
  return ranks;
}

function folded(chain: Float64Array, median: number): Float64Array {
  const distances = new Float64Array(chain.length);
  for (let i = 0; i < chain.length; i++) distances[i] = Math.abs(chain[i] - median);
  return distances;
}

function atMost(chain: Float64Array, limit: number): Float64Array {
  const indicators = new Float64Array(chain.length);
  for (let i = 0; i < chain.length; i++) indicators[i] = +(chain[i] <= limit);
  return indicators;
}

function basicRhat(chains: Float64Array[]): number {
  if (isConstant(chains)) return NaN;
  const n = chains[0].length;
  return Math.sqrt(variance(chains.map(mean)) / mean(chains.map(variance)) + (n - 1) / n);
}

/** Sums autocorrelations in pairs, for as long as the pairs are positive, and never lets them rise (Geyer, 1992). */
function basicEss(chains: Float64Array[]): number {
  const n = chains[0].length;
  if (n < 3 || isConstant(chains)) return NaN;
  const autocovariance = meanAutocovariance(chains);
  const within = (autocovariance(0) * n) / (n - 1);
  const total = (within * (n - 1)) / n + variance(chains.map(mean));
  const correlation = (lag: number): number => 1 - (within - autocovariance(lag)) / total;

  let [lag, even, pair, smallestPair, pairs] = [0, 1, 1 + correlation(1), Infinity, 0];
  while (lag < n - 5 && pair > 0) {
    smallestPair = Math.min(smallestPair, pair);
    pairs += smallestPair;
    lag += 2;
    even = correlation(lag);
    pair = even + correlation(lag + 1);
  }
  const draws = chains.length * n;
  const time = lag === 0 ? 2 : 2 * pairs - 1 + (pair >= 0 || even > 0 ? even : 0);
  return draws / Math.max(time, 1 / Math.log10(draws));
}

/** Rank-normalised split R-hat, and the effective sample sizes of the bulk and of the 5% tails. */
export function mixing(chains: Float64Array[]): Mixing {
  const ascending = pooled(chains).sort();
  if (chains[0].length < 4 || !Number.isFinite(ascending[0] + ascending[ascending.length - 1])) {
    return { rhat: NaN, essBulk: NaN, essTail: NaN };
  }
  const [low, high] = [0.05, 0.95].map((p) => quantileOfSorted(ascending, p));
  // Rounded as R's median is, since the last bit decides which folded draws tie.
  const median = (ascending[(ascending.length - 1) >> 1] + ascending[ascending.length >> 1]) / 2;
  const halves = split(chains);
  const bulk = rankNormalised(halves);
  return {
    rhat: Math.max(basicRhat(bulk), basicRhat(rankNormalised(halves.map((half) => folded(half, median))))),
    essBulk: basicEss(bulk),
    essTail: Math.min(...[low, high].map((limit) => basicEss(halves.map((half) => atMost(half, limit))))),
  };
}

/** The Monte Carlo standard error of the mean. */
export const mcseOfMean = (chains: Float64Array[]): number => sd(pooled(chains)) / Math.sqrt(basicEss(split(chains)));
