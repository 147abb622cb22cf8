import assert from 'node:assert/strict';
import { changedConclusions } from '../../lib/comparison/conclusions.js';

const entry = (label, slope, ratio) => ({
  label,
  converged: true,
  warnings: [],
  slopes: [{ name: 'recurrent[treat]', estimate: 0, lower: slope[0], upper: slope[1] }],
  ratios: [{ name: 'rate ratio at 3 years', estimate: 1, lower: ratio[0], upper: ratio[1] }],
});

describe('changedConclusions', () => {
  it('judges slopes against 0 and ratios against 1, and names the fits on each side', () => {
    const entries = [entry('own', [-0.5, -0.1], [0.6, 0.9]), entry('(a)', [-0.4, -0.2], [0.7, 1.1])];
    assert.deepEqual(changedConclusions(entries), [
      {
        name: 'rate ratio at 3 years',
        sentence:
          'The conclusion on rate ratio at 3 years changes: its interval lies below 1 under own; it includes 1 under (a).',
      },
    ]);
  });

  it('sees a change of sign, and passes over a fit that has no interval', () => {
    const names = (...slopes) =>
      changedConclusions(slopes.map((slope, k) => entry(`${k}`, slope, [0.5, 2]))).map(({ name }) => name);
    assert.deepEqual(names([-2, -1], [1, 2]), ['recurrent[treat]']);
    assert.deepEqual(names([-2, -1], [NaN, NaN]), []);
  });
});
