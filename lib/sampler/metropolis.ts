import type { Random } from '../math/random.js';
import { power } from '../math/special.js';

/** A step of a random walk, whose size is itself random between `smallest` and `largest`, so that none is tuned. */
export const wander = (random: Random, smallest: number, largest: number): number =>
  smallest * power(largest / smallest, random.uniform()) * random.normal();

/** The Metropolis rule. A NaN is a rejection. */
export const accepts = (random: Random, logRatio: number): boolean => -random.exponential() < logRatio;
