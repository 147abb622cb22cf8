import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { JSDOM } from 'jsdom';
import { marked } from 'marked';
import Papa from 'papaparse';
import { warning } from '../../lib/base/warning.js';
import { axis, band, colour, forest, panels } from '../../lib/display/charts.js';
import { textWidth } from '../../lib/display/drawing/font.js';
import { Figure } from '../../lib/display/figure.js';
import { fitColumns } from '../../lib/display/formats/columns.js';
import { latexText } from '../../lib/display/formats/latex-text.js';
import { Result } from '../../lib/display/result.js';
import { AWKWARD } from '../support/awkward.js';
import { ROOT, scratchFolder, succeed } from '../support/workspace.js';
import { refused } from '../trial/helpers.js';

const textsIn = (text, selector, contentType = 'text/html') =>
  [...new JSDOM(text, { contentType }).window.document.querySelectorAll(selector)].map((one) => one.textContent);

describe('saving a figure', function () {
  this.timeout(120_000);
  const folder = scratchFolder();
  const lines = ['Usual care', 'Programme'].flatMap((name, k) =>
    band({ x: [0, 1], y: [0, k + 1], lower: [0, k], upper: [0, k + 2], name, color: colour(k) }),
  );
  const panel = { data: lines, layout: { title: { text: 'Panel' }, xaxis: axis('Time'), yaxis: axis('Events') } };
  const three = panels([panel, panel, panel], {
    title: 'Title',
    caption: 'Caption.',
    warnings: [warning('w', 'Doubt.')],
  });
  const saved = async (figure, name, options) => {
    await figure.save(join(folder, name), options);
    return readFileSync(join(folder, name));
  };

  it('gives a PNG the size and resolution asked for', async () => {
    const png = await saved(three, 'a.png', { width: 127, height: 127, dpi: 100 });
    assert.deepEqual([png.readUInt32BE(16), png.readUInt32BE(20)], [500, 500]);
    assert.deepEqual([png.toString('latin1', 37, 41), png.readUInt32BE(41)], ['pHYs', 3937]);
  });

  it('gives a PDF one page of that size, and the same bytes each time', async () => {
    const pdf = await saved(three, 'a.pdf', { width: 127, height: 254 });
    assert.deepEqual(pdf.toString('latin1').match(/MediaBox \[.*?\]/g), ['MediaBox [0 0 360 720]']);
    assert.ok(pdf.equals(await saved(three, 'b.pdf', { width: 127, height: 254 })));
  });

  it('keeps text at 7 points or more in one column, with panels under one another and lines that differ in grey', async () => {
    const before = structuredClone([three.data, three.layout]);
    const svg = String(await saved(three, 'a.svg', { width: 85, caption: false }));
    const pixels = Number(svg.match(/viewBox="0 0 (\d+)/)[1]);
    const sizes = [...svg.matchAll(/font-size(?:: |=")(\d+)/g)].map(([, size]) => (size * 85 * 72) / 25.4 / pixels);
    assert.ok(svg.includes('width="85mm"') && sizes.length > 10 && Math.min(...sizes) >= 7);
    const { document } = new JSDOM(svg).window;
    const places = [...document.querySelectorAll('text[class^=x][class$=title]')].map((one) => one.getAttribute('x'));
    assert.deepEqual([places.length, new Set(places).size], [3, 1]);
    const keys = [...document.querySelectorAll('.legendlines path')].map((one) => one.getAttribute('style'));
    assert.deepEqual(
      keys.map((style) => style.includes('dasharray')),
      [true, false],
    );
    assert.deepEqual(
      [/Title/, /Caption/, /Warning: Doubt/].map((words) => words.test(svg)),
      [false, false, true],
    );
    assert.deepEqual([three.data, three.layout], before);
  });

  it('wraps long labels, and moves their rows apart', async () => {
    const label = (k) => `Число хронических заболеваний при включении в исследование ${k}`;
    const rows = [1, 2, 3].map((k) => ({ label: label(k), estimate: 1, lower: 0, upper: 2 }));
    const { document } = new JSDOM(String(await saved(forest(rows, { axis: 'Ratio' }), 'b.svg', { width: 85 }))).window;
    const ticks = [...document.querySelectorAll('.ytick text')];
    const [first, second] = ticks.map((tick) => Number(tick.getAttribute('transform').match(/,([\d.]+)/)[1]));
    const own = [...ticks[0].children].map((line) => line.textContent);
    assert.equal(own.join(' '), label(1));
    assert.ok(own.every((line) => textWidth(line, 12) <= Number(ticks[0].getAttribute('x'))));
    assert.ok(Math.abs(second - first) >= 15.6 * own.length);
  });

  it('refuses a size that cannot be drawn, and letters that would be boxes', async () => {
    const path = (name) => join(folder, `never.${name}`);
    await refused(() => three.save(path('png'), { width: 3.5 }), /millimetres, such as 85/);
    await refused(() => three.save(path('pdf'), { dpi: 300 }), /no pixels/);
    await refused(() => three.save(path('html'), { width: 85 }), /takes no options/);
    await refused(() => three.save(path('png'), { width: 85, height: 50 }), /needs a height of \d+ mm/);
    await refused(() => new Figure([], { title: '转移' }).save(path('pdf')), /lacks 转, 移.*\.svg/);
    assert.deepEqual(['png', 'pdf', 'html'].map(path).filter(existsSync), []);
  });
});

describe('saving a result', function () {
  this.timeout(60_000);
  const folder = scratchFolder();
  const result = new Result({
    title: AWKWARD[0],
    rows: AWKWARD.map((label) => ({ label, ratio: 1 / 3 })),
    notes: [AWKWARD[1]],
    warnings: [warning('w', AWKWARD[2])],
    limit: 2,
  });
  const saved = async (name) => {
    await result.save(join(folder, name));
    return readFileSync(join(folder, name));
  };
  const cells = AWKWARD.flatMap((label) => [label, '0.333']);

  it('keeps every row and sentence as typed in HTML, Markdown and Word', async () => {
    const html = String(await saved('a.html'));
    const markdown = marked.parse(String(await saved('a.md')));
    const word = strFromU8(unzipSync(await saved('a.docx'))['word/document.xml']).replace(/(<\/?)w:/g, '$1');
    assert.deepEqual(textsIn(html, 'td'), cells);
    assert.deepEqual(textsIn(markdown, 'td'), cells);
    assert.deepEqual(textsIn(word, 'tr + tr tc', 'text/xml'), cells);
    for (const texts of [textsIn(html, 'p, strong'), textsIn(markdown, 'p'), textsIn(word, 'body > p', 'text/xml')])
      for (const sentence of [AWKWARD[0], AWKWARD[1], `Warning: ${AWKWARD[2]}`])
        assert.ok(texts.includes(sentence), sentence);
  });

  it('writes CSV at full precision, which a spreadsheet reads as UTF-8 and does not run', async () => {
    const csv = String(await saved('a.csv'));
    const { data } = Papa.parse(csv.trim(), { header: true });
    assert.ok(csv.startsWith('\ufeff') && data.every(({ label }) => !/^[=+@-]/.test(label)));
    assert.deepEqual(
      data.map(({ label, ratio }) => [label.replace(/^'/, ''), Number(ratio)]),
      AWKWARD.map((label) => [label, 1 / 3]),
    );
  });

  it('gives LaTeX no command of the user', () => {
    assert.equal(latexText('\\input{x} 5% a_b $1 & #2'), '\\textbackslash{}input\\{x\\} 5\\% a\\_b \\$1 \\& \\#2');
    assert.equal(latexText('[1] a--b -0.5 ξ Да'), '{[}1{]} a-{}-b $-$0.5 $\\xi$ \\inCyrillic{Да}');
  });

  it('splits a table that is too wide, and loses no column', () => {
    const columns = Array.from({ length: 30 }, (_, k) => ({ label: `c${k}`, cells: ['1,234.5'], isNumeric: true }));
    const parts = fitColumns(columns, 400);
    assert.ok(parts.every((part) => part[0].label === 'c0' && part.reduce((all, { width }) => all + width, 0) <= 400));
    assert.deepEqual(
      parts.flatMap((part) => part.slice(1).map(({ label }) => label)),
      columns.slice(1).map(({ label }) => label),
    );
  });

  it('points from a picture to the figure', () => refused(() => result.save('a.png'), /\.csv, .*\.docx.*\.plot\(\)/));

  it('loads no library of these formats with the package', () => {
    const spy = `import { register, createRequire } from 'node:module';
      register('data:text/javascript,export const resolve = (name, context, next) => (console.log(name), next(name, context))');
      await import('bmzdp');
      console.log(Object.keys(createRequire(process.cwd() + '/').cache).join('\\n'));`;
    const loaded = succeed(process.execPath, ['--input-type=module', '-e', spy], ROOT);
    assert.match(loaded, /papaparse/);
    assert.doesNotMatch(loaded, /pdfmake|pdfkit|docx|resvg|fontkit|jsdom/);
  });
});
