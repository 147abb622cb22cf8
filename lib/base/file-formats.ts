import { extname } from 'node:path';
import { checkPath } from './atomic.js';
import { InputError } from './input-error.js';

/** What the toolkit writes, each with the extensions that suit it. The first is the one to advise. */
const WRITTEN = {
  page: { called: 'an HTML page', extensions: ['html', 'htm', 'xhtml'] },
  notebook: { called: 'a notebook', extensions: ['ipynb', 'json'] },
  posterior: { called: "a posterior in bmzdp's own format", extensions: ['bmzdp'] },
  jointFrailty: { called: "a fit in bmzdp's own format", extensions: ['bmzdp'] },
  csv: { called: 'CSV', extensions: ['csv', 'txt'] },
  folder: { called: 'a folder', extensions: [] },
};

export type FileFormat = keyof typeof WRITTEN;

const KNOWN = new Set([
  ...Object.values(WRITTEN).flatMap(({ extensions }) => extensions),
  ...'pdf doc docx odt rtf ppt pptx md rmd qmd tex epub'.split(' '),
  ...'svg png jpg jpeg gif tif tiff bmp webp eps ps emf'.split(' '),
  ...'tsv xls xlsx xlsm ods xml yaml yml jsonl parquet feather arrow nc h5 hdf5 sqlite'.split(' '),
  ...'rds rda rdata dta sav sas7bdat xpt mat npy npz pkl pickle'.split(' '),
  ...'zip gz tgz bz2 xz zst tar 7z js ts py r'.split(' '),
]);

/** Refuses a name that promises another format than will be written. No extension, or an unknown one, promises none. */
export function checkExtension(path: string, format: FileFormat): string {
  const extension = extname(path).slice(1).toLowerCase();
  const { called, extensions }: { called: string; extensions: string[] } = WRITTEN[format];
  if (!KNOWN.has(extension) || extensions.includes(extension)) return path;
  const wayOut = extensions.length > 0 ? `End the name in .${extensions[0]}.` : 'Leave the extension out.';
  const convert = format === 'page' && extension === 'pdf' ? ' For a PDF, print the page from a browser.' : '';
  throw new InputError(`Cannot write ${path}: it would be ${called}, not a .${extension} file. ${wayOut}${convert}`);
}

/** What can be written in several formats, of which the extension chooses one. */
const CHOICES = {
  figure: ['svg', 'png', 'pdf', 'html'],
  table: ['csv', 'html', 'md', 'tex', 'docx'],
  report: ['html', 'pdf', 'docx'],
} as const;

type Choice<What extends keyof typeof CHOICES> = (typeof CHOICES)[What][number];

/** The format that a name asks for. A report whose name promises none is a page. */
export function formatOf<What extends keyof typeof CHOICES>(what: What, path: string): Choice<What> {
  const extension = extname(checkPath('The file to write', path)).slice(1).toLowerCase();
  const choices: readonly string[] = CHOICES[what];
  if (choices.includes(extension)) return extension as Choice<What>;
  if (what === 'report' && (!KNOWN.has(extension) || WRITTEN.page.extensions.includes(extension))) return 'html';
  const endings = `.${choices.slice(0, -1).join(', .')} or .${choices.at(-1)}`;
  const isPicture = what === 'table' && (CHOICES.figure as readonly string[]).includes(extension);
  const instead = isPicture ? ' For its figure, use .plot().save().' : '';
  throw new InputError(`Cannot save a ${what} as ${path}. End the name in ${endings}.${instead}`);
}
