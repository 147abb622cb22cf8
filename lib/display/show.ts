import { escapeHtml, printable } from './escape.js';
import { tableHtml, tableText, type Table } from './table.js';

/** One piece of what an object shows. A bare string is a paragraph. All text is shown as typed. */
export type Block = string | { heading: string } | { warning: string } | { preformatted: string } | Table | Showable;

const WARNING_STYLE = 'border-left:4px solid #d55e00;background:#d55e0018;padding:6px 10px;margin:6px 0';

function blockText(block: Block): string {
  if (block instanceof Showable) return block.toString();
  if (typeof block === 'string') return printable(block);
  if ('heading' in block) return printable(block.heading);
  if ('warning' in block) return `Warning: ${printable(block.warning)}`;
  return 'preformatted' in block ? printable(block.preformatted) : tableText(block);
}

export function blockHtml(block: Block): string {
  const lines = (text: string): string => escapeHtml(text).replaceAll('\n', '<br>');
  if (block instanceof Showable) return block.toHtml();
  if (typeof block === 'string') return `<p>${lines(block)}</p>`;
  if ('heading' in block) return `<p class="title"><strong>${lines(block.heading)}</strong></p>`;
  if ('warning' in block)
    return `<p class="warning" style="${WARNING_STYLE}"><strong>Warning:</strong> ${lines(block.warning)}</p>`;
  return 'preformatted' in block ? `<pre>${escapeHtml(block.preformatted)}</pre>` : tableHtml(block);
}

/** Something that shows itself: as HTML when it ends a notebook cell, and as text in `console.log`. */
export abstract class Showable {
  /** @internal What to show, in order. */
  abstract blocks(): Block[];

  /** Plain text, with tables aligned for a terminal. */
  toString(): string {
    return this.blocks().map(blockText).join('\n\n');
  }

  /** A fragment of HTML. */
  toHtml(): string {
    // The two classes keep Jupyter from reading "$5 to $10" in a label as mathematics.
    return `<div class="bmzdp tex2jax_ignore mathjax_ignore">${this.blocks().map(blockHtml).join('\n')}</div>`;
  }

  /** @internal What a notebook stores, by MIME type. */
  async toMimeBundle(): Promise<Record<string, unknown>> {
    return { 'text/plain': this.toString(), 'text/html': this.toHtml() };
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.toString();
  }
}
