import assert from 'node:assert/strict';
import { mcseOfMean } from '../../lib/math/convergence.js';
import { Random } from '../../lib/math/random.js';
import { mean } from '../../lib/math/statistics.js';
import { classFromPrior, propose } from '../../lib/sampler/latent-class/moves.js';

describe('the moves of the latent classes', () => {
  it('leave the prior as it is, up to the limit on their number', () => {
    const random = new Random('class moves');
    let state = { classes: [classFromPrior(random)], rateLevel: 0, timeLevel: 0, logShape: 0 };
    const visited = Array.from({ length: 30_000 }, () => {
      for (let step = 0; step < 20; step++) {
        const proposal = propose(state, random, 4);
        if (proposal && -random.exponential() < proposal.logRatio) state = proposal.state;
      }
      return state.classes;
    });
    const odds = [1, 1, 1 / 2, 1 / 6];
    const expectations = [
      ...odds.map((own, k) => [(classes) => +(classes.length === k + 1), own / (4 * mean(odds))]),
      [(classes) => mean(classes.map(({ size }) => size)), 1],
      [(classes) => mean(classes.map(({ size }) => +(size < 0.1))), 1 - Math.exp(-0.1)],
      [(classes) => mean(classes.map(({ rate }) => rate ** 2)), 1.5 ** 2],
      [(classes) => mean(classes.map(({ time }) => time ** 2)), 1.5 ** 2],
    ] as const;
    for (const [statistic, expected] of expectations) {
      const values = Float64Array.from(visited, statistic);
      assert.ok(Math.abs(mean(values) - expected) < 4 * mcseOfMean([values]), `${statistic}: ${mean(values)}`);
    }
  });
});
