import assert from 'node:assert/strict';
import fc from 'fast-check';
import { quickExp } from '../../lib/math/special.js';
import { sorted } from '../../lib/math/statistics.js';
import { countUpTo } from '../../lib/trial/estimators.js';

const SEEDED = { seed: 1, numRuns: 100 };

describe('the quick forms of simple things', () => {
  it('quickExp is Math.exp to a relative 1e-13, and exactly that at the ends', () => {
    for (let x = -40; x <= 40; x += 0.00371) assert.ok(Math.abs(quickExp(x) / Math.exp(x) - 1) < 1e-13, `at ${x}`);
    for (const x of [0, -32, 32, 800, -800, Infinity, -Infinity, NaN]) assert.equal(quickExp(x), Math.exp(x));
  });

  const kinds = {
    'even values': fc.integer().map((k) => k / 7),
    ties: fc.integer({ min: 1, max: 4 }),
    'values of every size': fc.double({ noNaN: true, noDefaultInfinity: true }).filter((x) => x !== 0),
    'a clump and an outlier': fc.integer({ min: 1, max: 300 }).map((k) => (k === 300 ? 1e9 : k)),
    'infinities and NaN': fc.constantFrom(1, 2.5, Infinity, -Infinity, NaN),
  };
  for (const [name, value] of Object.entries(kinds)) {
    it(`sorted equals the built-in sort: ${name}`, () => {
      const agrees = (values) => assert.deepEqual(sorted(values), new Float64Array(values).sort());
      fc.assert(fc.property(fc.array(value, { maxLength: 400, size: 'max' }), agrees), SEEDED);
    });
  }

  it('countUpTo equals a count', () => {
    const small = fc.integer({ min: 0, max: 9 });
    const agrees = (values, time) => {
      assert.equal(countUpTo(sorted(values), time), values.filter((value) => value <= time).length);
      assert.equal(countUpTo(sorted(values), time, true), values.filter((value) => value < time).length);
    };
    fc.assert(fc.property(fc.array(small, { maxLength: 40, size: 'max' }), small, agrees), SEEDED);
  });
});
