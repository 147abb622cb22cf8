// Every use of tslab's internals is in this file, which is why tslab's version is pinned.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { format } from 'node:util';
import type { Identifier, Node } from '@tslab/typescript-for-tslab';
import type { Converter, Diagnostic } from 'tslab/dist/converter.js';
import type { Executor } from 'tslab/dist/executor.js';
import { lendPackages } from './lend.js';
import type { Failure, Message, Send } from './messages.js';
import { checkSigning, signedFrames } from './signature.js';

const require = createRequire(import.meta.url);
const requireInTslab = createRequire(require.resolve('tslab'));
const { createConverter }: typeof import('tslab/dist/converter.js') = require('tslab/dist/converter');
const { createExecutor }: typeof import('tslab/dist/executor.js') = require('tslab/dist/executor');
const ts: typeof import('@tslab/typescript-for-tslab') = requireInTslab('@tslab/typescript-for-tslab');
const jupyter = require('tslab/dist/jupyter');

/**
 * tslab rewrites each name that an earlier cell declared. It misses the `seed` of `{ seed }`, and wrongly rewrites the
 * `a` of `const { a: b } = earlier`. So these are first spelt `{ seed: seed }` and `{ 'a': b }`.
 */
function spellOutProperties(code: string): string {
  const file = ts.createSourceFile('cell.ts', code, ts.ScriptTarget.Latest);
  let [spelt, copied] = ['', 0];
  function replace(name: Identifier, text: string): void {
    spelt += code.slice(copied, name.getStart(file)) + text;
    copied = name.end;
  }
  function visit(node: Node): void {
    if (ts.isShorthandPropertyAssignment(node)) replace(node.name, `${node.name.text}: ${node.name.text}`);
    if (ts.isBindingElement(node) && node.propertyName && ts.isIdentifier(node.propertyName))
      replace(node.propertyName, `'${node.propertyName.text}'`);
    ts.forEachChild(node, visit);
  }
  visit(file);
  return spelt + code.slice(copied);
}

function typeError(code: string, diagnostics: Diagnostic[]): Error {
  const lines = diagnostics.map(({ fileName, start, end, messageText }, i) => {
    if (start.offset === diagnostics[i - 1]?.start.offset) return `    ${messageText}`;
    if (fileName) return `${fileName}, line ${start.line + 1}: ${messageText}`;
    const line = code.split('\n')[start.line] ?? '';
    const length = (end.line === start.line ? end.character : line.length) - start.character;
    const marks = ' '.repeat(start.character) + '~'.repeat(Math.max(1, length));
    return `Line ${start.line + 1}: ${messageText}\n    ${line}\n    ${marks}`;
  });
  return Object.assign(new Error(`The cell was not run.\n${lines.join('\n')}`), { name: 'TypeScriptError', stack: '' });
}

/** Type-checks and runs cells in the working directory, each seeing the variables of those before it. */
export class Interpreter {
  readonly executor: Executor;
  #outcome: { value?: unknown; error?: unknown } = {};

  /** `display` takes what cells show through tslab's own `display`. */
  constructor(display: Send) {
    const prelude = lendPackages(ts.sys as never, requireInTslab);
    const converter = createConverter();
    const node: Converter = {
      ...converter,
      convert(declarations, code) {
        const converted = converter.convert(prelude + declarations, spellOutProperties(code));
        if (converted.diagnostics.length === 0) return converted;
        // Errors are placed in the code as it was typed.
        throw typeError(code, converter.convert(prelude + declarations, code).diagnostics);
      },
    };
    this.executor = createExecutor(
      process.cwd(),
      { node, browser: node, close: converter.close },
      {
        log: (value) => (this.#outcome.value = value),
        error: (...parts) => (this.#outcome.error = parts.length > 1 ? format(...parts) : parts[0]),
      },
    );
    jupyter.lastWriteDisplayData = (content: never, update: boolean) =>
      display({ type: update ? 'update_display_data' : 'display_data', content });
  }

  /** Gives the cell's last value, wrapped since it may be a promise, or throws what the cell threw. */
  async run(code: string): Promise<{ value?: unknown }> {
    const { locals } = this.executor;
    const before = { ...locals };
    this.#outcome = {};
    await this.executor.execute(code);
    if (!('error' in this.#outcome)) return this.#outcome;
    // tslab clears the names that a cell declares before running it, so a failed rerun would lose the earlier fit.
    for (const [name, value] of Object.entries(before)) if (locals[name] === undefined) locals[name] = value;
    throw this.#outcome.error;
  }
}

/** One request from Jupyter to run a cell. */
export interface Request {
  content: { code: string; stop_on_error?: boolean };
  publish(message: Message | { type: 'execute_input'; content: object }): void;
}

export type Reply = { status: 'ok' | 'error' | 'aborted'; execution_count?: number } & Partial<Failure>;

const ANSWERED = /^(kernel_info|execute|is_complete|inspect|complete|comm_info|shutdown)_request$/;

/** Loads the native library that talks to Jupyter, which throws if it does not run on this machine. */
export const loadZeromq = (): void => void requireInTslab('zeromq');

/* eslint-disable @typescript-eslint/no-explicit-any -- tslab does not export the types of its messages and sockets */
/** Answers Jupyter on the sockets that the connection file names. tslab itself completes and inspects. */
export async function serve(
  file: string,
  { executor }: Interpreter,
  execute: (request: Request) => Promise<Reply>,
): Promise<void> {
  checkSigning(JSON.parse(readFileSync(file, 'utf8')));
  class Server extends jupyter.ZmqServer {
    constructor() {
      super(new jupyter.JupyterHandlerImpl(executor, false), file);
    }

    bindSocket(socket: any, port: number): Promise<void> {
      // With no limit on the queue and no waiting, every message is handed over at once and none is dropped.
      Object.assign(socket, { sendHighWaterMark: 0, sendTimeout: 0 });
      return super.bindSocket(socket, port);
    }

    /** Takes the shell and the control channel. Nothing is read from stdin, and the heartbeat only echoes. */
    async handleShellMessage(socket: any, ...received: Buffer[]): Promise<void> {
      // tslab's own check throws an error that holds the right signature, which the kernel would publish.
      const frames = signedFrames(received, this.connInfo.key);
      if (!frames) return;
      // tslab would complain of any other message in the output of a cell.
      const header = JSON.parse(String(frames.at(-4)));
      if (ANSWERED.test(header.msg_type)) await super.handleShellMessage(socket, ...frames);
    }

    async handleExecute(socket: any, message: any): Promise<void> {
      const publish: Request['publish'] = ({ type, content }) => this.#answer(this.iopub, message, type, content);
      this.#answer(socket, message, 'execute_reply', await execute({ content: message.content, publish }));
    }

    handleCommInfoRequest(socket: any, message: any): void {
      this.#answer(socket, message, 'comm_info_reply', { status: 'ok', comms: {} });
    }

    /** Exits, since a fit's workers or a cell's timers would keep the process alive. */
    close(): void {
      setTimeout(() => process.exit(), 100);
    }

    #answer(socket: any, message: any, type: string, content: object): void {
      const reply = Object.assign(message.createReply(), { content });
      reply.header.msg_type = type;
      reply.signAndSend(this.connInfo.key, socket);
    }
  }
  return new Server().init();
}
