import assert from 'node:assert/strict';
import { pooled } from '../../../lib/math/convergence.js';
import { mean, quantile } from '../../../lib/math/statistics.js';
import { jitter, knownPosterior, MODELS } from '../../support/known-posterior.js';

const posteriorWith = (change = () => {}, options = {}) =>
  knownPosterior(MODELS['BMZ-DP'], {
    chains: 4,
    draws: 400,
    ...options,
    vary: (draw, ...rest) => [jitter(draw, ...rest), change(draw, ...rest)],
  });

describe('summary and effects', () => {
  const namesOf = (model) =>
    knownPosterior(MODELS[model])
      .summary()
      .rows.map(({ name }) => name);

  it("names each model's parameters", () => {
    const slopes =
      'recurrent[treat] recurrent[x1] recurrent[treat:x1] terminal[intercept] terminal[treat] terminal[x1]';
    const pieces = 'baseline[1] baseline[2] baseline[3] baseline[4] baseline[5]';
    assert.equal(
      namesOf('BMZ-DP').join(' '),
      `${slopes} zero[intercept] zero[treat] xi1 xi2 ${pieces} clusterSd clusterDeathSd frailtySd`,
    );
    assert.equal(namesOf('latent classes').join(' '), `${slopes} ${pieces} shape logLikelihood`);
    assert.match(namesOf('common shape and power law').join(' '), /baseline\[scale\] baseline\[power\] shape/);
    assert.ok(namesOf('survival by susceptibility').includes('terminal[unsusceptible]'));
    assert.doesNotMatch(namesOf('no death model').join(' '), /terminal|xi/);
    assert.doesNotMatch(namesOf('no clusters').join(' '), /xi2|clusterSd/);
  });

  it("reports slopes per unit of the user's column, and the spread of clusters and frailties", () => {
    const posterior = knownPosterior(MODELS['BMZ-DP']);
    const first = (name) => posterior.draws(name)[0][0];
    assert.equal(first('recurrent[x1]'), 0.3 / posterior.design.recurrent.columns[1].scale);
    assert.ok(Math.abs(first('clusterSd') - 0.4) < 1e-12);
    assert.ok(Math.abs(first('frailtySd') - (0.5 * 0.7 * 0.9 * 0.6) ** 0.25) < 1e-12);
    assert.throws(() => posterior.draws('recurrent[traet]'), /Did you mean 'recurrent\[treat\]'/);
  });

  it('gives intervals of any level, and ratios as exp of the mean', () => {
    const posterior = posteriorWith((draw, random) => (draw.recurrent[0] = random.normal() - 1));
    const draws = pooled(posterior.draws('recurrent[treat]'));
    posterior.draws('recurrent[treat]')[0].fill(9);
    assert.equal(posterior.summary({ level: 0.5 }).rows[0].upper, quantile(draws, 0.75));
    const [{ ratio, probabilityBelowOne }] = posterior.effects().rows;
    assert.equal(ratio, Math.exp(mean(draws)));
    assert.equal(probabilityBelowOne, draws.filter((value) => value < 0).length / draws.length);
    assert.match(posterior.effects().toString(), /time ratio runs opposite to a hazard ratio/);
  });

  it('flags a slope with two modes, and not a skewed one', () => {
    const twoModes = posteriorWith(
      (draw, random) => (draw.zero[0] = random.normal() + (random.uniform() < 0.37 ? 2.5 : -2.5)),
    );
    assert.match(twoModes.summary().warnings.join(), /^zero\[treat\] has two modes/);
    assert.deepEqual(posteriorWith((draw, random) => (draw.zero[0] = random.exponential())).summary().warnings, []);
  });
});
