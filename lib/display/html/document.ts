import type { DocumentTree } from '../document.js';
import { escapeHtml } from '../escape.js';
import { embed, page } from './page.js';

const anchor = (index: number): string => `section-${index + 1}`;

/** A document as one HTML page that needs nothing else. */
export async function documentHtml({ title, lead, sections }: DocumentTree): Promise<string> {
  const links = sections.map(({ heading }, k) => `<a href="#${anchor(k)}">${escapeHtml(heading)}</a>`);
  const body = [`<h1>${escapeHtml(title)}</h1>`, await embed(...lead), `<nav>${links.join(' · ')}</nav>`];
  for (const [k, { heading, blocks }] of sections.entries())
    body.push(`<h2 id="${anchor(k)}">${k + 1}. ${escapeHtml(heading)}</h2>`, await embed(...blocks));
  return page({ title, body: body.join('\n') });
}
