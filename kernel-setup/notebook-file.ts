// Jupyter's .ipynb format, version 4.
import { randomUUID } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { z } from 'zod';
import type { Output } from '../lib/display/show.js';
import { fileError } from '../lib/base/file-error.js';
import { InputError } from '../lib/base/input-error.js';
import type { Failure } from './messages.js';

export type CellOutput =
  | { output_type: 'stream'; name: 'stdout' | 'stderr'; text: string }
  | { output_type: 'display_data'; data: Output; metadata: object }
  | { output_type: 'execute_result'; data: Output; metadata: object; execution_count: number }
  | ({ output_type: 'error' } & Failure);

const lines = z.union([z.string(), z.array(z.string())]);

const cellSchema = z.looseObject({
  cell_type: z.enum(['code', 'markdown', 'raw']),
  source: lines,
  metadata: z.looseObject({ tags: z.array(z.string()).optional() }).default({}),
  attachments: z.record(z.string(), z.record(z.string(), lines)).optional(),
});

const notebookSchema = z.looseObject({
  cells: z.array(cellSchema),
  metadata: z.looseObject({ kernelspec: z.looseObject({ language: z.string().optional() }).optional() }).default({}),
});

export type NotebookCell = z.infer<typeof cellSchema> & { outputs?: CellOutput[]; execution_count?: number | null };
export type NotebookFile = z.infer<typeof notebookSchema> & { cells: NotebookCell[] };

export const joined = (text: string | string[]): string => [text].flat().join('');

/** Jupyter's own tags: for a cell that is meant to fail, and for one that is not to be run. */
export const hasTag = (cell: NotebookCell, tag: 'raises-exception' | 'skip-execution'): boolean =>
  cell.metadata.tags?.includes(tag) ?? false;

/** Reads a notebook, without the outputs of any earlier run. A cell that is not to be run keeps its own. */
export async function readNotebook(path: string): Promise<NotebookFile> {
  const text = await readFile(path, 'utf8').catch((error) => {
    throw fileError(error, 'read', path);
  });
  let notebook: NotebookFile;
  try {
    notebook = notebookSchema.parse(JSON.parse(text.replace(/^\uFEFF/, '')));
  } catch (error) {
    const cause = error instanceof z.ZodError ? `at "${error.issues[0].path.join('.')}"` : 'it is not valid JSON';
    throw new InputError(`${path} is not a Jupyter notebook of version 4 (${cause}). Save it again from Jupyter.`);
  }
  const language = notebook.metadata.kernelspec?.language ?? 'typescript';
  if (!/^(type|java)script$/i.test(language))
    throw new InputError(`${path} is written in ${language}, and bmzdp runs TypeScript. Run it with Jupyter instead.`);
  for (const cell of notebook.cells)
    if (cell.cell_type === 'code' && !hasTag(cell, 'skip-execution'))
      Object.assign(cell, { outputs: [], execution_count: null });
  return notebook;
}

/** The notebook as JSON, laid out as Jupyter does, but with each figure's thousands of numbers on one line. */
export function notebookJson(notebook: NotebookFile): string {
  const mark = randomUUID();
  const figures: string[] = [];
  const setAside = (key: string, value: unknown): unknown =>
    key.endsWith('+json') ? `${mark}${figures.push(JSON.stringify(value)) - 1}` : value;
  return `${JSON.stringify(notebook, setAside, 1).replace(new RegExp(`"${mark}(\\d+)"`, 'g'), (_, i) => figures[i])}\n`;
}
