import { setImmediate } from 'node:timers/promises';
import { interruptible } from '../display/interrupt.js';
import { startProgress } from '../display/progress.js';
import type { WorkOptions } from './options.js';

/** A loop: `step` is called with 0, …, count − 1. */
export interface Stage {
  count: number;
  step: (index: number) => void;
}

const MILLISECONDS_BETWEEN_BREAKS = 40;

/** Runs loops one after another under one progress bar, with breaks in which an interrupt can be heard. */
export async function work(label: string, options: WorkOptions, ...stages: Stage[]): Promise<void> {
  const signal = interruptible(options.signal);
  const progress = startProgress(label, options.progress);
  try {
    let rested = -Infinity;
    for (const [done, { count, step }] of stages.entries()) {
      for (let index = 0; index < count; index++) {
        if (performance.now() - rested > MILLISECONDS_BETWEEN_BREAKS) {
          progress.update((done + index / count) / stages.length);
          await setImmediate();
          signal.throwIfAborted();
          rested = performance.now();
        }
        step(index);
      }
    }
    progress.update(1);
  } finally {
    progress.done();
  }
}
