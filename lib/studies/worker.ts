import { parentPort, workerData } from 'node:worker_threads';
import type { Cell } from './plan.js';
import type { Task } from './records.js';
import { fitReplicate } from './replicate.js';

const cells: Cell[] = workerData;

parentPort!.on('message', async ({ cell, replicate }: Task) => {
  parentPort!.postMessage(await fitReplicate(cells[cell], replicate));
});
