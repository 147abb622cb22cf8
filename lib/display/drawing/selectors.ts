// Plotly looks up thousands of elements a figure, nearly all by a tag or a class. A walk finds those in a fraction of the
// time that jsdom's engine of selectors takes.
const SIMPLE = /^(?=.)([a-z]+)?(?:\.([\w-]+))?$/;

/** The first `most` matches below an element; undefined for a selector that is not simple. */
function simpleMatches(root: Element, selector: string, most: number): Element[] | undefined {
  const [isSimple, tag, name] = SIMPLE.exec(selector) ?? [];
  if (!isSimple) return undefined;
  const found: Element[] = [];
  const hasClass = (element: Element): boolean => ` ${element.getAttribute('class') ?? ''} `.includes(` ${name} `);
  function walk(parent: Element): void {
    for (let one = parent.firstElementChild; one && found.length < most; one = one.nextElementSibling) {
      if ((!tag || one.localName === tag) && (!name || hasClass(one))) found.push(one);
      walk(one);
    }
  }
  walk(root);
  return found;
}

export function speedSelectors(prototype: Element): void {
  const { querySelector, querySelectorAll } = prototype;
  Object.assign(prototype, {
    querySelector(this: Element, selector: string) {
      const found = simpleMatches(this, selector, 1);
      return found ? (found[0] ?? null) : querySelector.call(this, selector);
    },
    querySelectorAll(this: Element, selector: string) {
      return simpleMatches(this, selector, Infinity) ?? querySelectorAll.call(this, selector);
    },
  });
}
