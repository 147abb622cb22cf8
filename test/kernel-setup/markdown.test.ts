import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { markdownHtml } from '../../kernel-setup/page/markdown.js';
import { scratchFolder } from '../support/workspace.js';

describe('Markdown cells', () => {
  const folder = scratchFolder();
  const html = (source, attachments = undefined) =>
    markdownHtml({ source, attachments }, { folder, macros: {}, warn: assert.fail });

  function faulty(source) {
    const warnings = [];
    return {
      shown: markdownHtml({ source }, { folder, macros: {}, warn: (message) => warnings.push(message) }),
      warnings,
    };
  }

  it('turns mathematics into MathML, in text, tables and displays', () => {
    assert.match(html('Rate $a_i * b_j * c$.'), /^<p>Rate <math>.*<msub>.*<\/math>\.<\/p>/s);
    assert.match(html('| a |\n|---|\n| $x_1$ |'), /<td><math>/);
    assert.match(html('Thus\n$$\na\n- b\n$$\nand'), /<math display="block"/);
    assert.match(html('\\begin{align}a &= b\\\\c &= d\\end{align}'), /<mtable/);
  });

  it("takes each of Jupyter's ways to write a formula", () => {
    for (const source of ['$ \\beta $', '$\n\\beta$', String.raw`\\(\beta\\)`])
      assert.equal(html(source), html('$\\beta$'));
    assert.equal(html(String.raw`\\[\beta\\]`), html('$$\\beta$$'));
    assert.match(html('$2 + x$ and $3$'), /^<p><math>.*<\/math> and <math>.*<\/math><\/p>/);
  });

  it('does not end the cell of a table at a bar in a formula', () => {
    const cells = html('| a | b |\n|---|---|\n| $P(x | y)$ | last |').match(/<td>.*<\/td>/g);
    assert.deepEqual(cells, [html('$P(x | y)$').trim().replaceAll('p>', 'td>'), '<td>last</td>']);
  });

  it('keeps the commands that a formula defines, also those that Temml has of its own', () => {
    const last = (source) =>
      html(source)
        .match(/<math>.*?<\/math>/g)
        .at(-1);
    for (const [definition, use, meaning] of [
      ['\\newcommand{\\RR}{\\rho}', '\\RR', '\\rho'],
      ['\\newcommand\\R{\\rho} \\renewcommand{\\R}{\\mu}', '\\R', '\\mu'],
      ['\\newcommand{\\half}[2]{\\frac{#2}{#1}}', '\\half{a}{b}', '\\frac{b}{a}'],
      ['\\def\\a{x} \\let\\b\\beta', '\\a\\b', 'x\\beta'],
      ['\\DeclareMathOperator{\\logit}{logit}', '\\logit p', '\\operatorname{logit} p'],
    ])
      assert.equal(last(`$${definition}$\n\n$${use}$`), last(`$${meaning}$`));
  });

  it('shows the source of a formula with a typo, warns, and renders the rest', () => {
    for (const formula of ['$\\beta_$', '$x^$', '$\\frac{1$', '$\\betta$', '$$\\left( a$$', '$\\def\\a{\\a}\\a$']) {
      const { shown, warnings } = faulty(`*See* ${formula} and $x$`);
      assert.ok(shown.startsWith(`<p><em>See</em> <code>${formula}</code> and <math>`), shown);
      assert.equal(warnings.length, 1);
      assert.ok(warnings[0].startsWith(`the formula ${formula} cannot be typeset`));
    }
  });

  it('shows the source of a cell that cannot be parsed, or that would swallow the cells after it', () => {
    const open = ['<!-- a', '<script>', '<style>', 'a <textarea> b', '<plaintext>', '<template>', '<div title="a>'];
    for (const source of [...open, `${'>'.repeat(20_000)} deep`]) {
      const { shown, warnings } = faulty(source);
      assert.match(shown, /^<pre>[^<]+<\/pre>$/);
      assert.match(warnings.join('|'), /^its Markdown cannot be rendered \([^|]*(not closed|too deeply)[^|]*$/);
    }
  });

  it('closes the elements that a cell leaves open', () => {
    assert.match(html('<details>\n\n$x$'), /^<details><p><math>.*<\/math><\/p>\s*<\/details>$/s);
    assert.equal(html('<div hidden>a'), '<div hidden="">a</div>');
  });

  it('leaves prices and code alone', () => {
    assert.equal(html('$5 to $10, `d$a$b`'), '<p>$5 to $10, <code>d$a$b</code></p>\n');
    assert.match(html('$5 for each $x$'), /^<p>\$5 for each <math>/);
    assert.equal(
      html(String.raw`\$a \\$b @@0@@ ` + '`$c @@1@@` $d\n\ne$'),
      '<p>$a $b @@0@@ <code>$c @@1@@</code> $d</p>\n<p>e$</p>\n',
    );
    for (const source of ['```\n$a<b$ \\$\n```', '~~~r\n$a<b$ \\$\n~~~', '    $a<b$ \\$'])
      assert.match(html(source), /^<pre><code[^>]*>\$a&lt;b\$ \\\$\n<\/code><\/pre>/);
    assert.equal(html('[a](b?$c&$d)'), '<p><a href="b?$c&amp;$d">a</a></p>\n');
  });

  it('carries images inside the page, and names those that it cannot', () => {
    writeFileSync(join(folder, 'a b.svg'), '<svg/>');
    for (const source of ['![x](a%20b.svg)', '<img width=3 src="a b.svg">'])
      assert.ok(html(source).includes(`src="data:image/svg+xml;base64,${btoa('<svg/>')}"`));
    assert.ok(html('![x](attachment:p.png)', { 'p.png': { 'image/png': 'AAAA' } }).includes('image/png;base64,AAAA'));
    for (const [link, name] of [
      ['a b.png', 'a b.png'],
      ['a%20b.png', 'a b.png'],
      ['a%20b.png', 'a%20b.png'],
    ])
      assert.match(html(`![x](attachment:${link})`, { [name]: { 'image/png': 'AAAA' } }), /image\/png;base64,AAAA/);
    assert.match(html('![x](gone.png)'), /Image not included: gone.png/);
  });
});
