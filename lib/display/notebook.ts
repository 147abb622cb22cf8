import type { Output } from './show.js';

/** What the kernel offers to the toolkit. */
export interface Notebook {
  /** Shows values as it would a cell's last one. */
  show(values: unknown[]): void;
  /** Shows a progress bar. A later one with the same `id` replaces it in place. */
  progress(id: string, output: Output): void;
  /** Aborts when the user interrupts the cell that started this code. */
  readonly interrupt: AbortSignal;
}

// A global, since a notebook may import another copy of the package than the one that started its kernel.
const NOTEBOOK = Symbol.for('bmzdp.notebook');
const scope = globalThis as { [NOTEBOOK]?: Notebook };

/** The notebook that this code runs in, if any. */
export const currentNotebook = (): Notebook | undefined => scope[NOTEBOOK];

export function setNotebook(notebook: Notebook | undefined): void {
  scope[NOTEBOOK] = notebook;
}

const NOT_AWAITED = 'An `await` is missing, so there is nothing to show yet. Type `show(await step())`.';

/**
 * Shows results, figures or sentences from anywhere in a cell, such as a loop. A cell's last value needs no call.
 * Outside a notebook it prints them.
 */
export function show(...values: unknown[]): void {
  const notebook = currentNotebook();
  const shown = values.map((value) => (value instanceof Promise ? NOT_AWAITED : value));
  if (notebook) notebook.show(shown);
  else for (const value of shown) console.log(value);
}
