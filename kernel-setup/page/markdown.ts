// A Markdown cell as HTML that needs no network: mathematics becomes MathML, and images are carried inside.
import { readFileSync } from 'node:fs';
import { extname, resolve } from 'node:path';
import { Marked } from 'marked';
import { escapeHtml } from '../../lib/display/escape.js';
import { joined, type NotebookCell } from '../notebook-file.js';
import { closedHtml } from './closed-html.js';
import { withMaths } from './maths.js';
import { orAsTyped, type Setting } from './setting.js';

type Prose = Pick<NotebookCell, 'source' | 'attachments'>;

const IMAGE_TYPES: Record<string, string> = {
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.jpg': 'image/jpeg',
  '.jpeg': 'image/jpeg',
  '.gif': 'image/gif',
  '.webp': 'image/webp',
};

function attachmentData(name: string, { attachments = {} }: Prose): string {
  // Some editors keep the name as it is in the link, with %20 for a space, and some as the file had it.
  const [[type, data]] = Object.entries(attachments[name] ?? attachments[decodeURIComponent(name)]);
  const text = joined(data);
  return `data:${type};base64,${text.includes('<') ? Buffer.from(text).toString('base64') : text}`;
}

/** An image as a data URL, or nothing if it is not on this machine. */
function imageData(source: string, folder: string, cell: Prose): string | undefined {
  if (source.startsWith('data:')) return source;
  try {
    if (source.startsWith('attachment:')) return attachmentData(source.slice('attachment:'.length), cell);
    const name = decodeURIComponent(source);
    const type = IMAGE_TYPES[extname(name).toLowerCase()];
    return type && `data:${type};base64,${readFileSync(resolve(folder, name)).toString('base64')}`;
  } catch {
    return undefined;
  }
}

/** Gives headings the ids that Jupyter gives them, for links. */
const withHeadingIds = (html: string): string =>
  html.replace(/<(h[1-6])>([^<]*)/g, (_, tag, text) => {
    const id = text.trim().replaceAll(' ', '-').replaceAll('"', '&quot;');
    return `<${tag} id="${id}">${text}`;
  });

const withImages = (html: string, folder: string, cell: Prose): string =>
  html.replace(/<img\b([^>]*?)\ssrc=(["'])(.*?)\2([^>]*)>/g, (_, before, _quote, source, after) => {
    const data = imageData(source, folder, cell);
    return data ? `<img${before} src="${escapeHtml(data)}"${after}>` : `<em>[Image not included: ${source}]</em>`;
  });

/** In Markdown a link's target ends at a space, unless it is in angle brackets. */
const withAttachmentsWhole = ({ source, attachments = {} }: Prose): string =>
  Object.keys(attachments).reduce(
    (text, name) => text.replaceAll(`](attachment:${name})`, () => `](<attachment:${name}>)`),
    joined(source),
  );

export function markdownHtml(cell: Prose, setting: Setting): string {
  return orAsTyped('Markdown', joined(cell.source), setting, () => {
    let holdsHtml = false;
    const marked = new Marked({ walkTokens: ({ type }) => void (holdsHtml ||= type === 'html') });
    const prose = withMaths(withAttachmentsWhole(cell), setting, (text) => marked.parse(text, { async: false }));
    const html = withImages(withHeadingIds(prose), setting.folder, cell);
    return holdsHtml ? closedHtml(html) : html;
  });
}
