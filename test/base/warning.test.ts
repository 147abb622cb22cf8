import assert from 'node:assert/strict';
import { distinct, warning, withIds } from '../../lib/base/warning.js';

describe('a warning', () => {
  const late = (id) =>
    warning('late', { identifying: id, otherwise: 'Someone' }, ' is late', { identifying: ' (line 4)' }, '.');

  it('holds its ids apart from its text', () => {
    assert.deepEqual([late('A7').text, withIds(late('A7'))], ['Someone is late.', 'A7 is late (line 4).']);
  });

  it('keeps them apart inside another warning', () => {
    const outer = warning('late', 'First fit: ', late('A7'), ' See it.');
    assert.deepEqual(
      [outer.text, withIds(outer)],
      ['First fit: Someone is late. See it.', 'First fit: A7 is late (line 4). See it.'],
    );
  });

  it('is the same as another only if it names the same people', () => {
    assert.deepEqual(distinct([late('A7'), late('B2'), late('A7')]), [late('A7'), late('B2')]);
  });
});
