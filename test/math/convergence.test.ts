import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { mcseOfMean, mixing } from '../../lib/math/convergence.js';

const { cases } = JSON.parse(readFileSync('test/fixtures/from-r/convergence.json', 'utf8'));

describe("R-hat, ESS and MCSE equal those of R's posterior", () => {
  for (const [name, { chains, ...expected }] of Object.entries(cases)) {
    it(name, () => {
      const draws = chains.map((chain) => Float64Array.from(chain));
      const found = { ...mixing(draws), mcse: mcseOfMean(draws) };
      for (const [key, value] of Object.entries(expected)) {
        const agrees = value === null ? Number.isNaN(found[key]) : Math.abs(found[key] / value - 1) < 1e-9;
        assert.ok(agrees, `${key}: ${found[key]}, and R has ${value}`);
      }
    });
  }
});
