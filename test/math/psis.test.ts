import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { leaveOneOut } from '../../lib/math/psis.js';

const { cases } = JSON.parse(readFileSync('test/fixtures/from-r/psis.json', 'utf8'));

describe("Pareto smoothing equals that of R's loo", () => {
  for (const [name, { draws, logDensity, paretoK }] of Object.entries(cases)) {
    it(name, () => {
      const found = leaveOneOut(draws);
      assert.ok(Math.abs(found.logDensity - logDensity) < 1e-9, `${found.logDensity}, and R has ${logDensity}`);
      if (paretoK === null) assert.equal(found.paretoK, Infinity);
      else assert.ok(Math.abs(found.paretoK - paretoK) < 1e-9, `k is ${found.paretoK}, and R has ${paretoK}`);
    });
  }
});
