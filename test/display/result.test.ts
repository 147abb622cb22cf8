import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import { warning } from '../../lib/base/warning.js';
import { toCsv } from '../../lib/display/csv.js';
import { Figure } from '../../lib/display/figure.js';
import { Result } from '../../lib/display/result.js';

describe('Result', () => {
  const rows = [
    { name: '<60 years', mean: 0.123456 },
    { name: '</script>', mean: 12 },
  ];
  const result = new Result({
    title: 'Rates',
    rows,
    notes: ['A note.'],
    warnings: [warning('notConverged', 'Not converged.')],
  });

  it('prints as an aligned table, with its warnings first', () => {
    const table = 'name        mean\n<60 years  0.123\n</script>     12';
    assert.equal(inspect(result), `Rates\n\nWarning: Not converged.\n\n${table}\n\nA note.`);
  });

  it('keeps text as text, in HTML and in a terminal', () => {
    assert.match(result.toHtml(), /&lt;60 years.*&lt;\/script&gt;/s);
    assert.ok(!String(new Result({ title: 'T', rows: [{ id: '\x1b[2J' }] })).includes('\x1b'));
  });

  it('shows the head of a long table and counts its rows, but exports them all', () => {
    const long = new Result({ title: 'T', rows: Array.from({ length: 5419 }, (_, i) => ({ i })) });
    for (const text of [String(long), long.toHtml()]) assert.match(text, /The first 20 of 5,419 rows/);
    assert.equal(long.toHtml().match(/<td/g).length, 20);
    assert.equal(long.toCsv().trim().split('\n').length, 5420);
  });

  it('passes its warnings to its figure, and says when it has none', () => {
    const plotted = new Result({
      title: 'T',
      rows,
      warnings: [warning('notConverged', 'Not converged.')],
      plot: () => new Figure([]),
    });
    assert.deepEqual(plotted.plot().warnings, ['Not converged.']);
    assert.throws(() => result.plot(), /"Rates" has no figure/);
  });

  it('gives a DataFrame in which ids stay text', () => {
    const frame = new Result({ title: 'T', rows: [{ id: '001', p: 0.123456789 }] }).toDataFrame();
    assert.deepEqual([frame.columns, frame.values], [['id', 'p'], [['001', 0.123456789]]]);
  });
});

describe('CSV', () => {
  it('neutralises formulas, in headings too, and leaves numbers alone', () => {
    const values = ['=1+1', '+A1', '-2+3', '@x', ' =1', '=a\nb', -1.5, '-1.5', 0.1 + 0.2, NaN, Infinity, 'a,b'];
    const lines = [`"'=1+1"`, `"'+A1"`, `"'-2+3"`, `"'@x"`, `"' =1"`, `"'=a\nb"`, '-1.5', '-1.5'];
    const expected = [`"'=h"`, ...lines, '0.30000000000000004', 'NA', 'Inf', '"a,b"', ''];
    assert.equal(toCsv(values.map((value) => ({ '=h': value }))), expected.join('\n'));
  });

  it('takes any name for a column', () => {
    assert.equal(toCsv([JSON.parse('{"__proto__":1}'), { constructor: 2 }]), '__proto__,constructor\n1,\n,2\n');
  });
});
