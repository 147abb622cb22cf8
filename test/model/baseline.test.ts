import assert from 'node:assert/strict';
import fc from 'fast-check';
import { baselineRate, cumulativeBaseline, pieceOf, timeToAccumulate } from '../../lib/model/baseline.js';

const BASELINES = [
  [{ kind: 'piecewise', cuts: [1, 2.5] }, [2, 0.5, 3]],
  [{ kind: 'powerLaw', reference: 1 }, [1.3, 0.7]],
];

describe('the baseline rate', () => {
  it('has pieces that are closed on the right, from 0 and without end', () => {
    assert.deepEqual(
      [0, 1, 1.01, 2.5, 1e9].map((time) => pieceOf([1, 2.5], time)),
      [0, 0, 1, 1, 2],
    );
  });

  for (const [baseline, parameters] of BASELINES) {
    it(`integrates as the midpoint rule does (${baseline.kind})`, () => {
      let total = 0;
      for (let k = 0; k < 3500; k++) total += baselineRate(baseline, parameters, 0.5005 + k / 1000) / 1000;
      assert.ok(Math.abs(cumulativeBaseline(baseline, parameters, 0.5, 4) - total) < 1e-6);
    });

    it(`inverts its integral (${baseline.kind})`, () => {
      const number = fc.double({ min: 0, max: 6, noNaN: true });
      const inverts = (from, amount) => {
        const to = timeToAccumulate(baseline, parameters, from, amount);
        return Math.abs(cumulativeBaseline(baseline, parameters, from, to) - amount) < 1e-10;
      };
      fc.assert(fc.property(number, number, inverts), { seed: 1 });
    });
  }
});
