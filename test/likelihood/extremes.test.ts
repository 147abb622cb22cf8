import assert from 'node:assert/strict';
import fc from 'fast-check';
import { model, simulateTrial, trialFrom } from '../../lib/index.js';
import { integrandOf } from '../../lib/likelihood/participant.js';
import { integrate } from '../../lib/likelihood/plain.js';
import { Pointwise } from '../../lib/likelihood/pointwise.js';
import { Random } from '../../lib/math/random.js';
import { sum } from '../../lib/math/statistics.js';
import { withSubjects } from '../../lib/model/compile.js';
import { accuracyWarnings } from '../../lib/sampler/accuracy.js';
import { designOf, MODELS, smallTrial } from '../support/sampler-designs.js';
import { tameDraw } from '../support/tame-draw.js';

const plain = (design, draw, i) => integrate(design, draw, integrandOf(design, draw, i)).logLikelihood;

/** A likelihood this small has no weight in any posterior, so there the two versions need only agree that it is nil. */
const NIL = -25;

describe('the likelihood at extreme predictors', () => {
  const trial = smallTrial(60);
  const PARTS = {
    'log odds': ['zero', 'zeroIntercept'],
    'log rate': ['recurrent', 'clusterEffect'],
    'log survival time': ['terminal', 'terminalIntercept'],
  };

  for (const [part, fields] of Object.entries(PARTS)) {
    it(`equals the plain one, or is nil with it, whatever the ${part}`, () => {
      const designs = Object.values(MODELS)
        .map((change) => designOf(trial, change))
        .filter(({ structure }) => structure.shapes.kind !== 'gamma')
        .map((design) => withSubjects(design, design.subjects.slice(24, 36)));
      const property = fc.property(fc.constantFrom(...designs), fc.nat(), (design, seed) => {
        const random = new Random(seed);
        const draw = tameDraw(design, random);
        const size = Math.exp(1 + (part === 'log odds' ? 14 : 4) * random.uniform());
        for (const field of fields) draw[field].forEach((_, k) => (draw[field][k] = size * random.normal()));
        // A tiny baseline can hide a huge log rate.
        if (part === 'log rate' && random.uniform() < 0.5) draw.baseline[0] *= Math.exp(-30 * random.uniform());
        const { logLikelihood } = new Pointwise(design).evaluate(draw);
        logLikelihood.forEach((fast, i) => {
          const exact = plain(design, draw, i);
          const close = Math.abs(fast - exact) < 0.02 + 1e-5 * Math.abs(exact);
          assert.ok(close || (part !== 'log odds' && fast < NIL && exact < NIL), `${i}: ${fast} is not ${exact}`);
        });
      });
      fc.assert(property, { seed: 1, numRuns: 40, endOnFailure: true });
    });
  }

  it('never gains from a log rate that single precision cannot hold', () => {
    const design = designOf(trial);
    const draw = tameDraw(design, new Random(1));
    draw.frailtySd.fill(5);
    for (const logBaseline of [0, -100]) {
      draw.baseline.fill(Math.exp(logBaseline));
      const totals = [200, 2000, 2e6].map((logRate) => {
        draw.clusterEffect.fill(logRate);
        return sum(new Pointwise(design).evaluate(draw).logLikelihood);
      });
      assert.ok(totals[0] < 0 && totals[1] < totals[0] && totals[2] < totals[1], String(totals));
    }
  });

  it('charges someone with an event the whole log odds, in the plain version too', () => {
    const design = designOf(trial);
    const draw = tameDraw(design, new Random(1));
    const i = design.subjects.findIndex(({ eventTimes }) => eventTimes.length > 0);
    const [at40, at400] = [40, 400].map((logOdds) => ((draw.zeroIntercept[0] = logOdds), plain(design, draw, i)));
    assert.ok(Math.abs(at40 - at400 - 360) < 1e-6, `${at40}, ${at400}`);
  });

  it('gives a sound fit where a large dose marks people with no events', async () => {
    const rows = simulateTrial({ participants: 300, seed: 1 }).trial.rows.map((row) =>
      +row.id % 10 === 0 ? { ...row, dose: 250, event: 0 } : { ...row, dose: 0 },
    );
    const builder = model(trialFrom(rows)).recurrent('x1').terminal('x1').zeros('dose').priors('paper');
    const posterior = await builder.fit({ chains: 2, draws: 200, threads: 0, progress: false });
    const { design, fitted } = posterior;
    const exact = fitted.thinned(4).map((draw) => sum(design.subjects.map((_, i) => plain(design, draw, i))));
    const { lpml } = await posterior.cpo({ progress: false });
    // The LPML lies below the mean log likelihood by about half the number of parameters, which is under 60.
    assert.ok(
      exact.every((value) => Math.abs(value - lpml) < 60),
      `${lpml} against ${exact}`,
    );
  });

  it('is rechecked after a fit for the most extreme predictors, and not only for the least likely people', () => {
    // Under the floor of the baseline's integral the kernel expects too many events, and makes one person a sure zero.
    const template = designOf(trial, (m) => m.withoutTerminal().fixedZeros(0.2));
    const { covariates } = template.subjects[0];
    const brief = { followUp: 1e-40, atRisk: [[0, 1e-40]], eventTimes: [], covariates: { ...covariates, x1: 60 } };
    const warningsWith = (change) => {
      const design = withSubjects(template, template.subjects.with(0, { ...template.subjects[0], ...change }));
      const draw = tameDraw(design, new Random(1));
      draw.recurrent[0] = 1;
      draw.logLikelihood[0] = sum(new Pointwise(design).evaluate(draw).logLikelihood);
      return accuracyWarnings(design, [{ values: draw.values }]).length;
    };
    assert.deepEqual([{}, brief].map(warningsWith), [0, 1]);
  });
});
