import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { markdownHtml } from '../../kernel-setup/markdown.js';
import { scratchFolder } from '../support/workspace.js';

describe('Markdown cells', () => {
  const folder = scratchFolder();
  const html = (source, attachments = undefined) => markdownHtml({ source, attachments }, folder, assert.fail);

  function faulty(source) {
    const warnings = [];
    return { shown: markdownHtml({ source }, folder, (message) => warnings.push(message)), warnings };
  }

  it('turns mathematics into MathML, in text, tables and displays', () => {
    assert.match(html('Rate $a_i * b_j * c$.'), /^<p>Rate <math>.*<msub>.*<\/math>\.<\/p>/s);
    assert.match(html('| a |\n|---|\n| $x_1$ |'), /<td><math>/);
    assert.match(html('Thus\n$$\na\n- b\n$$\nand'), /<math display="block"/);
    assert.match(html('\\begin{align}a &= b\\\\c &= d\\end{align}'), /<mtable/);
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
  });

  it('carries images inside the page, and names those that it cannot', () => {
    writeFileSync(join(folder, 'a b.svg'), '<svg/>');
    for (const source of ['![x](a%20b.svg)', '<img width=3 src="a b.svg">'])
      assert.ok(html(source).includes(`src="data:image/svg+xml;base64,${btoa('<svg/>')}"`));
    assert.ok(html('![x](attachment:p.png)', { 'p.png': { 'image/png': 'AAAA' } }).includes('image/png;base64,AAAA'));
    assert.match(html('![x](gone.png)'), /Image not included: gone.png/);
  });
});
