import assert from 'node:assert/strict';
import { shortfall } from '../../../lib/posterior/convergence/criteria.js';
import { jitter, knownPosterior, MODELS } from '../../support/known-posterior.js';

const posteriorWith = (change = () => {}, options = {}) =>
  knownPosterior(MODELS['BMZ-DP'], {
    chains: 4,
    draws: 400,
    ...options,
    vary: (draw, ...rest) => [jitter(draw, ...rest), change(draw, ...rest)],
  });
const needs = ({ design, samples }, criteria) => shortfall(design, samples.chains, criteria);

describe('convergence', () => {
  it('passes independent draws, also when clusterSd is constant', () => {
    for (const posterior of [posteriorWith(), posteriorWith((draw) => draw.clusterEffect.fill(1e-17))]) {
      const { converged, divergences, warnings } = posterior.diagnostics();
      assert.deepEqual({ converged, divergences, warnings }, { converged: true, divergences: 0, warnings: [] });
      assert.ok(needs(posterior) <= 1);
    }
  });

  it('fails a chain that stands apart, on the parameters that are judged', () => {
    const posterior = posteriorWith((draw, _, chain) => (draw.xi1[0] += chain === 0 ? 0.1 : 0));
    assert.match(posterior.diagnostics().warnings[0], /has not converged.*R-hat.*for xi1.*more draws/);
    assert.ok(needs(posterior) > 1);
    assert.ok(needs(posterior, { names: ['recurrent[treat]'] }) <= 1);
  });

  it('fails a parameter that never moves, and chains too short to judge', () => {
    for (const posterior of [posteriorWith((draw) => draw.xi1.fill(1)), posteriorWith(undefined, { draws: 1 })]) {
      assert.equal(posterior.diagnostics().converged, false);
      assert.ok(needs(posterior) > 1 && Number.isFinite(needs(posterior)));
    }
  });

  it('asks for draws in proportion to the ESS that is lacking', () => {
    const posterior = posteriorWith();
    const smallest = Math.min(...posterior.summary().rows.map(({ essBulk }) => essBulk));
    assert.equal(needs(posterior, { essBulk: 10_000 }), 10_000 / smallest);
  });

  it('fails at 0.5% of transitions divergent, and asks for no more draws on that account', () => {
    assert.equal(posteriorWith(undefined, { divergences: 1 }).diagnostics().converged, true);
    const posterior = posteriorWith(undefined, { divergences: 2 });
    assert.match(posterior.diagnostics().warnings[0], /0\.5% of the transitions diverged/);
    assert.ok(needs(posterior) <= 1);
  });
});
