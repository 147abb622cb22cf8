import { format } from 'node:util';
import type { Converter, ConvertResult } from 'tslab/dist/converter.js';
import type { Executor } from 'tslab/dist/executor.js';
import type { Send } from '../messages.js';
import { requireInTslab, ts } from './bundled.js';
import { EsModules, revealExports } from './es-modules.js';
import { lendPackages } from './lend.js';
import { namesAt, spellOutProperties } from './syntax.js';
import { typeError } from './type-errors.js';

const { createConverter, isCompleteCode }: typeof import('tslab/dist/converter.js') = requireInTslab('./converter');
const { createExecutor }: typeof import('tslab/dist/executor.js') = requireInTslab('./executor');
const { printQuickInfo }: typeof import('tslab/dist/inspect.js') = requireInTslab('./inspect');

/** The one global through which tslab's cells reach the kernel. */
declare const __tslab__: object;

/** Type-checks and runs cells in the working directory, each seeing the variables of those before it. */
export class Interpreter {
  readonly version = ts.version;
  readonly #executor: Executor;
  readonly #esModules = new EsModules();
  #outcome: { value?: unknown; error?: unknown } = {};

  /** `display` takes what cells show through tslab's own `display`. */
  constructor(display: Send) {
    revealExports();
    const prelude = lendPackages();
    const converter = createConverter();
    const node: Converter = {
      ...converter,
      convert: (declarations, code) => {
        const converted = converter.convert(prelude + declarations, spellOutProperties(code));
        if (converted.diagnostics.length === 0) return this.#importingFirst(converted);
        // Errors are placed in the code as it was typed.
        throw typeError(code, converter.convert(prelude + declarations, code).diagnostics);
      },
    };
    this.#executor = createExecutor(
      process.cwd(),
      { node, browser: node, close: converter.close },
      {
        log: (value) => (this.#outcome.value = value),
        error: (...parts) => (this.#outcome.error = parts.length > 1 ? format(...parts) : parts[0]),
      },
    );
    Object.assign(__tslab__, { esModules: this.#esModules });
    requireInTslab('./jupyter').lastWriteDisplayData = (content: never, update: boolean) =>
      display({ type: update ? 'update_display_data' : 'display_data', content });
  }

  /** Gives the cell's last value, wrapped since it may be a promise, or throws what the cell threw. */
  async run(code: string): Promise<{ value?: unknown }> {
    const { locals } = this.#executor;
    const before = { ...locals };
    this.#outcome = {};
    await this.#executor.execute(code);
    if (!('error' in this.#outcome)) return this.#outcome;
    // tslab clears the names that a cell declares before running it, so a failed rerun would lose the earlier fit.
    for (const [name, value] of Object.entries(before)) if (locals[name] === undefined) locals[name] = value;
    throw this.#outcome.error;
  }

  /** Makes a cell that is waiting throw. */
  interrupt(): void {
    this.#executor.interrupt();
  }

  /** The names that could replace the code from `start` to `end`. Positions count UTF-16 units, as a string's do. */
  complete(code: string, cursor: number): { candidates: string[]; start: number; end: number } {
    return this.#executor.complete(code, cursor);
  }

  /** The type and doc comment of the name at the cursor, and of the call around it. Empty if neither is known. */
  explain(code: string, cursor: number): string {
    const known = namesAt(code, cursor).flatMap((position) => this.#executor.inspect(code, position) ?? []);
    const texts = known.map(printQuickInfo);
    // The compiler calls a name that it does not know `any`.
    return texts.filter((text) => text !== '' && text !== 'any').join('\n\n');
  }

  /** The indent of the next line, if the code needs one. */
  continuation(code: string): string | undefined {
    const { completed, indent = '' } = isCompleteCode(code);
    return completed ? undefined : indent;
  }

  #importingFirst(cell: ConvertResult): ConvertResult {
    const names = this.#esModules.neededBy([cell.output ?? '', ...(cell.sideOutputs ?? []).map(({ data }) => data)]);
    if (names.length === 0) return cell;
    const output = `await __tslab__.esModules.importAll(${JSON.stringify(names)}); ${cell.output}`;
    return { ...cell, output, hasToplevelAwait: true };
  }
}
