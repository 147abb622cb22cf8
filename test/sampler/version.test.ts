import assert from 'node:assert/strict';
import { latentClass, simulateTrial, strideLikeTrial, model } from '../../lib/index.js';
import { SAMPLER_VERSION } from '../../lib/sampler/sample.js';
import { fingerprint } from '../../lib/storage/fingerprint.js';
import { MODELS, paperModel, smallTrial } from '../support/sampler-designs.js';

// Caches and studies are keyed by SAMPLER_VERSION. If a change alters the draws, raise it and add a line here.
// Never edit a line: the old version's draws are in users' folders.
const DRAWS = {
  3: 'f6cc730138c0dd81',
  4: 'ee4153ed009b3d9e',
};

describe('the draws of a seed', () => {
  it('change only with SAMPLER_VERSION', async () => {
    const trial = smallTrial();
    const builders = [
      ...Object.values(MODELS).map((change) => change(paperModel(trial).zeros('x1', 'z3'))),
      latentClass(trial).recurrent('x1').terminal('x1'),
      model(simulateTrial({ design: 'weibull', participants: 60 }).trial).baseline('powerLaw'),
      model(strideLikeTrial({ participants: 400 }).trial).recurrent('treat'),
    ];
    const draws = [];
    for (const builder of builders) {
      const { samples } = await builder.fit({ chains: 1, warmup: 70, draws: 10, threads: 0, progress: false });
      draws.push(samples.chains[0].values);
    }
    assert.equal(fingerprint(draws).slice(0, 16), DRAWS[SAMPLER_VERSION]);
  });
});
