import { once, setMaxListeners } from 'node:events';
import { createRequire } from 'node:module';
import { setImmediate } from 'node:timers/promises';
import { InputError } from '../base/input-error.js';
import { startWorker } from '../base/threads.js';
import type { Design } from '../model/design.js';
import { ChainRunner, type Leg, type LegResult } from './chain.js';
import type { Target } from './target.js';

/** A place where legs run, one at a time. A leg under way rejects when `signal` aborts. */
export interface Runner {
  run(leg: Leg, signal?: AbortSignal): Promise<LegResult>;
  close(): Promise<unknown>;
}

export function inlineRunner(design: Design, target: Target): Runner {
  const runner = new ChainRunner(design, target);
  return {
    async run(leg, signal) {
      await setImmediate(undefined, { signal });
      return runner.run(leg);
    },
    close: () => Promise.resolve(),
  };
}

export function workerRunner(design: Design): Runner {
  const worker = startWorker(createRequire(import.meta.url).resolve('#worker'), design);
  let failure: Error | undefined;
  worker.on('error', (error) => (failure = error.name === 'InputError' ? new InputError(error.message) : error));
  return {
    async run(leg, signal) {
      if (failure) throw failure;
      // Every worker of a fit waits on this signal, and Node warns when one has more than ten listeners.
      if (signal) setMaxListeners(0, signal);
      worker.postMessage(leg);
      try {
        return ((await once(worker, 'message', { signal })) as [LegResult])[0];
      } catch (error) {
        throw failure ?? error;
      }
    },
    close: () => worker.terminate(),
  };
}
