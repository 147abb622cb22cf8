import assert from 'node:assert/strict';
import { model, simulateTrial } from '../../lib/index.js';

describe('fitting a builder', () => {
  const { trial, truth } = simulateTrial({ participants: 300, censoring: 'independent' });
  const builder = model(trial).recurrent('x1', 'x2', 'x3').terminal('x1', 'x2', 'z3');

  it('reports progress, runs four chains from seed 1, and finds every true value under its own name', async () => {
    const fractions = [];
    const posterior = await builder.fit({ draws: 100, threads: 0, progress: (fraction) => fractions.push(fraction) });
    assert.deepEqual(
      posterior.draws('xi1').map((chain) => chain.length),
      [100, 100, 100, 100],
    );
    assert.equal(posterior.samples.seed, 1);
    assert.ok(fractions.length > 0 && fractions.every((fraction) => fraction >= 0 && fraction <= 1));
    const { rows } = posterior.summary();
    for (const [name, value] of Object.entries(truth)) {
      const { mean, sd } = rows.find((row) => row.name === name);
      assert.ok(Math.abs(mean - value) < 4 * sd, `${name} is ${mean} ± ${sd}, not ${value}`);
    }
  });

  it('does not start when its signal has aborted', () =>
    assert.rejects(builder.fit({ signal: AbortSignal.abort() }), { name: 'AbortError' }));

  it('refuses bad options before any work', async () => {
    const mistakes = [
      [{ chain: 2 }, /Did you mean 'chains'/],
      [{ chains: 0 }, /from 1 to 64/],
      [{ draws: -5 }, /`draws` must be a whole number/],
      [{ draws: 1e9 }, /`draws` must be a whole number from 4 to/],
      [{ draws: 1e6, chains: 64 }, /too many to keep/],
      [{ warmup: '100' }, /`warmup` must be/],
      [{ threads: 1.5 }, /`threads` must be/],
      [{ seed: NaN }, /`seed` must be/],
      [{ progress: 'yes' }, /`progress` must be/],
      [{ signal: new AbortController() }, /`signal` must be/],
      [{ cache: true }, /`cache` must be a path/],
      [null, /object of options/],
    ];
    for (const [options, message] of mistakes)
      await assert.rejects(builder.fit(options), { name: 'InputError', message });
  });
});
