import assert from 'node:assert/strict';
import { model, study } from '../../lib/index.js';
import { sd } from '../../lib/math/statistics.js';
import { planStudy, replicateSeed, simulateReplicate } from '../../lib/studies/plan.js';
import { QUANTITY_NAMES } from '../../lib/studies/quantities.js';
import { fitReplicate, hasConverged } from '../../lib/studies/replicate.js';
import { paperModel, smallTrial } from '../support/sampler-designs.js';

describe('a replicate of a study', () => {
  it('gives the counterfactual over the population that a user would get from its trial', async () => {
    const sampling = { chains: 1, warmup: 60, draws: 60 };
    const [cell] = planStudy(study().designs({ design: 'clusterTrial', clusters: 8 }).sampling(sampling).spec);
    const seed = replicateSeed(cell, 1);
    const builder = model(simulateReplicate(cell, seed)).recurrent('treat', 'risk').terminal('treat', 'risk');
    const posterior = await builder.fit({ ...sampling, seed, threads: 0, progress: false });
    const result = await posterior.counterfactual('treat', { times: [2], over: 'population', progress: false });
    const { counterfactual } = await fitReplicate(cell, 1);
    QUANTITY_NAMES.forEach((name, k) => {
      const { median, lower, upper } = result.rows.find(({ quantity }) => quantity === name);
      [median, sd(result.draws(name, 2)), lower, upper].forEach((expected, e) => {
        // A record keeps four significant figures, and survival is interpolated to 1e-4.
        assert.ok(Math.abs(counterfactual[k][e] - expected) < 5e-4 * Math.abs(expected) + 2e-4, name);
      });
    });
  });

  it('has not converged when its chains mix but the sampler warned', async () => {
    const { design, samples } = await paperModel(smallTrial()).fit({ chains: 2, draws: 100, progress: false });
    const criteria = { names: ['terminal[x1]'], rhat: 1.2, essBulk: 20, essTail: 20 };
    assert.equal(hasConverged(design, samples, criteria), true);
    assert.equal(hasConverged(design, samples, { ...criteria, essBulk: 10_000 }), false);
    assert.equal(
      hasConverged(design, { ...samples, warnings: [{ kind: 'inexactLikelihood', text: 'It differs.' }] }, criteria),
      false,
    );
  });
});
