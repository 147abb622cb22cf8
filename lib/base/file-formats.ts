import { extname } from 'node:path';
import { InputError } from './input-error.js';

/** What the toolkit writes, each with the extensions that suit it. The first is the one to advise. */
const WRITTEN = {
  page: { called: 'an HTML page', extensions: ['html', 'htm', 'xhtml'] },
  notebook: { called: 'a notebook', extensions: ['ipynb', 'json'] },
  posterior: { called: "a posterior in bmzdp's own format", extensions: ['bmzdp'] },
  csv: { called: 'CSV', extensions: ['csv', 'txt'] },
  svg: { called: 'an SVG drawing', extensions: ['svg'] },
  folder: { called: 'a folder', extensions: [] },
};

export type FileFormat = keyof typeof WRITTEN;

const KNOWN = new Set([
  ...Object.values(WRITTEN).flatMap(({ extensions }) => extensions),
  ...'pdf doc docx odt rtf ppt pptx md rmd qmd tex epub'.split(' '),
  ...'png jpg jpeg gif tif tiff bmp webp eps ps emf'.split(' '),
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

/** A figure's extension chooses its format, so it must be one of the two. */
export function figureFormat(path: string): 'svg' | 'html' {
  const extension = extname(String(path)).slice(1).toLowerCase();
  if (extension === 'svg' || extension === 'html') return extension;
  throw new InputError(`Cannot save a figure as ${path}. End the name in .svg or .html.`);
}
