// The program that `HeadlessKernel` starts: it runs the cells that its parent sends.
import { Kernel } from './kernel.js';

const kernel = new Kernel();
const send = (message: object): void => void process.send!(message);

process.on('message', async (code: string) => send({ type: 'done', failure: await kernel.execute(code, send) }));
process.on('disconnect', () => process.exit());
