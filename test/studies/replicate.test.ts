import assert from 'node:assert/strict';
import { hasConverged } from '../../lib/studies/replicate.js';
import { paperModel, smallTrial } from '../support/sampler-designs.js';

describe('a replicate of a study', () => {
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
