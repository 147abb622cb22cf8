// The names of parameters as other tools can take them, with as much of their meaning as those tools allow.

/** Each of `wanted`, with a number from 2 on where it would be another's. A name that was not changed is never moved. */
function keptApart(names: string[], wanted: string[], numbered: (name: string, k: number) => string): string[] {
  const used = new Set(wanted.filter((name, i) => name === names[i]));
  return wanted.map((name, i) => {
    if (name === names[i]) return name;
    let free = name;
    for (let k = 2; used.has(free); k++) free = numbered(name, k);
    used.add(free);
    return free;
  });
}

/** R's posterior package reads a comma between brackets as the start of another dimension. */
export const posteriorNames = (names: string[]): string[] =>
  keptApart(
    names,
    names.map((name) => name.replaceAll(',', ';')),
    (name, k) => `${name.slice(0, -1)} ${k}]`,
  );

const WORDS: Partial<Record<string, string>> = {
  '<=': '_le_',
  '>=': '_ge_',
  '<': 'lt',
  '>': 'gt',
  '!=': '_ne_',
  '+': '_plus_',
  '-': '_minus_',
  '*': '_star_',
  '/': '_slash_',
  '.': '_dot_',
  ',': '_comma_',
  ':': '_colon_',
  '%': '_percent_',
  '&': '_and_',
  '?': '_question_',
};

/** Comparisons and signs always say something. A hyphen between words, or in a range, is no sign. */
const TELLING = /[<>!]=|[<>+]|(?<![a-z\d%)])-(?! )|(?<! )-(?![a-z\d<>(])/gi;
const EVERY_SYMBOL = /[<>!]=|[^\w\s=]/g;
const ONLY_SYMBOLS = /[=[][^a-z\d<>+-]+\]$/i;

function stanName(name: string, spelt: RegExp): string {
  if (/^baseline\[\d+\]$/.test(name)) return name.replace('[', '.').slice(0, -1);
  return name
    .replace(/^(\w+)\[(.*)\]$/s, '$1_$2')
    .replace(spelt, (symbol) => WORDS[symbol] ?? `_x${symbol.charCodeAt(0).toString(16)}_`)
    .replace(/[\W_]+/g, '_')
    .replace(/_$/, '');
}

/**
 * Stan's names hold only Latin letters, digits and underscores, with a dot before an index. Other symbols only part
 * words, unless they are all of a level, or all that tells two names apart: then they are spelt out.
 */
export async function stanNames(names: string[]): Promise<string[]> {
  // Its tables are large, and only this export needs them.
  const { default: anyAscii } = await import('any-ascii');
  const latin = names.map((name) => anyAscii(name.replaceAll('≠', '!=')));
  const short = latin.map((name) => stanName(name, TELLING));
  const wanted = short.map((name, i) => {
    const tells = short.indexOf(name) === short.lastIndexOf(name) && !ONLY_SYMBOLS.test(latin[i]);
    return tells ? name : stanName(latin[i], EVERY_SYMBOL);
  });
  return keptApart(names, wanted, (name, k) => `${name}_${k}`);
}
