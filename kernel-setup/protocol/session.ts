// What the kernel answers to each of Jupyter's requests, and in what order.
import { setTimeout as sleep } from 'node:timers/promises';
import { VERSION } from '../../lib/base/version.js';
import type { Kernel } from '../kernel.js';
import { describeFailure } from '../values.js';
import { completeReply, inspectReply, isCompleteReply, type Cursor } from './editor.js';
import { history, type HistoryRequest } from './history.js';
import { PROTOCOL_VERSION, type Request } from './sockets.js';

interface Execution {
  code: string;
  silent?: boolean;
  store_history?: boolean;
  user_expressions?: Record<string, string>;
  stop_on_error?: boolean;
}

const kernelInfo = (typescript: string): object => ({
  protocol_version: PROTOCOL_VERSION,
  implementation: 'bmzdp',
  implementation_version: VERSION,
  banner: `TypeScript ${typescript}, with bmzdp ${VERSION}`,
  language_info: {
    name: 'typescript',
    version: typescript,
    mimetype: 'text/typescript',
    file_extension: '.ts',
    // Notebook 6 knows TypeScript only as a setting of JavaScript.
    codemirror_mode: { mode: 'typescript', name: 'javascript', typescript: true },
  },
});

/** These do not wait for a running cell. */
const isUrgent = ({ channel, type }: Request): boolean =>
  /^(interrupt|shutdown)_request$/.test(type) || (channel === 'control' && type === 'kernel_info_request');

export class Session {
  readonly #kernel: Kernel;
  #queue = Promise.resolve();
  /** The code of each cell that was counted. */
  readonly #cells: string[] = [];
  #failures = 0;
  /** The request under which output is published. */
  #audience: Request | undefined;

  constructor(kernel: Kernel) {
    this.#kernel = kernel;
  }

  /** Clients show the latest status, so each request is busy and then idle in its turn, even if it is answered sooner. */
  receive(request: Request): void {
    const failuresBefore = this.#failures;
    const answered = isUrgent(request) ? this.#answer(request) : undefined;
    this.#queue = this.#queue.then(async () => {
      request.publish('status', { execution_state: 'busy' });
      const isAborted = request.type === 'execute_request' && this.#failures > failuresBefore;
      if (isAborted) request.reply({ status: 'aborted', execution_count: this.#cells.length });
      else await (answered ?? this.#answer(request));
      request.publish('status', { execution_state: 'idle' });
    });
  }

  async #answer(request: Request): Promise<void> {
    try {
      const reply = await this.#replyTo(request);
      if (reply) request.reply({ status: 'ok', ...reply });
    } catch (error) {
      request.reply({ status: 'error', ...describeFailure(error) });
    }
  }

  /** Nothing for a message that has no reply, or that the kernel does not know. */
  #replyTo(request: Request): object | Promise<object> | undefined {
    const { interpreter } = this.#kernel;
    const { content } = request;
    switch (request.type) {
      case 'execute_request':
        return this.#execute(request);
      case 'complete_request':
        return completeReply(interpreter, content as Cursor);
      case 'inspect_request':
        return inspectReply(interpreter, content as Cursor);
      case 'is_complete_request':
        return isCompleteReply(interpreter, content as Cursor);
      case 'history_request':
        return { history: history(this.#cells, content as HistoryRequest) };
      case 'kernel_info_request':
        return kernelInfo(interpreter.version);
      case 'comm_info_request':
        return { comms: {} };
      case 'comm_open':
        // The kernel has no widgets, and the protocol has it say so at once.
        request.publish('comm_close', { comm_id: Object(content).comm_id, data: {} });
        return undefined;
      case 'interrupt_request':
        this.#kernel.interrupt();
        return {};
      case 'shutdown_request':
        // A fit's workers or a cell's timers would keep the process alive. The reply must leave first.
        setTimeout(() => process.exit(), 100);
        return { restart: Object(content).restart === true };
      default:
        return undefined;
    }
  }

  async #execute(request: Request): Promise<object> {
    const { code, silent, store_history = true, user_expressions, stop_on_error = true } = request.content as Execution;
    if (store_history && !silent) this.#cells.push(code);
    const execution_count = this.#cells.length;
    const earlier = this.#audience;
    this.#audience = silent ? undefined : request;
    this.#audience?.publish('execute_input', { code, execution_count });
    const failure = await this.#kernel.execute(code, ({ type, content }) =>
      this.#audience?.publish(type, type === 'execute_result' ? { ...content, execution_count } : content),
    );
    const values = failure ? {} : await this.#evaluate(user_expressions ?? {});
    // An error in code that nothing waits for must still be seen.
    if (silent) this.#audience = earlier;
    if (!failure) return { execution_count, user_expressions: values, payload: [] };
    if (stop_on_error && !silent) {
      // The rest of a "Run all" may still be on its way, and must not run either.
      await sleep(100);
      this.#failures++;
    }
    return { status: 'error', execution_count, ...failure };
  }

  async #evaluate(expressions: Record<string, string>): Promise<object> {
    const results = [];
    for (const [name, expression] of Object.entries(expressions)) {
      const { data, failure } = await this.#kernel.evaluate(expression);
      results.push([name, failure ? { status: 'error', ...failure } : { status: 'ok', data, metadata: {} }]);
    }
    return Object.fromEntries(results);
  }
}
