import assert from 'node:assert/strict';
import { warning } from '../../lib/base/warning.js';
import { documentBlocks } from '../../lib/display/document.js';
import { Figure } from '../../lib/display/figure.js';
import { documentElements } from '../../lib/display/formats/elements.js';
import { htmlOf } from '../../lib/display/html/document.js';
import { Result } from '../../lib/display/result.js';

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

  it('numbers and links its sections in HTML, and keeps all text as text', async () => {
    const sections = ['<i>First', 'Second'].map((heading) => ({ heading, blocks: [`${heading} words`] }));
    const html = await htmlOf(documentElements({ title: '<i>Title', lead: ['<i>Lead'], sections }), '<i>Title');
    assert.match(html, /<h1>&lt;i&gt;Title<[^]*Lead[^]*<a href="#section-2">2\. Second<\/a><\/nav>/);
    assert.match(html, /<h2 id="section-1">1\. &lt;i&gt;First<[^]*First words[^]*<h2 id="section-2">2\. Second</);
    assert.ok(!html.includes('<i>'));
  });
});
