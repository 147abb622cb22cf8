import type { ChainDraws } from '../sampler/types.js';

/** Chains without their draws, which are stored as numbers and not as JSON. */
export type Stored<T extends { chains: ChainDraws[] }> = Omit<T, 'chains'> & { chains: Omit<ChainDraws, 'values'>[] };

export function splitChains<T extends { chains: ChainDraws[] }>(whole: T): [Stored<T>, Float64Array[]] {
  const chains = whole.chains.map((chain) => ({ ...chain, values: undefined }));
  return [{ ...whole, chains }, whole.chains.map(({ values }) => values)];
}

export const joinChains = <T extends { chains: ChainDraws[] }>(stored: Stored<T>, arrays: Float64Array[]): T =>
  ({ ...stored, chains: stored.chains.map((chain, c) => ({ ...chain, values: arrays[c] })) }) as T;
