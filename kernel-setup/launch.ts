// The program that Jupyter starts, with the path of a connection file.
import { writeSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { inspect } from 'node:util';
import { Kernel } from './kernel.js';
import { serve, type Reply, type Request } from './tslab.js';

// Jupyter may interrupt a kernel that is still starting.
process.on('SIGINT', () => kernel.interrupt());
const kernel = new Kernel();
let queue: Promise<unknown> = Promise.resolve();
let count = 0;
let failures = 0;

async function execute({ content: { code, stop_on_error = true }, publish }: Request): Promise<Reply> {
  const execution_count = ++count;
  publish({ type: 'execute_input', content: { code, execution_count } });
  const failure = await kernel.execute(code, publish);
  if (!failure) return { status: 'ok', execution_count };
  if (stop_on_error) {
    // The rest of a "Run all" may still be on its way, and must not run either.
    await setTimeout(100);
    failures++;
  }
  return { status: 'error', execution_count, ...failure };
}

function enqueue(request: Request): Promise<Reply> {
  const failuresBefore = failures;
  const reply = queue.then((): Reply | Promise<Reply> =>
    failures > failuresBefore ? { status: 'aborted' } : execute(request),
  );
  queue = reply;
  return reply;
}

// If Jupyter is killed, no request to shut down will come.
const parent = process.ppid;
if (process.env.JPY_PARENT_PID) setInterval(() => process.ppid === parent || process.exit(), 2000);

serve(process.argv[2], kernel.interpreter, enqueue).catch((error) => {
  writeSync(2, `The bmzdp kernel could not start: ${inspect(error)}\n`);
  process.exit(1);
});
