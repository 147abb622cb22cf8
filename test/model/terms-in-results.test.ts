import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { trialFromFlags } from '../../lib/cli/column-flags.js';
import { withFitFlags } from '../../lib/cli/fit-flags.js';
import { modelFromFlags } from '../../lib/cli/model-flags.js';
import {
  compare,
  jointFrailty,
  latentClass,
  loadPosterior,
  model,
  simulateTrial,
  study,
  trialFrom,
} from '../../lib/index.js';
import { compileDesign } from '../../lib/model/compile.js';
import { splineCurves } from '../../lib/posterior/estimates/spline-curves.js';
import { checkNamesNobody } from '../../lib/report/ids.js';
import { unsampled } from '../../lib/fit/unsampled.js';
import { planStudy } from '../../lib/studies/plan.js';
import { fileOf, refused, rowsOf, scratch, valuesOfX } from '../trial/helpers.js';

// Two models with the same design matrix give the same draws, so short chains compare them exactly.
const SHORT = { chains: 1, warmup: 30, draws: 20, threads: 0, progress: false } as const;
const QUIET = { progress: false } as const;

const trial = simulateTrial({ participants: 120, clusters: 4, censoring: 'independent' }).trial.derive({
  treat: (p) => p.x3 > 0,
  bmi: (p) => 25 * Math.exp(p.x2),
  logBmi: (p) => Math.log(p.bmi),
  grade: (p) => 1 + (Number(p.id) % 3),
  stage: (p) => 'ABC'[p.grade - 1],
});
const fit = (data, terms) => model(data).recurrent(terms).terminal(terms).zeros(terms).fit(SHORT);
const slopes = (data, terms) =>
  compileDesign(data, model(data).recurrent(terms).spec).recurrent.columns.map(({ name }) => name);
const predicted = async (posterior, covariates) =>
  (await posterior.predict({ covariates }, { times: [1], ...QUIET })).rows;

describe('the results of a model with transformed terms', () => {
  let typed, derived;
  before(async () => {
    typed = await fit(trial, 'I(treat > 0) + log(bmi) + factor(grade) + I(treat * x1)');
    derived = await fit(trial, 'treat + logBmi + stage + treat:x1');
  });

  it('sets the treatment inside every term of a counterfactual', async () => {
    const [a, b] = await Promise.all(
      [typed, derived].map((one) => one.counterfactual('treat', { times: [1], ...QUIET })),
    );
    assert.deepEqual(a.rows, b.rows);
  });

  it('predicts, checks and compares as with derived columns', async () => {
    assert.deepEqual(
      await predicted(typed, { treat: 1, x1: 0.1, bmi: 30, grade: 3 }),
      await predicted(derived, { treat: 1, x1: 0.1, logBmi: Math.log(30), stage: 'C' }),
    );
    assert.deepEqual((await typed.check(QUIET)).rows, (await derived.check(QUIET)).rows);
    assert.match(String(await compare({ typed, derived }, QUIET)), /recurrent\[log\(bmi\)\]/);
  });

  it('refuses a value for which a term has no slope or no value', async () => {
    await refused(
      () => predicted(typed, { treat: 1, x1: 0, bmi: 30, grade: 2.5 }),
      /2.5 is not one of its levels.*1, 2, 3/,
    );
    await refused(
      () => typed.counterfactual('bmi', { control: 0, treated: 30 }),
      /log\(bmi\) has no finite value where bmi = 0/,
    );
  });

  it('fits the joint frailty and latent class models as with derived columns', async () => {
    for (const start of [jointFrailty, latentClass]) {
      const estimates = async (terms) => {
        const fitted = await start(trial).recurrent(terms).terminal(terms).fit(SHORT);
        return fitted.summary().rows.map(({ name: _name, ...numbers }) => numbers);
      };
      assert.deepEqual(await estimates('log(bmi) + I(treat * x1)'), await estimates('logBmi + treat:x1'));
    }
  });

  it('gives a transform in a study a true slope only where it has one', () => {
    const models = { model: 'BMZ', recurrent: ['x1 + I(x1^2) + I(x2/10) + ns(x3, 2)'], terminal: [], zeros: [] };
    const [{ heading }] = planStudy(study().designs('dgp1').sizes(100).models(models).spec);
    const { 'recurrent[x1]': linear, ...others } = heading.truth;
    assert.deepEqual([linear, others], [0.4, { 'recurrent[I(x1^2)]': 0, 'recurrent[I(x2/10)]': NaN }]);
  });

  it('keeps ids that are the levels of a factor out of a report', async () => {
    const numbered = trial.filter((p) => Number(p.id) <= 60).derive({ number: (p) => Number(p.id) });
    const design = compileDesign(numbered, model(numbered).recurrent('factor(number)').spec);
    await refused(() => checkNamesNobody(unsampled(numbered, design), {}, []), /"number" holds ids/);
  });

  it('splits the terms of a flag at the commas between them', async () => {
    const args = [
      '--recurrent',
      'x1+x2',
      '--recurrent',
      'ns(bmi, 3),Weight, kg',
      '--prior',
      'recurrent[I(x1 == abs(x1))]=normal(mean=0,sd=1)',
    ];
    const flags = withFitFlags(new Command())
      .parse(['file', ...args], { from: 'user' })
      .opts();
    const file = fileOf(trial.derive({ 'Weight, kg': (p) => p.x3 }).toCsv());
    const { spec } = await modelFromFlags(await trialFromFlags(file, {}), flags);
    assert.deepEqual(spec.recurrent, ['x1+x2', 'ns(bmi, 3)', 'Weight, kg']);
    assert.deepEqual(Object.keys(spec.priors.overrides), ['recurrent[I(x1 == abs(x1))]']);
  });
});

describe('a fitted spline', () => {
  const R = JSON.parse(readFileSync('test/fixtures/from-r/model-matrix.json', 'utf8'));
  let posterior;
  before(async () => {
    const rows = R.fitted.map((one, id) => ({
      id,
      start: 0,
      stop: 1 + id,
      event: id % 2,
      death: 1 - (id % 2),
      ...one,
    }));
    posterior = await model(trialFrom(rows)).recurrent('ns(age, 3) + bmi').terminal('treat*ns(age, 2)').fit(SHORT);
  });

  it("is a curve through the ratios that R's basis gives, and 1 at the median", () => {
    const [{ points, median }] = splineCurves(posterior.fitted, 0.95);
    const ages = R.fitted.map(({ age }) => age);
    const basis = R.cases.find(({ terms }) => terms === 'ns(age,3)').values;
    const [youngest, oldest] = [Math.min(...ages), Math.max(...ages)].map((age) => basis[ages.indexOf(age)]);
    const expected = posterior
      .summary()
      .rows.slice(0, 3)
      .reduce((total, { mean }, k) => total + mean * (oldest[k] - youngest[k]), 0);
    assert.ok(Math.abs(Math.log(points.at(-1).ratio / points[0].ratio) - expected) < 1e-10);
    assert.deepEqual(
      points.find(({ x }) => x === median),
      { x: median, ratio: 1, lower: 1, upper: 1 },
    );
  });

  it('has a band in the figure of effects, in place of its slopes', () => {
    const { data, layout } = posterior.effects().plot();
    assert.deepEqual([layout.yaxis.ticktext, layout.yaxis2.ticktext], [['bmi'], ['treat']]);
    assert.equal(data.filter(({ fill }) => fill === 'tonexty').length, 3);
    assert.match(layout.annotations.at(-1).text, /^Survival: treat:ns\(age, 2\), against age = /);
  });

  it('keeps its knots in a saved fit', async () => {
    const path = join(scratch, 'spline.bmzdp');
    await posterior.save(path);
    const person = { age: 101, bmi: 25, treat: 1 };
    assert.deepEqual(await predicted(await loadPosterior(path), person), await predicted(posterior, person));
  });
});

describe("missing: 'indicator'", () => {
  const gappy = trialFrom(trial.rows, { missing: 'indicator' }).derive({
    weight: (p) => (Number(p.id) % 5 === 0 ? null : p.bmi),
    height: (p) => (Number(p.id) % 5 === 0 ? null : p.x1),
    ward: (p) => (Number(p.id) % 7 === 0 ? null : p.stage),
    score: (p) => (Number(p.id) % 7 === 0 ? null : p.grade ** 2),
    abroad: (p) => Number(p.id) % 5 === 0,
  });
  const weights = gappy.data.participants.flatMap(({ covariates }) => covariates.weight ?? []) as number[];
  const average = weights.reduce((a, b) => a + b) / weights.length;
  const byHand = gappy.derive({ filled: (p) => p.weight ?? average, level: (p) => p.ward ?? 'unknown' });
  let automatic, manual;
  before(async () => {
    automatic = await fit(gappy, 'treat + ward + Weight');
    manual = await fit(byHand, 'treat + level + filled + abroad');
  });

  it('fits everyone, with the mean and a yes/no column or with a level, and says so', async () => {
    assert.deepEqual(slopes(gappy, 'ward + weight'), [
      'ward=B',
      'ward=C',
      'ward=(missing)',
      'weight',
      'missing(weight)',
    ]);
    assert.deepEqual(automatic.samples.chains[0].values, manual.samples.chains[0].values);
    assert.match(String(automatic.summary()), /24 participants have a missing value of "weight".*randomised/);
    const [a, b] = await Promise.all(
      [automatic, manual].map((one) => one.counterfactual('treat', { times: [1], ...QUIET })),
    );
    assert.deepEqual(a.rows, b.rows);
  });

  it('predicts for a new person with or without the value, from a saved fit too', async () => {
    const path = join(scratch, 'filled.bmzdp');
    await automatic.save(path);
    const saved = await loadPosterior(path);
    assert.deepEqual(
      await predicted(saved, { treat: 1, ward: null, weight: null }),
      await predicted(manual, { treat: 1, level: 'unknown', filled: average, abroad: 1 }),
    );
    assert.deepEqual(
      await predicted(saved, { treat: 1, ward: 'B', weight: 24 }),
      await predicted(manual, { treat: 1, level: 'B', filled: 24, abroad: 0 }),
    );
    await refused(() => predicted(saved, { ward: 'B', weight: 24 }), /value for treat, which nobody in the fit lacks/);
    await refused(
      () => saved.counterfactual('weight', { control: 24, treated: 26 }),
      /filled in, so it cannot be the treatment/,
    );
  });

  it('gives one slope to those who lack several columns, or whom another term already marks', () => {
    assert.deepEqual(slopes(gappy, 'weight + height'), ['weight', 'height', 'missing(weight)']);
    assert.deepEqual(slopes(gappy, 'weight + abroad'), ['weight', 'abroad']);
    assert.deepEqual(slopes(gappy, 'factor(score)'), ['factor(score)=4', 'factor(score)=9', 'factor(score)=(missing)']);
  });

  it('counts each person once in the mean, and fills in no column that changes', async () => {
    const lines = ['1,0,1,1,0,5,10', '1,1,2,0,1,6,10', '2,0,2,1,0,5,20', '3,0,2,0,0,,'];
    const changing = trialFrom(rowsOf('id,start,stop,event,death,dose,x', ...lines), {
      missing: 'indicator',
      varying: ['dose'],
    });
    assert.deepEqual(valuesOfX(changing), [10, 20, 15]);
    await refused(() => valuesOfX(changing, 'dose'), /only baseline covariates are filled in/);
  });

  it("takes a spline's knots from the values that were seen", () => {
    const knots = (data) =>
      compileDesign(data, model(data).recurrent('ns(weight, 4)').spec).recurrent.columns[0].factors;
    assert.deepEqual(knots(gappy), knots(gappy.filter((p) => !p.abroad)));
  });
});
