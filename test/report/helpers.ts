import { escapeHtml } from '../../lib/display/escape.js';
import { documentElements } from '../../lib/display/formats/elements.js';
import { reportDocument } from '../../lib/report/report.js';

export const PROVENANCE = { files: [{ name: 'trial.csv', sha256: '0' }], command: ['bmzdp'] };

/** Drawing is slow, so a figure stands as all that it would be drawn from. */
function textOf(element) {
  if (element.kind === 'table')
    return [
      element.number,
      element.title,
      ...element.columns.map(({ label, cells }) => [label, ...cells].join(' | ')),
    ].join('\n');
  if (element.kind !== 'figures') return element.text ?? '';
  return element.figures
    .map(({ figure, ...rest }) => JSON.stringify([rest, figure.data, figure.layout]).replaceAll('"', "'"))
    .join('\n');
}

/** A report's elements, and its text: in all, on page 1, and in the section whose heading matches. */
export async function reportOf(posterior, options, provenance: any = PROVENANCE) {
  const elements = documentElements(await reportDocument(posterior, provenance, { progress: false, ...options }));
  const starts = [...elements.keys()].filter((k) => elements[k].kind === 'section');
  const between = (from, to?) => elements.slice(from, to).map(textOf).join('\n');
  return {
    elements,
    headings: starts.map((k) => textOf(elements[k]).replace(/^\d+\. /, '')),
    text: between(0),
    first: between(0, starts[0]),
    section(heading) {
      const k = starts.findIndex((start) => heading.test(textOf(elements[start])));
      return between(starts[k], starts[k + 1]);
    },
  };
}

export const reportPage = async (posterior, provenance, options) =>
  escapeHtml((await reportOf(posterior, options, provenance)).text);
