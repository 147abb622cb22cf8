import { mean } from './statistics.js';

/** Past this lag, one Fourier transform of each chain costs less than summing lag by lag. */
const DIRECT_LAGS = 96;

/** The discrete Fourier transform, in place, of a length that is a power of 2. */
function fourier(real: Float64Array, imaginary: Float64Array): void {
  const size = real.length;
  for (let i = 1, j = 0; i < size; i++) {
    let bit = size >> 1;
    for (; j & bit; bit >>= 1) j ^= bit;
    j ^= bit;
    if (i < j) [real[i], real[j], imaginary[i], imaginary[j]] = [real[j], real[i], imaginary[j], imaginary[i]];
  }
  for (let half = 1; half < size; half *= 2) {
    for (let k = 0; k < half; k++) {
      const cos = Math.cos((Math.PI * k) / half);
      const sin = -Math.sin((Math.PI * k) / half);
      for (let a = k, b = k + half; b < size; a += 2 * half, b += 2 * half) {
        const re = real[b] * cos - imaginary[b] * sin;
        const im = real[b] * sin + imaginary[b] * cos;
        real[b] = real[a] - re;
        imaginary[b] = imaginary[a] - im;
        real[a] += re;
        imaginary[a] += im;
      }
    }
  }
}

/** Σ x(i)·x(i + lag) over all the chains, for every lag. */
function allLaggedProducts(chains: Float64Array[]): Float64Array {
  const size = 1 << Math.ceil(Math.log2(2 * chains[0].length));
  const power = new Float64Array(size);
  for (const chain of chains) {
    const real = new Float64Array(size);
    const imaginary = new Float64Array(size);
    real.set(chain);
    fourier(real, imaginary);
    for (let k = 0; k < size; k++) power[k] += (real[k] ** 2 + imaginary[k] ** 2) / size;
  }
  fourier(power, new Float64Array(size));
  return power;
}

function laggedProducts(chains: Float64Array[], lag: number): number {
  let total = 0;
  for (const chain of chains) for (let i = lag; i < chain.length; i++) total += chain[i] * chain[i - lag];
  return total;
}

/** The autocovariance at a lag, with divisor n, averaged over chains of one length n. */
export function meanAutocovariance(chains: Float64Array[]): (lag: number) => number {
  const centred = chains.map((chain) => {
    const centre = mean(chain);
    const copy = chain.slice();
    for (let i = 0; i < copy.length; i++) copy[i] -= centre;
    return copy;
  });
  let all: Float64Array | undefined;
  return (lag) =>
    (lag < DIRECT_LAGS ? laggedProducts(centred, lag) : (all ??= allLaggedProducts(centred))[lag]) /
    (chains.length * chains[0].length);
}
