import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { model, prior, study } from '../../lib/index.js';
import { compileDesign } from '../../lib/model/compile.js';
import { planStudy, replicateSeed, simulateReplicate } from '../../lib/studies/plan.js';
import { missingTasks } from '../../lib/studies/records.js';
import { startStudy } from '../../lib/studies/run.js';

const plan = (builder) => planStudy(builder.spec);

describe('planning a study', () => {
  it('is the same as a builder and as JSON, and leaves a builder as it was', () => {
    const first = study().designs('dgp2').sizes(300, { clusters: 4 });
    const built = first.models('BMZ', 'jointFrailty').priors('paper').replicates(7).seed(3);
    const json = {
      designs: ['dgp2'],
      sizes: [300, { clusters: 4 }],
      models: ['BMZ', 'jointFrailty'],
      priors: 'paper',
      replicates: 7,
      seed: 3,
    };
    assert.deepEqual(built.spec, study(json).spec);
    assert.deepEqual(study(built.spec).spec, built.spec);
    assert.equal(first.spec.replicates, 250);
    assert.match(String(built), /dgp2 +120 +4 +jointFrailty +6 +7[^]*28 fits/);
  });

  it('fits the true covariates, with the power law for the Weibull design', () => {
    const own = { 'zero[x1]': prior.normal({ mean: 0, sd: 2 }) };
    const [cell] = plan(
      study().designs({ design: 'weibull', zeros: 'logistic' }).models({ model: 'BMZ', priors: own }).priors('paper'),
    );
    const trial = simulateReplicate(cell, 1);
    const expected = model(trial).recurrent('x1', 'x2', 'x3').terminal('x1', 'x2', 'z3').zeros('x1', 'x2', 'x3', 'z3');
    assert.deepEqual(
      compileDesign(trial, cell.spec),
      compileDesign(trial, expected.variant('BMZ').baseline('powerLaw').priors('paper').priors(own).spec),
    );
  });

  it("takes a planned trial's sizes, effects and terms", () => {
    const planned = study()
      .designs({ design: 'strideLike', effects: { 'recurrent[treat]': -0.4 } })
      .sizes({ participants: 500, clusters: 12 })
      .models({ model: 'BM-DP', recurrent: ['treat*female'], terminal: [] });
    const [cell] = plan(planned);
    assert.deepEqual(cell.heading.truth, {
      'recurrent[treat]': -0.4,
      'recurrent[female]': 0.08,
      'recurrent[treat:female]': 0,
    });
    const { participants, clusters } = simulateReplicate(cell, 1).describe();
    assert.deepEqual([participants, clusters], [500, 12]);
  });

  it('seeds a replicate by its place alone, and gives every model the same trials', () => {
    const small = plan(study().designs('dgp1').sizes(600));
    const large = plan(study().designs('dgp1', 'dgp2').sizes(600, 1200).models('BMZ', 'BMZ-DP').replicates(9));
    assert.equal(replicateSeed(small[0], 5), replicateSeed(large[1], 5));
    assert.equal(new Set(large.flatMap((cell) => [1, 2].map((r) => replicateSeed(cell, r)))).size, 2 * 2 * 2);
    assert.notEqual(replicateSeed(plan(study().seed(2))[0], 5), replicateSeed(small[0], 5));
  });

  it('orders the work so that a partial run is balanced', () => {
    const { blank } = startStudy(study().sizes(600, { participants: 900, replicates: 1 }).replicates(2).spec);
    assert.deepEqual(
      missingTasks(blank).map(({ cell, replicate }) => [cell, replicate]),
      [
        [0, 1],
        [1, 1],
        [0, 2],
      ],
    );
  });

  it('has a fingerprint that changes with whatever changes a result, and with nothing else', () => {
    const base = study().designs({ design: 'dgp1', zeros: 'logistic', covariateSd: 2 });
    const mark = (builder) => startStudy(builder.spec).blank.fingerprint;
    const changed = [
      base,
      base.seed(2),
      base.priors('paper'),
      base.sizes(630),
      base.models('BMZ'),
      base.designs('dgp1'),
      base.sampling({ chains: 3 }),
      base.convergence({ essTail: 400 }),
    ];
    assert.equal(new Set(changed.map(mark)).size, changed.length);
    const reordered = base.designs({ covariateSd: 2, zeros: 'logistic', design: 'dgp1' });
    assert.equal(mark(reordered.replicates(9).title('Another')), mark(base));
  });

  it('plans the studies in data/studies', () => {
    const fits = (name) =>
      missingTasks(startStudy(study(JSON.parse(readFileSync(`data/studies/${name}.json`, 'utf8'))).spec).blank).length;
    const names = ['dgp1', 'other-designs', 'default-priors', 'bias-sources'];
    assert.deepEqual(names.map(fits), [5 * 450, 4 * 5 * 100, 250, 2 * 3 * 100]);
  });

  it('refuses mistakes before any fit', async () => {
    const mistakes = [
      [{ design: 'dgp1' }, /Did you mean 'designs'/],
      [{ designs: 'dgp1' }, /must be a list/],
      [{ designs: ['dgp1', 'dgp1'] }, /Two designs are called 'dgp1'/],
      [{ designs: [{ design: 'strideLike', censoring: 'paper' }] }, /no option 'censoring'/],
      [{ designs: [{ design: 'dgp1', effects: { 'recurrent[treat]': 1 } }] }, /no option 'recurrent\[treat\]'/],
      [{ sizes: [600, { clusters: 20 }] }, /Two of `sizes` are the same/],
      [{ sizes: ['600'] }, /whole number/],
      [{ models: ['frailty'] }, /one of 'BMZ-DP'/],
      [{ models: [{ model: 'BMZ', recurrent: ['age'] }] }, /no covariate "age".*The columns are x1/],
      [{ models: [{ model: 'BMZ', recurrent: ['X1'] }] }, /covariate of 'BMZ' must be one of 'x1'/],
      [{ models: [{ model: 'jointFrailty', recurrent: ['x1 + priorEvents(1)'] }] }, /joint frailty model cannot take/],
      [{ models: [{ model: 'BMZ', recurrent: [], terminal: [] }] }, /has none/],
      [{ models: [{ model: 'jointFrailty', priors: 'paper' }] }, /no option 'priors'/],
      [{ replicates: 0 }, /whole number from 1/],
      [{ replicates: 1e6, models: ['BMZ', 'BM-DP'] }, /limit is 1,000,000/],
      [{ sampling: { chains: 0 } }, /`chains`/],
      [{ convergence: { rhat: 1 } }, /above 1/],
    ];
    for (const [spec, message] of mistakes)
      await assert.rejects(async () => study(spec).run(), { name: 'InputError', message });
    await assert.rejects(study().run({ threads: 0 }), /`threads`/);
  });
});
