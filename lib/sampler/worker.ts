// The entry point of a worker thread: it is given the design once, and then runs legs of any chain.
import { parentPort, workerData } from 'node:worker_threads';
import type { Design } from '../model/design.js';
import { ChainRunner, type Leg } from './chain.js';
import { chooseTarget } from './choose-target.js';

const design = workerData as Design;
const runner = new ChainRunner(design, chooseTarget(design));
parentPort?.on('message', (leg: Leg) => parentPort?.postMessage(runner.run(leg)));
