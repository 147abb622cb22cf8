import { checkPath } from '../base/atomic.js';
import type { ProgressOption } from '../display/progress.js';
import { checkCount, checkSeed } from '../base/checks.js';
import { LIMITS } from '../model/limits.js';
import { checkedLevel } from '../posterior/options.js';

/** How to sample. The defaults suit most trials. */
export interface FitOptions {
  /** One seed gives the same draws, whatever the number of threads. 1 unless set. */
  seed?: number;
  /** 4 unless set. */
  chains?: number;
  /** Iterations that each chain spends adapting, and does not keep. */
  warmup?: number;
  /** Draws to keep from each chain. Left out, sampling goes on until the fit has converged, or to a cap. */
  draws?: number;
  /** Worker threads; as many as there are cores and chains unless set. 0 samples on the calling thread. */
  threads?: number;
  /** `false` for no progress bar, or a function that is told the fraction done and the phase. */
  progress?: ProgressOption;
  /** Stops the fit when it aborts. */
  signal?: AbortSignal;
  /** A folder that keeps fits: the same fit is read back from it, and one that was stopped carries on. */
  cache?: string;
}

const FIT_OPTIONS = ['seed', 'chains', 'warmup', 'draws', 'threads', 'progress', 'signal', 'cache'];

/** R-hat splits each chain in two, and needs a variance within each half. */
const FEWEST_DRAWS = 4;

/** Checks the options of a fit, among any `others` that the method takes, and fills in the defaults. */
export function checkFitOptions(
  options: FitOptions = {},
  method = 'fit',
  others: string[] = [],
): FitOptions & { seed: number; chains: number } {
  if (options?.draws !== undefined) checkCount('`draws`', options.draws, FEWEST_DRAWS, LIMITS.draws);
  checkedLevel(method, options, [...FIT_OPTIONS, ...others]);
  const { seed = 1, chains = 4, warmup, threads, cache } = options;
  if (warmup !== undefined) checkCount('`warmup`', warmup, 0, LIMITS.draws);
  if (threads !== undefined) checkCount('`threads`', threads, 0);
  if (cache !== undefined) checkPath('`cache`', cache);
  return { ...options, seed: checkSeed(seed), chains: checkCount('`chains`', chains, 1, LIMITS.chains) };
}
