import assert from 'node:assert/strict';
import { integrandOf } from '../../../lib/likelihood/participant.js';
import { integrate } from '../../../lib/likelihood/plain.js';
import { knownDraw, knownPosterior, MODELS } from '../../support/known-posterior.js';
import { errorOf } from '../direct-simulation.js';

const known = knownPosterior(MODELS['BMZ-DP'], { draws: 200 });
const { design } = known;
const draw = knownDraw(design);
const nodesOf = (i) => integrate(design, draw, integrandOf(design, draw, i)).nodes;

describe('frailties', () => {
  it("gives each participant's frailty given their history", async () => {
    (await known.frailties()).rows.slice(0, 10).forEach((row, i) => {
      const exact = nodesOf(i).reduce((total, node) => total + node.weight * Math.exp(node.rateShift), 0);
      assert.ok(Math.abs(row.mean - exact) < 4 * errorOf(row, 400), `${row.mean} against ${exact}`);
    });
  });
});
