import { fork, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import type { Failure, Message, Send } from './messages.js';
import { inPackage } from './paths.js';

/** A kernel without Jupyter, in a process of its own, so that no cell can end or hold up the command that runs it. */
export class HeadlessKernel {
  readonly #child: ChildProcess;
  readonly #closed: Promise<unknown[]>;
  #send: Send = () => {};
  #finish: (failure?: Failure) => void = () => {};

  /** Cells run with `folder` as their working directory. */
  constructor(folder: string) {
    this.#child = fork(inPackage('dist/kernel-setup/launch-headless.js'), {
      cwd: folder,
      execArgv: [],
      stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
    });
    this.#closed = once(this.#child, 'close');
    this.#child.on('message', (message: Message | { type: 'done'; failure?: Failure }) =>
      message.type === 'done' ? this.#finish(message.failure) : this.#send(message),
    );
  }

  /** Runs one cell, and gives its error if it failed. */
  async execute(code: string, send: Send): Promise<Failure | undefined> {
    this.#send = send;
    const done = new Promise<Failure | undefined>((resolve) => (this.#finish = resolve));
    // A kernel that has ended cannot take the cell; that is reported below.
    this.#child.send(code, () => {});
    const outcome = await Promise.race([done, this.#closed]);
    if (!Array.isArray(outcome)) return outcome;
    const evalue = `The kernel ended during this cell (${outcome[1] ?? `exit status ${outcome[0]}`}).`;
    const failure = { ename: 'KernelEnded', evalue, traceback: [evalue] };
    send({ type: 'error', content: failure });
    return failure;
  }

  async close(): Promise<void> {
    this.#child.kill('SIGKILL');
    await this.#closed;
  }
}
