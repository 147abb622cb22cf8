import { basename, dirname } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { escapeHtml } from '../lib/display/escape.js';
import { outputHtml, page } from '../lib/display/html/page.js';
import { markdownHtml, type Warn } from './markdown.js';
import { joined, type Cell, type CellOutput, type NotebookFile } from './notebook-file.js';

const typed = (text: string): string => escapeHtml(stripVTControlCharacters(text).replaceAll('\t', '    '));

function cellOutputHtml(output: CellOutput, folder: string, warn: Warn): string {
  if (output.output_type === 'stream') return `<pre class="${output.name}">${typed(output.text)}</pre>`;
  if (output.output_type === 'error') return `<pre class="error">${typed(output.traceback.join('\n'))}</pre>`;
  const source = output.data['text/markdown'] ?? output.data['text/latex'];
  return source ? markdownHtml({ source: String(source) }, folder, warn) : outputHtml(output.data);
}

function cellHtml(cell: Cell, folder: string, warn: Warn): string {
  const source = joined(cell.source);
  if (cell.cell_type === 'markdown') return markdownHtml(cell, folder, warn);
  if (source.trim() === '') return '';
  const outputs = (cell.outputs ?? []).map((output) => cellOutputHtml(output, folder, warn));
  const skipped = cell.execution_count === null ? ['<p><small>Not run, since an earlier cell failed.</small></p>'] : [];
  return [`<pre><code>${typed(source)}</code></pre>`, ...outputs, ...skipped].join('\n');
}

/** A notebook that has been run, as one HTML page, and what could not be rendered. `path` is where the notebook is. */
export function notebookPage({ cells }: NotebookFile, path: string): { html: string; warnings: string[] } {
  const prose = cells.filter((cell) => cell.cell_type === 'markdown').map((cell) => joined(cell.source));
  const title = prose.join('\n').match(/^# +(.+)/m)?.[1] ?? basename(path, '.ipynb');
  const warnings: string[] = [];
  const parts = cells.map((cell, i) =>
    cellHtml(cell, dirname(path), (message) => warnings.push(`${path}, cell ${i + 1}: ${message}`)),
  );
  return { html: page({ title, body: parts.join('\n') }), warnings };
}
