import assert from 'node:assert/strict';
import { formatInterval, formatNumber, listSome, plural, wrap } from '../../lib/base/format.js';

describe('numbers and lists in words', () => {
  it('keeps three figures, and every whole digit', () => {
    const values = [0.81234, -0.0012345, 0.99996, 12.345, 5419, 12345.678, 0, 1.5e-7, NaN, -Infinity];
    const texts = ['0.812', '-0.00123', '1.00', '12.3', '5,419', '12,346', '0', '1.50e-7', 'NA', '-∞'];
    assert.deepEqual(
      values.map((value) => formatNumber(value)),
      texts,
    );
  });

  it('names the level of an interval', () => {
    assert.equal(formatInterval(0.81, 0.66, 0.98, 0.57), '0.810 (57% interval 0.660 to 0.980)');
  });

  it('lists at most ten items', () => {
    assert.equal(listSome('abcdefghijkl'), 'a, b, c, d, e, f, g, h, i, j and 2 more');
    assert.deepEqual([plural(1, 'death'), plural(2000, 'death')], ['1 death', '2,000 deaths']);
  });

  it('wraps at spaces, and never within a word', () => {
    assert.deepEqual(wrap('one two three unbreakable', 7), ['one two', 'three', 'unbreakable']);
  });
});
