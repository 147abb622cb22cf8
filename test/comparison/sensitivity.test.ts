import assert from 'node:assert/strict';
import { FULL, fullModel, simulate } from '../../bench/recovery-models.js';
import { prior } from '../../lib/index.js';

const TINY = { chains: 1, warmup: 30, draws: 30, threads: 0 };
const LABELS = ['own', 'paper', '(a)', '(b)', '(c)', '(d)', '(e)'];

describe('sensitivity', () => {
  const trial = simulate(FULL, 120, 'sensitivity');
  const builder = fullModel(trial).priors({ 'recurrent[treat]': prior.normal({ mean: 1, sd: 0.01 }) });
  const fractions = [];
  let result;
  before(async () => {
    result = await builder.sensitivity({
      ...TINY,
      treatment: 'treat',
      times: [1, 2],
      progress: (done) => fractions.push(done),
    });
  });

  it("fits the builder's own priors, the paper's and the five scenarios", () => {
    const specs = [builder, builder.priors('paper'), ...[...'abcde'].map((scenario) => builder.scenario(scenario))];
    assert.deepEqual(Object.keys(result.lpml), LABELS);
    assert.deepEqual(
      Object.values(result.fits).map(({ spec }) => spec),
      specs.map(({ spec }) => spec),
    );
  });

  it('has the rows and the rate ratio that the same fit gives alone', async () => {
    const alone = await builder.scenario('c').fit(TINY);
    const own = ({ model }) => model === '(c)';
    assert.deepEqual(
      result.rows.filter(own),
      alone.summary().rows.map((row) => ({ model: '(c)', ...row })),
    );
    const ratios = (await alone.counterfactual('treat', { times: [1, 2] })).rows.filter(
      ({ quantity }) => quantity === 'ratio',
    );
    assert.deepEqual(
      result.rateRatios.rows.filter(own).map(({ median }) => median),
      ratios.map(({ median }) => median),
    );
  });

  it('says which conclusions change, and marks the fits that have not converged', () => {
    assert.ok(result.changed.includes('recurrent[treat]') && result.changed.includes('rate ratio at time 2'));
    assert.match(String(result), /recurrent\[treat] changes: its interval lies above 0 under own/);
    assert.match(result.toHtml(), /<th[^>]*>\(e\) \(not converged\)/);
    assert.equal(result.plot().data.length, 4 * LABELS.length);
  });

  it('reports one progress that never goes back', () => {
    assert.deepEqual(
      fractions,
      fractions.toSorted((a, b) => a - b),
    );
    assert.equal(fractions.at(-1), 1);
  });

  it("fits once where the builder's priors are already the paper's, and needs no treatment", async () => {
    const paper = await fullModel(trial)
      .priors('paper')
      .sensitivity({ ...TINY, warmup: 5, draws: 10 });
    assert.equal(paper.fits.paper, paper.fits.own);
    assert.deepEqual(Object.keys(paper.lpml), LABELS);
    assert.deepEqual(paper.rateRatios.rows, []);
  });

  it('finds a mistake before it fits anything', async () => {
    const progress = () => assert.fail('a fit began');
    await assert.rejects(builder.sensitivity({ treatment: 'trat', progress }), /treat/);
    await assert.rejects(builder.sensitivity({ treatment: 'x', progress }), /name the two values/);
    await assert.rejects(builder.sensitivity({ treatment: 'treat', times: [-1], progress }), /`times`/);
    await assert.rejects(builder.sensitivity({ times: [1], progress }), /name the `treatment`/);
    await assert.rejects(builder.sensitivity({ time: [1], progress }), /Did you mean 'times'/);
  });

  it('can be cancelled', async () => {
    const controller = new AbortController();
    const progress = (done) => done > 0.1 && controller.abort();
    await assert.rejects(builder.sensitivity({ ...TINY, signal: controller.signal, progress }), { name: 'AbortError' });
  });
});
