import assert from 'node:assert/strict';
import { JSDOM } from 'jsdom';
import { jitter, knownPosterior, MODELS, specWith } from '../support/known-posterior.js';

const QUESTIONS = {
  summary: (posterior) => posterior.summary(),
  effects: (posterior) => posterior.effects(),
  diagnostics: (posterior) => posterior.diagnostics(),
  counterfactual: (posterior, options) => posterior.counterfactual('treat', options),
  predict: (posterior, options) =>
    posterior.predict({ covariates: { treat: 0, x1: 0 }, events: 1, aliveAt: 1 }, options),
  structuralZeros: (posterior, options) => posterior.structuralZeros(options),
  priorAndPosterior: async (posterior) => (await posterior.structuralZeros()).priorAndPosterior(),
  clusterEffects: (posterior) => posterior.clusterEffects(),
  sharing: (posterior) => posterior.clusterEffects().sharing(),
  cpo: (posterior, options) => posterior.cpo(options),
  check: (posterior, options) => posterior.check(options),
  baseline: (posterior) => posterior.baseline(),
  deathHazard: (posterior) => posterior.deathHazard(),
  shapes: (posterior) => posterior.shapes(),
  frailtySds: (posterior) => posterior.frailtySds(),
  frailties: (posterior, options) => posterior.frailties(options),
};

const DOES_NOT_APPLY = {
  'no zeros': ['structuralZeros', 'priorAndPosterior'],
  'fixed p': ['priorAndPosterior'],
  'no clusters': ['clusterEffects', 'sharing'],
  'normal clusters and gamma shapes': ['sharing'],
  'no death model': ['deathHazard', 'shapes'],
  'latent classes': ['structuralZeros', 'priorAndPosterior', 'clusterEffects', 'sharing', 'frailtySds'],
};

/** The known draw's clusters do not differ in survival, and a constant has no R-hat. */
function varyAll(draw, random) {
  jitter(draw, random);
  const spread = 0.1 * random.normal();
  draw.clusterDeath.forEach((_, j) => (draw.clusterDeath[j] = j % 2 ? spread : -spread));
}

describe('every result', () => {
  for (const [model, spec] of Object.entries(MODELS)) {
    it(`has a table, a sentence and a figure that own up to a short run, or says why not: ${model}`, async () => {
      const posterior = knownPosterior(spec, { draws: 15, vary: varyAll });
      assert.match(posterior.toString(), /has not converged/);
      for (const [question, ask] of Object.entries(QUESTIONS)) {
        if (DOES_NOT_APPLY[model]?.includes(question)) {
          await assert.rejects(async () => ask(posterior), { name: 'InputError', message: /does not apply: / });
          continue;
        }
        const result = await ask(posterior);
        const numbers = result.rows.flatMap(Object.values).filter((value) => typeof value === 'number');
        assert.ok(numbers.length > 0 && numbers.every(Number.isFinite), question);
        assert.ok(result.notes.length > 0, question);
        assert.doesNotMatch(result.toString(), /NaN|undefined|\bNA\b/, question);
        const others = [result.rankPlot?.(), spec.structure.terminal && result.survivalPlot?.()].filter(Boolean);
        for (const shown of [result, result.plot(), ...others])
          assert.match(shown.toHtml(), /has not converged/, question);
      }
    });
  }

  for (const question of ['counterfactual', 'predict', 'structuralZeros', 'cpo', 'check', 'frailties']) {
    it(`that takes long is the same each time, reports progress and can be stopped: ${question}`, async () => {
      const posterior = knownPosterior(MODELS['BMZ-DP'], { draws: 15, vary: jitter });
      const ask = (options) => QUESTIONS[question](posterior, options);
      const fractions = [];
      const first = await ask({ draws: 10, progress: (fraction) => fractions.push(fraction) });
      assert.deepEqual((await ask({ draws: 10 })).rows, first.rows);
      assert.match(first.toString(), /From 10 /);
      assert.deepEqual([fractions[0], fractions.at(-1)], [0, 1]);
      const controller = new AbortController();
      setImmediate(() => controller.abort());
      await assert.rejects(ask({ signal: controller.signal }), { name: 'AbortError' });
    });
  }

  it('shows labels as typed', async () => {
    const posterior = knownPosterior(specWith({}, { recurrent: ['arm'] }), { draws: 5, vary: jitter });
    const result = await posterior.counterfactual('arm', { control: '<60 years', treated: '</script>' });
    const svg = await result.plot().toSvg();
    const shown = [...JSDOM.fragment(svg).querySelectorAll('.legend text')].map((text) => text.textContent);
    assert.deepEqual(shown, ['arm = <60 years', 'arm = </script>']);
    assert.doesNotMatch(svg + result.toHtml(), /<\/script>/);
  });
});
