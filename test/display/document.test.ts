import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { JSDOM } from 'jsdom';
import { warning } from '../../lib/base/warning.js';
import { forest, panels } from '../../lib/display/charts.js';
import { documentBlocks } from '../../lib/display/document.js';
import { Figure } from '../../lib/display/figure.js';
import { documentElements } from '../../lib/display/formats/elements.js';
import { writeDocument } from '../../lib/display/formats/write.js';
import { htmlOf } from '../../lib/display/html/document.js';
import { Result } from '../../lib/display/result.js';
import { AWKWARD } from '../support/awkward.js';
import { scratchFolder } from '../support/workspace.js';

describe('a document', () => {
  it('opens a result out, keeps a figure whole, and leaves out hints', () => {
    const [doubt, figure, rows] = [warning('few', 'Too few.'), new Figure([]), [{ rate: 1 }]];
    const result = new Result({ title: 'Rates', rows, notes: ['A note.'], warnings: [doubt] });
    const [heading, warned, table, ...rest] = documentBlocks([result, { hint: 'See .rows.' }, figure]);
    assert.deepEqual([heading, warned, ...rest], [{ heading: 'Rates' }, { warning: doubt }, 'A note.', figure]);
    assert.deepEqual([table.rows, table.limit], [rows, Infinity]);
  });

  it('numbers tables and figures through its sections, and takes a heading for the title of its table', () => {
    const [table, figure] = [{ rows: [{ rate: 1 }] }, new Figure([], { title: { text: 'Curve' } })];
    const blocks = [{ heading: 'Rates' }, { warning: warning('few', 'Too few.') }, table, 'A note.', figure, 'Words.'];
    const elements = documentElements({ title: 'T', lead: [table, figure], sections: [{ heading: 'One', blocks }] });
    assert.deepEqual(
      elements
        .slice(5)
        .map(({ kind, number, title, text, figures }) => [kind, text ?? number ?? figures[0].number, title]),
      [
        ['table', 'Table 2.', 'Rates'],
        ['warning', 'Too few.', undefined],
        ['note', 'A note.', undefined],
        ['figures', 'Figure 2.', undefined],
        ['paragraph', 'Words.', undefined],
      ],
    );
  });

  it('heads a column in words, and goes on with a tall figure over another page', () => {
    const panel = { data: [{ x: [0, 1], y: [0, 1] }], layout: {} };
    const tall = panels(new Array(10).fill(panel), { title: 'Tall', columns: 2 });
    const [, table, ...rest] = documentElements({
      title: 'T',
      lead: [{ rows: [{ essBulk: 1, withoutEvents: 2, 'n(x=1)': 3 }] }, tall],
      sections: [],
    }) as any;
    assert.deepEqual(
      table.columns.map(({ label }) => label),
      ['Bulk ESS', 'Without events', 'n(x=1)'],
    );
    assert.deepEqual(
      rest.slice(0, -1).map(({ figures: [{ number, title, figure }] }) => [number, title, figure.data.length]),
      [
        ['Figure 1.', 'Tall', 6],
        ['Figure 1.', '(continued)', 4],
      ],
    );
  });

  it('gives the same PDF each time, and a Word file with its text and a picture', async function () {
    this.timeout(120_000);
    const folder = scratchFolder();
    const figure = forest(
      AWKWARD.map((label) => ({ label, estimate: 1, lower: 0, upper: 2 })),
      { title: 'Forest', axis: 'Ratio' },
    );
    const tree = { title: AWKWARD[0], lead: [figure], sections: [{ heading: AWKWARD[1], blocks: AWKWARD }] };
    const written = async (name) => (await writeDocument(join(folder, name), tree), readFileSync(join(folder, name)));
    assert.ok((await written('a.pdf')).equals(await written('b.pdf')));
    const parts = unzipSync(await written('a.docx'));
    const { textContent } = new JSDOM(strFromU8(parts['word/document.xml']), { contentType: 'text/xml' }).window
      .document.documentElement;
    for (const words of [...AWKWARD, 'Figure 1. Forest']) assert.ok(textContent!.includes(words), words);
    assert.equal(Object.keys(parts).filter((name) => name.endsWith('.png')).length, 1);
  });

  it('numbers and links its sections in HTML, and keeps all text as text', async () => {
    const sections = ['<i>First', 'Second'].map((heading) => ({ heading, blocks: [`${heading} words`] }));
    const html = await htmlOf(documentElements({ title: '<i>Title', lead: ['<i>Lead'], sections }), '<i>Title');
    assert.match(html, /<h1>&lt;i&gt;Title<[^]*Lead[^]*<a href="#section-2">2\. Second<\/a><\/nav>/);
    assert.match(html, /<h2 id="section-1">1\. &lt;i&gt;First<[^]*First words[^]*<h2 id="section-2">2\. Second</);
    assert.ok(!html.includes('<i>'));
  });
});
