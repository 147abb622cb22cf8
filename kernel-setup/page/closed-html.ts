import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

const END = '<hr id="bmzdp-end">';

/** HTML with each open element closed. Throws if it would swallow what follows it, as an open comment or script does. */
export function closedHtml(html: string): string {
  // jsdom is slow to load, and few cells hold HTML.
  const { JSDOM }: typeof import('jsdom') = require('jsdom');
  const fragment = JSDOM.fragment(html + END);
  const end = fragment.querySelector('#bmzdp-end');
  if (!end) throw new Error('an HTML comment, quote or element such as <script> is not closed');
  end.remove();
  const holder = fragment.ownerDocument.createElement('div');
  holder.append(fragment);
  return holder.innerHTML;
}
