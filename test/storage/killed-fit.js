// Fits with a cache, and kills itself as soon as the cache holds a checkpoint.
import { readdirSync } from 'node:fs';
import { model, readTrial } from '../../dist/lib/index.js';

const [file, cache, options] = process.argv.slice(2);
function progress() {
  if (readdirSync(cache).some((name) => name.endsWith('.partial'))) process.kill(process.pid, 'SIGKILL');
  // Checkpoints come every few seconds: dawdle, so that one comes before the end on any machine.
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1200);
}
await model(await readTrial(file))
  .recurrent('x1')
  .fit({ ...JSON.parse(options), cache, progress });
