import { basename, dirname } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { escapeHtml } from '../../lib/display/escape.js';
import { outputHtml, page } from '../../lib/display/html/page.js';
import { hasTag, joined, type CellOutput, type NotebookCell, type NotebookFile } from '../notebook-file.js';
import { closedHtml } from './closed-html.js';
import { markdownHtml } from './markdown.js';
import { orAsTyped, type Setting } from './setting.js';

const typed = (text: string): string => escapeHtml(stripVTControlCharacters(text).replaceAll('\t', '    '));

function cellOutputHtml(output: CellOutput, setting: Setting): string {
  if (output.output_type === 'stream') return `<pre class="${output.name}">${typed(output.text)}</pre>`;
  if (output.output_type === 'error') return `<pre class="error">${typed(output.traceback.join('\n'))}</pre>`;
  const source = output.data['text/markdown'] ?? output.data['text/latex'];
  return source ? markdownHtml({ source: String(source) }, setting) : outputHtml(output.data);
}

function codeHtml(cell: NotebookCell, setting: Setting): string {
  const source = joined(cell.source);
  if (source.trim() === '') return '';
  const code = `<pre><code>${typed(source)}</code></pre>`;
  const notRun = (cause: string): string => `${code}\n<p><small>Not run, since ${cause}.</small></p>`;
  if (hasTag(cell, 'skip-execution')) return notRun('it has the tag skip-execution');
  if (cell.execution_count === null) return notRun('an earlier cell failed');
  return [code, ...cell.outputs!.map((output) => cellOutputHtml(output, setting))].join('\n');
}

/** As in Jupyter's own pages, a raw cell goes in as it is, unless it is meant for another format. */
function rawHtml({ source, metadata }: NotebookCell, setting: Setting): string {
  if (!/^(text\/html|html)?$/i.test(String(metadata.raw_mimetype ?? metadata.format ?? ''))) return '';
  return orAsTyped('HTML', joined(source), setting, () => `<div>${closedHtml(joined(source))}</div>`);
}

const RENDERERS = { code: codeHtml, markdown: markdownHtml, raw: rawHtml };

/** A notebook that has been run, as one HTML page, and what could not be rendered. `path` is where the notebook is. */
export function notebookPage({ cells }: NotebookFile, path: string): { html: string; warnings: string[] } {
  const prose = cells.filter((cell) => cell.cell_type === 'markdown').map((cell) => joined(cell.source));
  const title = prose.join('\n').match(/^# +(.+)/m)?.[1] ?? basename(path, '.ipynb');
  const warnings: string[] = [];
  const macros = {};
  const parts = cells.map((cell, i) => {
    const warn = (message: string): void => void warnings.push(`${path}, cell ${i + 1}: ${message}`);
    return RENDERERS[cell.cell_type](cell, { folder: dirname(path), macros, warn });
  });
  return { html: page({ title, body: parts.join('\n') }), warnings };
}
