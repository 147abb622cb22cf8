import assert from 'node:assert/strict';
import { integrandOf } from '../../../lib/likelihood/participant.js';
import { integrate } from '../../../lib/likelihood/plain.js';
import { jitter, knownDraw, knownPosterior, MODELS } from '../../support/known-posterior.js';

const known = knownPosterior(MODELS['BMZ-DP'], { draws: 200 });
const { design } = known;
const draw = knownDraw(design);
const nodesOf = (i) => integrate(design, draw, integrandOf(design, draw, i)).nodes;

describe('structuralZeros', () => {
  it("gives each participant's probability, and exactly 0 after an event", async () => {
    (await known.structuralZeros({ draws: 2 })).rows.forEach(({ id, probability }, i) => {
      const exact = nodesOf(i).reduce((total, node) => total + (node.susceptible ? 0 : node.weight), 0);
      assert.equal(id, design.subjects[i].id);
      assert.ok(Math.abs(probability - exact) <= (exact === 0 ? 0 : 1e-4));
    });
  });

  it('says so when the data hardly identify the share, and only then', async () => {
    const zerosWith = (sd) => {
      const vary = (one, random) => [jitter(one, random), (one.zeroIntercept[0] = sd * random.normal())];
      return knownPosterior(MODELS['BMZ-DP'], { draws: 100, vary }).structuralZeros();
    };
    const vague = await zerosWith(1.5);
    assert.match(vague.warnings.join(), /hardly identify the unsusceptible share/);
    // The posterior is the prior, and an SD from 200 draws has an error of 5%.
    assert.ok(Math.abs(vague.priorAndPosterior().rows[0].sdRatio - 1) < 0.2);
    assert.doesNotMatch((await zerosWith(0.1)).warnings.join(), /hardly/);
  });
});
