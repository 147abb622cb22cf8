import { dirname, resolve } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../base/input-error.js';
import { checkOutput } from './fit-flags.js';
import { printWarnings } from './output.js';

async function run(path: string, options: { out?: string; save?: string }): Promise<void> {
  const { echo } = await import('../../kernel-setup/echo.js');
  const { notebookJson, readNotebook } = await import('../../kernel-setup/notebook-file.js');
  const { notebookPage } = await import('../../kernel-setup/page/notebook-page.js');
  const { runNotebook } = await import('../../kernel-setup/run-notebook.js');
  const { writeAtomically } = await import('../base/atomic.js');
  const { out = `${path.replace(/\.ipynb$/i, '')}.html`, save } = options;
  if (/\.ipynb$/i.test(out) || resolve(out) === resolve(path))
    throw new InputError(`--out names the HTML page, so it cannot be ${out}. To write a notebook, use --save.`);

  const notebook = await readNotebook(path);
  await checkOutput(out, 'page', '', {});
  await checkOutput(save, 'notebook', '', {});
  const failed = await runNotebook(notebook, dirname(path), echo);
  const { html, warnings } = notebookPage(notebook, path);
  await writeAtomically(out, html);
  printWarnings(warnings);
  if (failed) {
    const unsaved = save ? ` ${save} was not written.` : '';
    console.error(`${path}: code cell ${failed} failed. The page ${out} shows the error.${unsaved}`);
    process.exitCode = 1;
    return;
  }
  if (save) await writeAtomically(save, notebookJson(notebook));
  console.error(`Wrote ${out}${save ? ` and ${save}` : ''}.`);
}

export function register(program: Command): void {
  program
    .command('run')
    .description('run a notebook without Jupyter, and write it as one HTML page')
    .argument('<notebook>', 'an .ipynb file')
    .option('--out <file>', "the page (default: the notebook's name, ending in .html)")
    .option('--save <file>', 'also write the notebook with its new outputs; this may be the notebook itself')
    .action(run);
}
