import { once } from 'node:events';
import type { Worker } from 'node:worker_threads';
import { chooseThreads, startWorker } from '../base/threads.js';
import { builtFile } from './installation.js';
import type { StudyCell } from './plan.js';
import type { FitRecord, Task } from './records.js';

/** Makes the fits in order, one to a worker thread at a time, and hands each over as it ends. */
export async function runTasks(
  cells: StudyCell[],
  tasks: Task[],
  { threads, signal }: { threads?: number; signal?: AbortSignal },
  onResult: (task: Task, fit: FitRecord) => Promise<void>,
): Promise<void> {
  signal?.throwIfAborted();
  if (tasks.length === 0) return;
  const queue = tasks.values();
  const length = Math.max(1, chooseThreads(threads, tasks.length));
  const workers = Array.from({ length }, () => startWorker(builtFile('studies/worker.js'), cells));
  const drain = async (worker: Worker): Promise<void> => {
    // A signal of its own, because Node warns when one signal has more than ten listeners.
    const own = signal && AbortSignal.any([signal]);
    for (const task of queue) {
      worker.postMessage(task);
      const [fit] = await once(worker, 'message', { signal: own });
      await onResult(task, fit);
    }
  };
  try {
    await Promise.all(workers.map(drain));
  } catch (error) {
    throw signal?.aborted ? signal.reason : error;
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}
