import { warning, withIds, type Warning } from '../base/warning.js';
import type { DocumentBlock, Section } from '../display/document.js';
import { Figure } from '../display/figure.js';

export interface Wording {
  /** Names the participants that warnings concern, and those whom the model predicts worst. */
  ids?: boolean;
  /** Rewrites each sentence, so that its advice names flags. */
  reword?: (sentence: string) => string;
}

/**
 * The sections in the report's wording. A warning stands once, where it first applies; only those that are `repeated`
 * stand again in each section, since a reader may print a page by itself.
 */
export function tidy(sections: Section[], repeated: readonly Warning[], { ids, reword = String }: Wording): Section[] {
  const said = new Set<string>();
  const once = (doubt: Warning): Warning[] => {
    const whole = withIds(doubt);
    if (said.has(whole)) return [];
    said.add(whole);
    return [warning(doubt.kind, reword(ids ? whole : doubt.text))];
  };
  const worded = (block: DocumentBlock): DocumentBlock[] => {
    if (typeof block === 'string') return [reword(block)];
    if (block instanceof Figure) return [block.setDoubts(block.doubts.flatMap(once))];
    return 'warning' in block ? once(block.warning).map((warning) => ({ warning })) : [block];
  };
  return sections.map(({ heading, blocks }) => {
    for (const doubt of repeated) said.delete(withIds(doubt));
    return { heading, blocks: blocks.flatMap(worded) };
  });
}
