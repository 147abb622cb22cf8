import assert from 'node:assert/strict';
import { knownDraw, knownPosterior, MODELS } from '../../support/known-posterior.js';

const known = knownPosterior(MODELS['BMZ-DP'], { draws: 200 });
const { design } = known;
const draw = knownDraw(design);

describe('baseline, hazard and shapes', () => {
  const assertClose = (found, exact) =>
    found.forEach((value, k) => assert.ok(Math.abs(value - exact[k]) < 1e-9, `${found}`));

  it('reads off a piecewise baseline and a mixture', () => {
    assertClose(
      known.baseline().rows.map(({ mean }) => mean),
      draw.baseline,
    );
    assertClose(
      known.shapes().rows.map(({ mean }) => mean),
      [0, 0.2, 0.5, 0, 0.3],
    );
  });

  it('has the closed form of gamma shapes', () => {
    const below = (shape) => 1 - Math.exp(-1.5 * shape) * (1 + 1.5 * shape + (1.5 * shape) ** 2 / 2);
    const { rows } = knownPosterior(MODELS['normal clusters and gamma shapes']).shapes();
    // The grid's step in log shape is 0.17, and the error is of the order of its square over 12.
    assert.ok(Math.abs(rows[2].mean - (below(2) - below(1))) < 0.005);
  });

  it('has the closed forms of a power law and a Weibull', () => {
    const posterior = knownPosterior(MODELS['common shape and power law']);
    const [{ to, mean }] = posterior.baseline().rows;
    const hazards = posterior.deathHazard({ times: [0.5, 2] }).rows.map((row) => row.mean);
    const weibull = (time) => (1.4 / time) * (time / Math.exp(0.4)) ** 1.4;
    assertClose([mean, ...hazards], [1.5 * to ** -0.4, weibull(0.5), weibull(2)]);
  });
});
