// A Markdown cell as HTML that needs no network: mathematics becomes MathML, and images are carried inside.
import { readFileSync } from 'node:fs';
import { extname, resolve } from 'node:path';
import { Marked, type TokenizerAndRendererExtension } from 'marked';
import temml from 'temml';
import { escapeHtml } from '../lib/display/escape.js';
import { closedHtml } from './closed-html.js';
import { joined, type Cell } from './notebook-file.js';

type Prose = Pick<Cell, 'source' | 'attachments'>;

const IMAGE_TYPES: Record<string, string> = {
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.jpg': 'image/jpeg',
  '.jpeg': 'image/jpeg',
  '.gif': 'image/gif',
  '.webp': 'image/webp',
};

const DISPLAYED = /^(?:\$\$([^]+?)\$\$|(\\begin\{([a-z]+\*?)\}[^]+?\\end\{\3\}))/;
/** Dollar signs must hug their formula, so "$5 to $10" is text. */
const INLINE = /^\$(?!\s)((?:\\.|[^\\$`])+?)(?<!\s)\$(?!\d)/;

/** Is told of each part that the page shows as it was typed. */
export type Warn = (message: string) => void;

/** A library's error, up to where it quotes the source. */
const reason = (error: unknown): string =>
  String(Object(error).message)
    .trim()
    .split(/\n| at (?:position|end of input)/)[0];

function formulaHtml(source: string, tex: string, displayMode: boolean, warn: Warn): string {
  try {
    return temml.renderToString(tex, { displayMode, throwOnError: true });
  } catch (error) {
    // Some typos make Temml itself fail, with words that would not help.
    const cause = Object(error).name === 'ParseError' ? ` (${reason(error)})` : '';
    const formula = source.replace(/\s+/g, ' ');
    warn(`the formula ${formula} cannot be typeset${cause}, so the page shows its source. Correct its LaTeX.`);
    return `<code>${escapeHtml(source)}</code>`;
  }
}

function maths(level: 'block' | 'inline', warn: Warn): TokenizerAndRendererExtension {
  return {
    name: `${level}Maths`,
    level,
    start: (text) => text.match(level === 'block' ? /^\$\$|^\\begin\{/m : /\$|\\begin\{/)?.index,
    tokenizer(text) {
      const displayed = text.match(DISPLAYED);
      const match = displayed ?? (level === 'inline' ? text.match(INLINE) : null);
      return match ? { type: `${level}Maths`, raw: match[0], tex: match[1] ?? match[2], displayed } : undefined;
    },
    renderer: ({ raw, tex, displayed }) => formulaHtml(raw, tex, displayed !== null, warn),
  };
}

/** An image as a data URL, or nothing if it is not on this machine. */
function imageData(source: string, folder: string, { attachments }: Prose): string | undefined {
  if (source.startsWith('data:')) return source;
  try {
    const name = decodeURIComponent(source);
    if (name.startsWith('attachment:')) {
      const [[type, data]] = Object.entries(attachments![name.slice('attachment:'.length)]);
      const text = joined(data);
      return `data:${type};base64,${text.includes('<') ? Buffer.from(text).toString('base64') : text}`;
    }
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

function render(cell: Prose, folder: string, warn: Warn): string {
  let holdsHtml = false;
  const marked = new Marked({
    extensions: [maths('block', warn), maths('inline', warn)],
    walkTokens: ({ type }) => void (holdsHtml ||= type === 'html'),
  });
  const html = withImages(withHeadingIds(marked.parse(joined(cell.source), { async: false })), folder, cell);
  return holdsHtml ? closedHtml(html) : html;
}

/** `folder` is where the paths of images start. What cannot be rendered is shown as typed, so no cell costs the page. */
export function markdownHtml(cell: Prose, folder: string, warn: Warn): string {
  try {
    return render(cell, folder, warn);
  } catch (error) {
    const cause = error instanceof RangeError ? 'it is too large, or nested too deeply' : reason(error);
    warn(`its Markdown cannot be rendered (${cause}), so the page shows its source. Correct or divide the cell.`);
    return `<pre>${escapeHtml(joined(cell.source))}</pre>`;
  }
}
