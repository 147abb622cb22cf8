import assert from 'node:assert/strict';
import { determinant } from 'ml-matrix';
import { simulateTrial } from '../../lib/index.js';
import { Random } from '../../lib/math/random.js';
import { sum } from '../../lib/math/statistics.js';
import { viewDraw } from '../../lib/model/draw.js';
import { DIVERGENT_SHARE } from '../../lib/posterior/convergence/criteria.js';
import { positionLayout } from '../../lib/sampler/joint/layout.js';
import { normalClusters } from '../../lib/sampler/joint/normal-clusters.js';
import { designOf, paperModel, smallTrial } from '../support/sampler-designs.js';

describe('the coordinates of normal cluster effects', () => {
  it('have the density of standard normal u and σ, times the determinant that finite differences give', () => {
    const design = designOf(smallTrial(120), (m) => m.clusterEffects('normal'));
    const at = positionLayout(design);
    const coordinates = normalClusters(design, at).onEvents;
    const own = [at.clusterScale, ...Array.from({ length: design.clusters }, (_, j) => at.clusters + j)];
    const draw = viewDraw(design);
    const forward = (position) => coordinates.forward(position, draw.xi2[0], draw.clusterEffect, draw.clusterPrior);
    const parameters = (position) => {
      forward(position);
      const scale = coordinates.scale(position);
      return [scale, ...draw.clusterEffect.map((effect) => (effect + draw.clusterPrior[1]) / scale)];
    };
    const random = new Random('coordinates');
    for (let trial = 0; trial < 10; trial++) {
      const position = Float64Array.from({ length: at.dimension }, () => 2 * random.normal());
      draw.xi2[0] = 2 * random.normal();
      const jacobian = own.map((k) => {
        const [above, below] = [1e-5, -1e-5].map((step) => parameters(position.with(k, position[k] + step)));
        return above.map((x, i) => (x - below[i]) / 2e-5);
      });
      const expected = Math.log(Math.abs(determinant(jacobian))) - sum(parameters(position).map((x) => x * x)) / 2;
      assert.ok(Math.abs(forward(position) - expected) < 1e-6);
    }
  });

  it('seldom diverge where the deaths fix ξ₂σ but the events let σ near 0', async () => {
    const [trials, draws] = [6, 500];
    let divergences = 0;
    for (let seed = 1; seed <= trials; seed++) {
      const { trial } = simulateTrial({ design: 'dgp1', zeros: 'logistic', participants: 600, seed });
      const builder = paperModel(trial).variant('BMZ').priors('paper');
      const { samples } = await builder.zeros('x1', 'x2', 'x3').fit({ chains: 1, draws, threads: 0, progress: false });
      divergences += samples.chains[0].divergences;
    }
    assert.ok(divergences < DIVERGENT_SHARE * trials * draws, `${divergences}`);
  });
});
