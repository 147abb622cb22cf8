// The mathematics in Markdown, as MathML. As in Jupyter, it is set aside first, so that a `|` or a `*` in it is not Markdown.
import temml from 'temml';
import { escapeHtml } from '../../lib/display/escape.js';
import { reason, type Setting } from './setting.js';

const MARK = /@@(\d+)@@/g;

/** The first of these to match at a place wins. Those without a formula only keep their dollar signs from starting one. */
const PARTS = new RegExp(
  [
    /^[ >]*(?<fence>`{3,}|~{3,})[^`\n]*\n[^]*?^[ >]*\k<fence>/,
    /(?<!`)(?<ticks>`+)(?!`)(?:.|\n(?!\s*\n))+?(?<!`)\k<ticks>(?!`)/,
    /(?<dollar>\\\\?\$)/,
    /(?<literal>@@\d+@@)/,
    // A price: "$5 to $10", or "$5 for each $x$".
    /\$(?=\d[^$]*(?:\$\d|\s\$[\w\\]))/,
    /\$\$(?<dollars>[^]+?)\$\$/,
    /\\\\\[(?<brackets>[^]+?)\\\\\]/,
    /(?<environment>\\begin\{(?<name>[a-z]+\*?)\}[^]+?\\end\{\k<name>\})/,
    /\\\\\((?<parentheses>[^]+?)\\\\\)/,
    /\$(?<inline>(?:\\.|[^\\$`\n]|\n(?!\s*\n))+)\$/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'gm',
);

/** Tags and code, where a formula stays as typed. */
const VERBATIM = /(<(?:code|pre|script|style|textarea)\b[^]*?<\/(?:code|pre|script|style|textarea)>|<[^>]*>)/;

const parameters = (count: number): string => Array.from({ length: count }, (_, i) => `#${i + 1}`).join('');

/** In Jupyter a definition may replace any command, and lasts beyond its formula. In Temml only a global one does. */
const withGlobalDefinitions = (tex: string): string =>
  tex
    .replace(
      /\\DeclareMathOperator(\*?)\s*\{?(\\[a-z]+)\}?\s*(\{(?:[^{}]|\{[^{}]*\})*\})/gi,
      '\\def$2{\\operatorname$1$3}',
    )
    .replace(
      /\\(?:re)?newcommand\*?\s*\{?(\\[a-z]+)\}?\s*(?:\[(\d)\]\s*)?(?=\{)/gi,
      (_, name, count = 0) => `\\def${name}${parameters(Number(count))}`,
    )
    .replace(/\\(def|let)(?![a-z])/g, '\\global\\$1');

function formulaHtml(source: string, tex: string, displayMode: boolean, setting: Setting): string {
  // A formula that fails defines nothing.
  const macros = { ...setting.macros };
  try {
    const html = temml.renderToString(withGlobalDefinitions(tex), { displayMode, throwOnError: true, macros });
    Object.assign(setting.macros, macros);
    return html;
  } catch (error) {
    // Some typos make Temml itself fail, with words that would not help.
    const cause = Object(error).name === 'ParseError' ? ` (${reason(error)})` : '';
    const formula = source.replace(/\s+/g, ' ');
    setting.warn(`the formula ${formula} cannot be typeset${cause}, so the page shows its source. Correct its LaTeX.`);
    return `<code>${escapeHtml(source)}</code>`;
  }
}

/** Renders Markdown with `render`, and its formulas with Temml. */
export function withMaths(markdown: string, setting: Setting, render: (markdown: string) => string): string {
  const aside: { source: string; html(): string }[] = [];
  const setAside = (source: string, html: () => string): string => `@@${aside.push({ source, html }) - 1}@@`;
  const prose = markdown.replace(PARTS, (source, ...rest) => {
    const { dollar, literal, dollars, brackets, environment, parentheses, inline } = rest.at(-1);
    const displayed = dollars ?? brackets ?? environment;
    const tex = displayed ?? parentheses ?? inline;
    if (tex) return setAside(source, () => formulaHtml(source, tex, displayed !== undefined, setting));
    if (dollar || literal) return setAside(source, () => literal ?? '$');
    return source.replace(MARK, (mark) => setAside(mark, () => mark));
  });
  const pieces = render(prose).split(VERBATIM);
  const restored = pieces.map((piece, i) =>
    piece.replace(MARK, (_, k) => (i % 2 === 0 ? aside[k].html() : escapeHtml(aside[k].source))),
  );
  return restored.join('');
}
