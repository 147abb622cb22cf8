// How many worker threads fits and studies use, and how one is started.
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { addressLimit, freeAddressSpace } from './address-space.js';
import { cpuQuota } from './cpu-quota.js';

const MB = 1024 * 1024;
/** An idle worker reserves 130 MB on Node 20 and 410 MB on Node 26. The rest is for its trial and draws. */
const WORKER_BYTES = 600 * MB;
/** Left to the calling thread, for the draws and the results. */
const SPARE_BYTES = 1000 * MB;
/** For compiled code a worker reserves 512 MB unless told otherwise, and uses a few. */
const SMALL_WORKER = { codeRangeSizeMb: 32 };

/** These count against the free address space, since one that has just started has not yet taken its share. */
let running = 0;

/**
 * The number of workers for `jobs` jobs: as many as were `asked` for, or one for each core that the process may use. A
 * worker that finds no address space ends the whole process, so there are no more than fit, which may be none.
 */
export function chooseThreads(asked: number | undefined, jobs: number): number {
  const wanted = asked ?? Math.min(availableParallelism(), Math.ceil(cpuQuota()));
  const room = Math.floor((freeAddressSpace() - SPARE_BYTES) / WORKER_BYTES) - running;
  return Math.max(0, Math.min(wanted, jobs, room));
}

export function startWorker(file: string, workerData: unknown): Worker {
  const resourceLimits = addressLimit() < Infinity ? SMALL_WORKER : undefined;
  // A worker is plain compiled JavaScript, and must not inherit a loader or `--eval` from the command line.
  const worker = new Worker(file, { workerData, execArgv: [], resourceLimits });
  running++;
  return worker.once('exit', () => running--);
}
