import { parentPort, workerData } from 'node:worker_threads';
import type { StudyCell } from './plan.js';
import type { Task } from './records.js';
import { fitReplicate } from './replicate.js';

const cells: StudyCell[] = workerData;

parentPort!.on('message', async ({ cell, replicate }: Task) => {
  parentPort!.postMessage(await fitReplicate(cells[cell], replicate));
});
