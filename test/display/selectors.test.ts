import assert from 'node:assert/strict';
import { JSDOM } from 'jsdom';
import { speedSelectors } from '../../lib/display/drawing/selectors.js';

const PAGE = `<div><svg id="a" class="main svg-x"><g id="b" class="tick"><text id="c" class="ticks"></text>
  <g id="d" class="x tick"><clipPath id="e"></clipPath></g></g><text id="f" class="tick"></text></svg></div>`;

describe('the quick selectors', () => {
  it("find what jsdom's own do", () => {
    const [own, quick] = [new JSDOM(PAGE).window, new JSDOM(PAGE).window];
    speedSelectors(quick.Element.prototype);
    for (const selector of ['g', '.tick', 'g.tick', '.svg-x', '.svg', 'rect', 'g g', '.x.tick', '#f', 'g,text']) {
      for (const root of ['div', '#b']) {
        const [expected, found] = [own, quick].map(({ document }) => {
          const within = document.querySelector(root);
          return [within.querySelector(selector)?.id, ...[...within.querySelectorAll(selector)].map(({ id }) => id)];
        });
        assert.deepEqual(found, expected, `${selector} in ${root}`);
      }
    }
  });
});
