import type { Warning } from '../base/warning.js';

/** What one chain kept after warm-up. */
export interface ChainDraws {
  /** Draw after draw, each of `drawSize(design)` numbers. */
  values: Float64Array;
  /** Transitions after warm-up, which outnumber the draws when the chain was thinned. */
  transitions: number;
  divergences: number;
  /** Gradients evaluated, warm-up included. */
  gradients: number;
}

/** The outcome of sampling. */
export interface Samples {
  chains: ChainDraws[];
  seed: number;
  warmup: number;
  /** What gives these draws again, with the seed. A file of format 1 lacks it. */
  asked?: { warmup?: number; draws?: number };
  /** What the sampler found amiss, such as reaching its cap; each says what to do. */
  warnings: Warning[];
}

/** Where a chain stands, as plain JSON: restoring it gives the draws that the chain would have made. */
export type ChainState = Record<string, unknown>;

/** A run that can be resumed. */
export interface Checkpoint {
  states: ChainState[];
  chains: ChainDraws[];
}

export interface SampleOptions {
  seed: number;
  chains: number;
  warmup?: number;
  /** Per chain. Left out, sampling goes on until there is no `shortfall`, or to the cap. */
  draws?: number;
  /** Worker threads; 0 runs the chains on the calling thread. */
  threads?: number;
  signal?: AbortSignal;
  /** The share of the work done, from 0 to 1 as now estimated, and the phase in words. */
  onProgress?: (fraction: number, phase: string) => void;
  /** How far the draws are from enough: at most 1 means stop, and 2 means that about twice as many are needed. */
  shortfall: (chains: ChainDraws[]) => number;
  resume?: Checkpoint;
  /** Called every few seconds, and before a cancelled run rejects. */
  onCheckpoint?: (checkpoint: Checkpoint) => void | Promise<void>;
}
