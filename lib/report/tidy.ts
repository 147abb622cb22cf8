import { warning, withIds, type Warning } from '../base/warning.js';
import type { DocumentBlock } from '../display/document.js';
import { Figure } from '../display/figure.js';
import type { Question } from './question.js';

/** A report's reader has no code in hand. */
const inProse = (sentence: string): string =>
  sentence
    .replace(/^Rate ratio at/, 'Marginal rate ratio at')
    .replaceAll('counterfactual()', 'the marginal rate ratio')
    .replace('`check()` tests its residuals', 'The checks test its residuals')
    .replace('tippingPoint() cannot', 'It cannot');

/** A section's blocks in the report's wording. A warning stands once in it, beside the first result that it concerns. */
export function tidy(blocks: DocumentBlock[], { ids, reword = String }: Question): DocumentBlock[] {
  const said = new Set<string>();
  const worded = (sentence: string): string => reword(inProse(sentence));
  const once = (doubt: Warning): Warning[] => {
    const whole = withIds(doubt);
    if (said.has(whole)) return [];
    said.add(whole);
    return [warning(doubt.kind, worded(ids ? whole : doubt.text))];
  };
  const figure = (one: Figure): Figure => one.setDoubts(one.doubts.flatMap(once));
  return blocks.flatMap((block): DocumentBlock[] => {
    if (typeof block === 'string') return [worded(block)];
    if (block instanceof Figure) return [figure(block)];
    if ('beside' in block) return [{ beside: block.beside.map(figure) }];
    return 'warning' in block ? once(block.warning).map((warning) => ({ warning })) : [block];
  });
}
