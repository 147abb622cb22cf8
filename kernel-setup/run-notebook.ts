import { HeadlessKernel } from './headless.js';
import type { Message, Send } from './messages.js';
import { hasTag, joined, type CellOutput, type NotebookCell, type NotebookFile } from './notebook-file.js';

/** Adds a message to a cell's outputs, as Jupyter would. `displays` holds those that can be updated, by id. */
function record(message: Message, cell: NotebookCell, displays: Map<string | undefined, CellOutput>): void {
  const outputs = cell.outputs!;
  const last = outputs.at(-1);
  if (message.type === 'error') outputs.push({ output_type: 'error', ...message.content });
  else if (message.type === 'stream') {
    if (last?.output_type === 'stream' && last.name === message.content.name) last.text += message.content.text;
    else outputs.push({ output_type: 'stream', ...message.content });
  } else if (message.type === 'execute_result') {
    outputs.push({ output_type: 'execute_result', ...message.content, execution_count: cell.execution_count! });
  } else {
    const { data, metadata, transient } = message.content;
    // Progress bars are left out, so that two runs give the same file.
    if (metadata.progress) return;
    const output: CellOutput = { output_type: 'display_data', data, metadata };
    if (message.type === 'update_display_data') Object.assign(displays.get(transient?.display_id) ?? {}, output);
    else {
      displays.set(transient?.display_id, output);
      outputs.push(output);
    }
  }
}

const mayFail = (cell: NotebookCell): boolean => hasTag(cell, 'raises-exception');

/**
 * Runs the code cells in `folder`, up to the first that fails, and fills in their outputs. `watch` sees each message as
 * it comes. Gives the number of the first code cell with an error, if any. An error in code that a cell did not wait for
 * counts, but does not stop the run.
 */
export async function runNotebook(notebook: NotebookFile, folder: string, watch: Send): Promise<number | undefined> {
  const code: NotebookCell[] = notebook.cells.filter((cell) => cell.cell_type === 'code');
  const cells = code.filter((cell) => !hasTag(cell, 'skip-execution') && joined(cell.source).trim() !== '');
  const kernel = new HeadlessKernel(folder);
  const displays = new Map<string | undefined, CellOutput>();
  try {
    for (const [i, cell] of cells.entries()) {
      cell.execution_count = i + 1;
      const failure = await kernel.execute(joined(cell.source), (message) => {
        record(message, cell, displays);
        watch(message);
      });
      if (failure && !mayFail(cell)) break;
    }
  } finally {
    await kernel.close();
  }
  const failed = cells.find((cell) => !mayFail(cell) && cell.outputs!.some((output) => output.output_type === 'error'));
  return failed && code.indexOf(failed) + 1;
}
