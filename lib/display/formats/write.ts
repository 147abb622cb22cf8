// Documents and results as files. Each format's library is loaded only when that format is asked for.
import { writeAtomically } from '../../base/atomic.js';
import { formatOf } from '../../base/file-formats.js';
import { documentBlocks, type DocumentTree } from '../document.js';
import { htmlOf } from '../html/document.js';
import type { Showable } from '../show.js';
import { documentElements, elementsOf, type Element, type TableElement, type TextElement } from './elements.js';
import { latexOf } from './latex.js';
import { markdownOf } from './markdown.js';

const wordOf = async (elements: Element[], title: string): Promise<Buffer> =>
  (await import('./word.js')).wordOf(elements, title);

/** `interactive` gives an HTML page Plotly's script, and its figures their data. */
export async function writeDocument(path: string, tree: DocumentTree, interactive = false): Promise<void> {
  const elements = documentElements(tree);
  const renderers = {
    html: () => htmlOf(elements, tree.title, interactive),
    pdf: async () => (await import('./pdf.js')).pdfOf(elements, tree.title),
    docx: () => wordOf(elements, tree.title),
  };
  await writeAtomically(path, await renderers[formatOf('report', path)]());
}

/** Without this mark, Excel reads UTF-8 in the computer's own code page. */
const marked = (csv: string): string => (/[^\0-\x7f]/.test(csv) ? `\ufeff${csv}` : csv);

export async function writeResult(path: string, result: Showable & { title: string; toCsv(): string }): Promise<void> {
  const elements = (): (TableElement | TextElement)[] =>
    elementsOf(documentBlocks([result])).filter((one) => one.kind !== 'figures' && one.kind !== 'contents');
  const renderers = {
    csv: async () => marked(result.toCsv()),
    html: () => htmlOf(elements(), result.title),
    md: async () => markdownOf(elements()),
    tex: async () => latexOf(elements()),
    docx: () => wordOf(elements(), result.title),
  };
  await writeAtomically(path, await renderers[formatOf('table', path)]());
}
