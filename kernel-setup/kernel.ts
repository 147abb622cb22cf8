import { AsyncLocalStorage } from 'node:async_hooks';
import { setMaxListeners } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { setNotebook } from '../lib/display/notebook.js';
import type { Output } from '../lib/display/show.js';
import type { Failure, Message, Send } from './messages.js';
import { Outbox } from './outbox.js';
import { Interpreter } from './tslab/interpreter.js';
import { describeFailure, expressionOutput, INTERRUPTED, valueOutputs } from './values.js';

function newInterrupt(): AbortController {
  const controller = new AbortController();
  setMaxListeners(0, controller.signal);
  return controller;
}

/** Runs cells, with or without Jupyter. It takes over the process: its output, and the errors that nothing catches. */
export class Kernel {
  readonly interpreter = new Interpreter((message) => this.#outbox.post([message]));
  /** Output goes to the latest cell, since Jupyter's clients may no longer listen to the one that caused it. */
  #send: Send = () => {};
  readonly #outbox = new Outbox((message) => this.#send(message));
  #interrupt = newInterrupt();
  /** Follows a cell through its awaits, so that a cell which outlives its interrupt cannot start another fit. */
  readonly #cellInterrupt = new AsyncLocalStorage<AbortSignal>();
  #stopWaiting = (): void => {};
  readonly #bars = new Set<string>();

  constructor() {
    this.#capture('stdout');
    this.#capture('stderr');
    const report = (error: unknown): void => this.#outbox.post([{ type: 'error', content: describeFailure(error) }]);
    process.on('uncaughtException', report).on('unhandledRejection', report);
    const interrupt = (): AbortSignal => this.#cellInterrupt.getStore() ?? this.#interrupt.signal;
    setNotebook({
      show: (values) => values.forEach((value) => this.#show(value)),
      progress: (id, output) => this.#progress(id, output),
      get interrupt() {
        return interrupt();
      },
    });
  }

  /** Runs one cell to the end of its output, and gives its error if it failed. */
  async execute(code: string, send: Send): Promise<Failure | undefined> {
    this.#send = send;
    const { value, failure } = await this.#run(code);
    if (value !== undefined && value !== null) this.#show(value, true);
    // Promises that the cell left to reject are reported on the next turn, and belong with its output.
    await setImmediate();
    if (failure) this.#outbox.post([{ type: 'error', content: failure }]);
    await this.#outbox.drain();
    return failure;
  }

  /** The value of an expression, or its error. Neither is shown. */
  async evaluate(expression: string): Promise<{ data?: Output; failure?: Failure }> {
    const { value, failure } = await this.#run(`(${expression})`);
    await this.#outbox.drain();
    if (failure) return { failure };
    return expressionOutput(value).then(
      (data) => ({ data }),
      (error) => ({ failure: describeFailure(error) }),
    );
  }

  /** Stops the running cell and every fit. */
  interrupt(): void {
    this.#interrupt.abort();
    this.#interrupt = newInterrupt();
    this.interpreter.interrupt();
    this.#stopWaiting();
  }

  async #run(code: string): Promise<{ value?: unknown; failure?: Failure }> {
    const { signal } = this.#interrupt;
    try {
      const { value } = await this.#cellInterrupt.run(signal, () => this.interpreter.run(code));
      // A last value that lacks its `await` is waited for all the same.
      const stopped = new Promise((_, reject) => (this.#stopWaiting = reject));
      return { value: await Promise.race([value, stopped]) };
    } catch (error) {
      // An interrupt that breaks into synchronous code reaches no signal handler.
      if (Object(error).code === 'ERR_SCRIPT_EXECUTION_INTERRUPTED') this.interrupt();
      return { failure: signal.aborted ? INTERRUPTED : describeFailure(error) };
    }
  }

  #show(value: unknown, isResult = false): void {
    this.#outbox.post(
      valueOutputs(value).then(
        (outputs) =>
          outputs.map((data, i): Message => ({
            type: isResult && i === outputs.length - 1 ? 'execute_result' : 'display_data',
            content: { data, metadata: {} },
          })),
        (error) => [{ type: 'error', content: describeFailure(error) }],
      ),
    );
  }

  #progress(id: string, data: Output): void {
    const type = this.#bars.has(id) ? 'update_display_data' : 'display_data';
    this.#bars.add(id);
    this.#outbox.post([{ type, content: { data, metadata: { progress: true }, transient: { display_id: id } } }]);
  }

  #capture(name: 'stdout' | 'stderr'): void {
    const decoder = new TextDecoder();
    process[name].isTTY = false;
    process[name].write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
      this.#outbox.write(name, typeof chunk === 'string' ? chunk : decoder.decode(chunk, { stream: true }));
      const callback = rest.at(-1);
      if (typeof callback === 'function') process.nextTick(callback);
      return true;
    };
  }
}
