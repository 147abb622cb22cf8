// Text as LaTeX must be given it.

const COMMANDS: Record<string, string> = {
  '\\': '\\textbackslash{}',
  '~': '\\textasciitilde{}',
  '^': '\\textasciicircum{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
  '`': '\\textasciigrave{}',
  '"': '\\UseTextSymbol{T1}{\\textquotedbl}',
  // After the end of a row, these would be read as its options.
  '[': '{[}',
  ']': '{]}',
  '*': '{*}',
  '\n': ' ',
  '\u00a0': '~',
};

const NAMED =
  'α alpha β beta γ gamma δ delta ε varepsilon ζ zeta η eta θ theta ι iota κ kappa λ lambda μ mu ν nu ξ xi π pi ρ rho ' +
  'σ sigma τ tau φ varphi χ chi ψ psi ω omega Γ Gamma Δ Delta Θ Theta Λ Lambda Σ Sigma Φ Phi Ω Omega ' +
  '∞ infty ≤ leq ≥ geq ≠ neq ≈ approx';

/** Signs, and Greek letters that stand alone, are mathematics, which needs no package. */
const MATHEMATICS = new Map([
  ...[...NAMED.matchAll(/(\S) (\w+)/g)].map(([, sign, name]): [string, string] => [sign, `\\${name}`]),
  ...[...'₀₁₂₃₄₅₆₇₈₉'].map((sign, digit): [string, string] => [sign, `_${digit}`]),
  ['−', '-'],
]);

/** The font encoding in which pdfLaTeX finds each script. */
export const SCRIPTS = { Greek: 'LGR', Cyrillic: 'T2A' };

/** A word of more letters than this may break anywhere. */
const LONG_WORD = /\S{28,}/g;
const BREAK = '\u200b';

export const latexText = (text: string): string =>
  text
    .replace(LONG_WORD, (word) => word.replace(/.{4}(?=.)/gu, `$&${BREAK}`))
    .replace(
      /\p{Script=Greek}+|\p{Script=Cyrillic}+|(?<=^|[\s(])-(?=[\d∞])|([-',])(?=\1)|[^\w .,-]|_/gu,
      (piece, doubled) => {
        if (doubled) return `${piece}{}`;
        if (piece === '-') return '$-$';
        if (piece === BREAK) return '\\allowbreak{}';
        if (MATHEMATICS.has(piece)) return `$${MATHEMATICS.get(piece)}$`;
        if (/\p{Script=Greek}/u.test(piece)) return `\\inGreek{${piece}}`;
        if (/\p{Script=Cyrillic}/u.test(piece)) return `\\inCyrillic{${piece}}`;
        return /[&%$#_{}]/.test(piece) ? `\\${piece}` : (COMMANDS[piece] ?? piece);
      },
    );
