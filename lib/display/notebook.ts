/** What the kernel offers to the toolkit. */
export interface Notebook {
  /** Shows an output. A later one with the same `id` replaces it in place. */
  display(bundle: Record<string, unknown> | Promise<Record<string, unknown>>, id?: string): void;
  /** Aborts when the user next interrupts the kernel. */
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
