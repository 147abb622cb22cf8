import { guardMethods } from '../base/surplus-arguments.js';
import { withIds, type Warning } from '../base/warning.js';
import { escapeHtml, escapeLines, printable } from './escape.js';
import { tableHtml, tableText, type Table } from './table.js';

/**
 * One piece of what an object shows. All text is shown as typed.
 * A bare string is a paragraph. So is a `hint`, which is for whoever holds the object in code, and which documents leave out.
 */
export type Block =
  string | { heading: string } | { hint: string } | { warning: Warning } | { preformatted: string } | Table | Showable;

/** One output of a notebook cell: the same thing in several forms, by MIME type. */
export type Output = Record<string, unknown>;

const WARNING_STYLE = 'border-left:4px solid #d55e00;background:#d55e0018;padding:6px 10px;margin:6px 0';

export function blockText(block: Block): string {
  if (isShowable(block)) return block.toString();
  if (typeof block === 'string') return printable(block);
  if ('hint' in block) return blockText(block.hint);
  if ('heading' in block) return printable(block.heading);
  if ('warning' in block) return `Warning: ${printable(withIds(block.warning))}`;
  return 'preformatted' in block ? printable(block.preformatted) : tableText(block);
}

export function blockHtml(block: Block): string {
  if (isShowable(block)) return block.toHtml();
  if (typeof block === 'string') return `<p>${escapeLines(block)}</p>`;
  if ('hint' in block) return blockHtml(block.hint);
  if ('heading' in block) return `<p class="title"><strong>${escapeLines(block.heading)}</strong></p>`;
  if ('warning' in block)
    return `<p class="warning" style="${WARNING_STYLE}"><strong>Warning:</strong> ${escapeLines(withIds(block.warning))}</p>`;
  return 'preformatted' in block ? `<pre>${escapeHtml(block.preformatted)}</pre>` : tableHtml(block);
}

// The last two classes keep Jupyter from reading "$5 to $10" in a label as mathematics.
const blocksHtml = (blocks: Block[]): string =>
  `<div class="bmzdp tex2jax_ignore mathjax_ignore">${blocks.map(blockHtml).join('\n')}</div>`;

const blocksText = (blocks: Block[]): string => blocks.map(blockText).join('\n\n');

/** Blocks as a notebook's outputs. Text and tables that follow one another make one output. */
export async function outputsOf(blocks: Block[]): Promise<Output[]> {
  const next = blocks.findIndex(isShowable);
  if (next < 0) return blocks.length > 0 ? [{ 'text/plain': blocksText(blocks), 'text/html': blocksHtml(blocks) }] : [];
  const parts = [
    outputsOf(blocks.slice(0, next)),
    (blocks[next] as Showable).outputs(),
    outputsOf(blocks.slice(next + 1)),
  ];
  return (await Promise.all(parts)).flat();
}

/** Something that shows itself: in full when it ends a notebook cell, and as text in `console.log`. */
export abstract class Showable {
  /** @internal Every public class extends this one, so all their methods refuse surplus arguments. */
  constructor() {
    guardMethods(this);
  }

  /** @internal What to show, in order. */
  abstract blocks(): Block[];

  /** Plain text, with tables aligned for a terminal. */
  toString(): string {
    return blocksText(this.blocks());
  }

  /** @internal The text and tables as a fragment of HTML. Figures need `embed` and `page`. */
  toHtml(): string {
    return blocksHtml(this.blocks());
  }

  /** @internal */
  outputs(): Promise<Output[]> {
    return outputsOf(this.blocks());
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.toString();
  }

  /** @internal How the kernel knows one, even when the notebook imports another copy of the package. */
  get [Symbol.for('bmzdp.showable')](): boolean {
    return true;
  }
}

export const isShowable = (value: unknown): value is Showable => Object(value)[Symbol.for('bmzdp.showable')] === true;
