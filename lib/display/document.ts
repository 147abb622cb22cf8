import { Figure } from './figure.js';
import { isShowable, type Block, type Showable } from './show.js';

/**
 * All that a renderer must be able to set: a paragraph, a heading, a warning, preformatted text, a table, a figure,
 * figures `beside` one another, and an `answer`, which stands out.
 */
export type DocumentBlock =
  Exclude<Block, Showable | { hint: string }> | Figure | { beside: Figure[] } | { answer: string };

export interface Section {
  heading: string;
  blocks: DocumentBlock[];
}

/** What a document says, in no format. All text is as typed; a renderer escapes it, and numbers the sections. */
export interface DocumentTree {
  title: string;
  /** The first page, between the title and the list of sections. */
  lead: DocumentBlock[];
  sections: Section[];
}

/** Blocks as a document holds them. Its reader has no code to run, so results are opened out and tables are whole. */
export const documentBlocks = (blocks: readonly (Block | DocumentBlock)[]): DocumentBlock[] =>
  blocks.flatMap((block): DocumentBlock[] => {
    if (typeof block === 'string' || block instanceof Figure) return [block];
    if (isShowable(block)) return documentBlocks(block.blocks());
    if ('hint' in block) return [];
    return ['rows' in block ? { ...block, limit: Infinity } : block];
  });
