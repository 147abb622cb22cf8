import assert from 'node:assert/strict';
import { readTrial, strideLikeTrial } from '../../lib/index.js';
import { mean, sd, sum } from '../../lib/math/statistics.js';
import { assertMeanNear } from '../support/near.js';

describe('strideLikeTrial', () => {
  const { trial, truth, trueRates, clusterEffects } = strideLikeTrial({ seed: 1 });
  const people = trial.data.participants;

  it("has STRIDE's practices and follow-up", () => {
    const practices = Object.keys(clusterEffects).map((label) => people.filter(({ cluster }) => cluster === label));
    const sizes = practices.map((practice) => practice.length);
    assert.deepEqual([sum(sizes), sizes.length, Math.min(...sizes), Math.max(...sizes)], [5419, 86, 10, 158]);
    assert.equal((sd(sizes) / mean(sizes)).toFixed(2), '0.52');
    const arms = practices.map((practice) => mean(practice.map(({ covariates }) => covariates.treat)));
    assert.deepEqual(
      [0, 1].map((arm) => arms.filter((share) => share === arm).length),
      [43, 43],
    );
    assert.ok(people.every(({ followUp, covariates }) => followUp <= 44 / 12 && covariates.age >= 70));
  });

  it("has STRIDE's rates, and a true rate ratio of 0.80 at 3 years", () => {
    // One to a cluster, so that participants are independent.
    const { trial: large, unsusceptible } = strideLikeTrial({ participants: 20000, clusters: 20000 });
    const all = large.data.participants;
    assertMeanNear(
      all.map(({ eventTimes }) => +(eventTimes.length === 0)),
      0.89,
      'share with no event',
    );
    assertMeanNear(
      all.map(({ eventTimes, followUp }) => +(eventTimes.length > 0) - 0.05 * (eventTimes[0] ?? followUp)),
      0,
    );
    assertMeanNear(
      all.map(({ died, followUp }) => +died - 0.034 * followUp),
      0,
    );
    assertMeanNear(
      all.map((_, i) => +(i < unsusceptible.length)),
      0.4,
      'share unsusceptible',
    );
    assert.equal(trueRates(3).ratio.toFixed(2), '0.80');
    assert.deepEqual([truth['recurrent[treat]'], truth['terminal[female]'], truth.xi2], [-0.08, 0.5, -0.8]);
  });

  it('gives true rates that each arm shows', () => {
    const effects = {
      'recurrent[treat]': -0.7,
      'terminal[intercept]': 0.5,
      'terminal[treat]': 0.5,
      rateMultiplier: 30,
    };
    const large = strideLikeTrial({ participants: 20000, clusters: 20000, effects });
    const { control, treated } = large.trueRates(1.5);
    [control, treated].forEach((expected, arm) => {
      // Before 1.5 years only withdrawal censors, so each event is weighted by the inverse chance to have stayed.
      const counts = large.trial.data.participants
        .filter(({ covariates }) => covariates.treat === arm)
        .map(({ eventTimes }) => sum(eventTimes.filter((time) => time <= 1.5).map((time) => Math.exp(0.04 * time))));
      assertMeanNear(counts, expected);
    });
  });

  it('is what data/stride-like.csv holds', async () => {
    const shipped = (await readTrial('data/stride-like.csv', { unit: 'years' })).data.participants;
    const rounded = (value) =>
      JSON.stringify(value, (_, part) => (typeof part === 'number' ? part.toPrecision(6) : part));
    const fields = ({ id, cluster, followUp, died, eventTimes, covariates }) =>
      rounded([id, cluster, followUp, died, eventTimes, Object.entries(covariates).sort()]);
    assert.deepEqual(shipped.map(fields), people.map(fields));
  });
});
