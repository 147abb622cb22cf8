import assert from 'node:assert/strict';
import { knownPosterior, MODELS } from '../../support/known-posterior.js';

const known = knownPosterior(MODELS['BMZ-DP'], { draws: 200 });

describe('clusters', () => {
  it('gives each cluster its own effect and SD, and counts shared atoms', () => {
    const vary = (one, _, chain, s) =>
      s % 4 === 0 && [one.clusterEffect, one.clusterAtom].forEach((field) => field.set([-0.6, 0.2, 0.2, 0.2]));
    const effects = knownPosterior(MODELS['BMZ-DP'], { draws: 8, vary }).clusterEffects();
    assert.deepEqual(
      effects.rows.map(({ median }) => median),
      [-0.4, -0.4, 0.4, 0.4],
    );
    assert.deepEqual(
      effects.sharing().rows.map(({ probability }) => probability),
      [0.75, 0, 0, 0.25, 0.25, 1],
    );
    assert.deepEqual(
      known.frailtySds().rows.map(({ median }) => median),
      [0.5, 0.7, 0.9, 0.6],
    );
  });
});
