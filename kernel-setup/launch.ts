// The program that Jupyter starts, with the path of a connection file.
import { writeSync } from 'node:fs';
import { inspect } from 'node:util';
import { Kernel } from './kernel.js';
import { Session } from './protocol/session.js';
import { serve } from './protocol/sockets.js';

// Jupyter may interrupt a kernel that is still starting.
process.on('SIGINT', () => kernel.interrupt());
const kernel = new Kernel();
const session = new Session(kernel);

// If Jupyter is killed, no request to shut down will come.
const parent = process.ppid;
if (process.env.JPY_PARENT_PID) setInterval(() => process.ppid === parent || process.exit(), 2000);

serve(process.argv[2], (request) => session.receive(request)).catch((error) => {
  writeSync(2, `The bmzdp kernel cannot talk to Jupyter: ${inspect(error)}\n`);
  process.exit(1);
});
