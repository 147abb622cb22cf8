// A Markdown cell as HTML that needs no network: mathematics becomes MathML, and images are carried inside.
import { readFileSync } from 'node:fs';
import { extname, resolve } from 'node:path';
import { Marked, type TokenizerAndRendererExtension } from 'marked';
import temml from 'temml';
import { escapeHtml } from '../lib/display/escape.js';
import { joined, type Cell } from './notebook-file.js';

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

function maths(level: 'block' | 'inline'): TokenizerAndRendererExtension {
  return {
    name: `${level}Maths`,
    level,
    start: (text) => text.match(level === 'block' ? /^\$\$|^\\begin\{/m : /\$|\\begin\{/)?.index,
    tokenizer(text) {
      const displayed = text.match(DISPLAYED);
      const match = displayed ?? (level === 'inline' ? text.match(INLINE) : null);
      return match ? { type: `${level}Maths`, raw: match[0], tex: match[1] ?? match[2], displayed } : undefined;
    },
    renderer: ({ tex, displayed }) => temml.renderToString(tex, { displayMode: displayed !== null }),
  };
}

/** An image as a data URL, or nothing if it is not on this machine. */
function imageData(source: string, folder: string, { attachments }: Pick<Cell, 'attachments'>): string | undefined {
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

const marked = new Marked({ extensions: [maths('block'), maths('inline')] });

/** `folder` is where the paths of images start. Headings get the ids that Jupyter gives them, for links. */
export function markdownHtml(cell: Pick<Cell, 'source' | 'attachments'>, folder: string): string {
  return marked
    .parse(joined(cell.source), { async: false })
    .replace(/<(h[1-6])>([^<]*)/g, (_, tag, text) => `<${tag} id="${text.trim().replaceAll(' ', '-')}">${text}`)
    .replace(/<img\b([^>]*?)\ssrc=(["'])(.*?)\2([^>]*)>/g, (_, before, _quote, source, after) => {
      const data = imageData(source, folder, cell);
      return data ? `<img${before} src="${escapeHtml(data)}"${after}>` : `<em>[Image not included: ${source}]</em>`;
    });
}
