import assert from 'node:assert/strict';
import { unsampled } from '../../../lib/fit/unsampled.js';
import { latentClass, model } from '../../../lib/index.js';
import { compileDesign } from '../../../lib/model/compile.js';
import { adviceOn, adviceOnCounts, adviceOnDeathsOverTime } from '../../../lib/posterior/checks/advice.js';
import { splitByCovariate } from '../../../lib/posterior/checks/splits.js';
import { SHORT, simulated, textsOf, waning } from '../../support/misfits.js';

const QUIET = { draws: 200, progress: false };
const adviceFor = async (builder, options = {}) =>
  textsOf(await (await builder.fit(SHORT)).check({ ...QUIET, ...options }), 'misfit').join('\n');

describe('check by group', () => {
  const trial = waning().derive({ same: () => 1, tenth: (p) => `g${Number(p.id) % 10}`, name: (p) => `n${p.id}` });
  let posterior, result;
  before(async () => {
    posterior = await model(trial).recurrent('treat').terminal('treat').fit(SHORT);
    result = await posterior.check({ by: 'Treat', ...QUIET });
  });
  const rowOf = (statistic, group, time) =>
    result.rows.find((row) => row.statistic === statistic && row.group === group && row.time === time);

  it("has each group's own curves, and their contrasts", () => {
    const [control, treated] = trial.meanEvents({ by: 'treat', times: [1] }).rows.map((row) => row.mean);
    const alive = trial.survival({ by: 'treat', times: [2] }).rows.map((row) => row.survival);
    assert.equal(rowOf('mean events', '1', 1).observed, treated);
    assert.equal(rowOf('survival', '0', 2).observed, alive[0]);
    assert.equal(rowOf('difference in survival', '1 vs 0', 2).observed, alive[1] - alive[0]);
    const ratio = rowOf('ratio of mean events', '1 vs 0', 1);
    assert.equal(ratio.observed, treated / control);
    assert.ok(ratio.observed < ratio.lower);
  });

  it("keeps the whole trial's rows as they are without groups", async () => {
    const pooled = result.rows.filter(({ group }) => group === 'all').map(({ group: _, ...row }) => row);
    assert.deepEqual(pooled, (await posterior.check(QUIET)).rows);
  });

  it('finds an effect that wanes, and when', () => {
    assert.match(textsOf(result, 'misfit')[0], /In `.recurrent\(…\)`, put `byPeriod\(treat, 1\)` in place of `treat`/);
  });

  it('has residuals that account for every event and death', () => {
    const [{ events, deaths }] = trial.describe().rows;
    for (const against of [null, 'treat']) {
      const total = (outcome) =>
        result
          .residuals()
          .rows.filter((row) => row.against === against && row.outcome === outcome)
          .reduce((sum, row) => sum + row.observed, 0);
      assert.deepEqual([total('events'), total('deaths')], [events, deaths]);
    }
    const marks = result
      .residuals()
      .plot()
      .data.filter(({ name }) => name === 'Observed');
    assert.deepEqual(
      marks.flatMap(({ y }) => y).sort(),
      result
        .residuals()
        .rows.map(({ ratio }) => ratio)
        .sort(),
    );
  });

  it('says that too few replicates test nothing', async () => {
    assert.match((await posterior.check({ draws: 10 })).notes.join(), /cannot be tested.*may get no warning/);
  });

  it('refuses columns that make no groups or bins', async () => {
    for (const [options, message] of [
      [{ by: 'traet' }, /no covariate/],
      [{ by: 'x' }, /too many to split by/],
      [{ by: 'same' }, /1 group, and `by` needs 2 to 7/],
      [{ by: 'tenth' }, /10 groups.*name it in `against`/],
      [{ against: ['name'] }, /400 values/],
      [{ against: [1] }, /Name a column as text/],
    ])
      await assert.rejects(posterior.check(options), { name: 'InputError', message });
  });
});

describe('a failed check', () => {
  it('names a covariate that the death model lacks', async () => {
    const trial = simulated('lacking', { hazard: ({ x }) => 0.15 * Math.exp(x) });
    assert.match(await adviceFor(model(trial), { against: 'x' }), /Add `x` to `.terminal\(…\)`/);
  });

  it('names a spline for a bend, which then passes', async () => {
    const trial = simulated('bend', { rate: ({ x }) => 0.5 * Math.exp(0.4 * Math.min(4, x * x)) });
    assert.match(await adviceFor(model(trial).recurrent('x')), /put `ns\(x, 3\)` in place of `x`/);
    assert.doesNotMatch(await adviceFor(model(trial).recurrent('ns(x, 3)')), /bends with x/);
  });

  it('names the structural zeros', async () => {
    const describe = ({ treat }, random) => ({ immune: +(random.uniform() < 0.5 * treat) });
    const trial = simulated('zeros', { describe, rate: ({ immune, treat }) => (immune ? 0 : 1 + treat) });
    assert.match(await adviceFor(model(trial).recurrent('treat')), /Add `treat` to `.zeros\(…\)`/);
  });

  it('names a cut for a baseline that steps', async () => {
    const trial = simulated('step', { rate: (_, time) => (time < 0.25 ? 3 : 0.7) });
    assert.match(
      await adviceFor(model(trial).baseline({ cuts: [2] })),
      /`.baseline\(\{ cuts: \[0\.\d+, [^\]]*2\] \}\)`/,
    );
  });

  it('recognises capped counts', async () => {
    const advice = await adviceFor(model(simulated('cap', { cap: 4 })));
    assert.match(advice, /seem capped: nobody has more than 4 events.*`priorEvents\(4\)`/);
  });
});

describe('advice', () => {
  const trial = waning().derive({ dose: (p) => Number(p.id) % 3, 'age at entry': (p) => p.x });
  const fitOf = (builder) => unsampled(trial, compileDesign(trial, builder.spec));
  function on(builder, kind, column, { outcome = 'events', from = 0, to = Infinity } = {}) {
    const fit = fitOf(builder);
    return adviceOn(fit, { kind, from, to, table: { outcome, split: splitByCovariate(fit, column) } });
  }
  const plain = model(trial);

  it('builds on the terms that the model has', () => {
    assert.match(on(plain.recurrent('ns(x, 3)'), 'shape', 'x'), /`ns\(x, 5\)` in place of `ns\(x, 3\)`/);
    assert.match(on(plain.recurrent('dose'), 'shape', 'dose'), /`factor\(dose\)` in place of `dose`/);
    assert.match(on(plain.recurrent('factor(dose)'), 'change', 'dose', { to: 2 }), /`byPeriod\(factor\(dose\), 2\)`/);
    assert.match(on(plain.recurrent('treat:x'), 'level', 'treat'), /Add `treat` to `.recurrent/);
    assert.match(on(plain.recurrent('treat'), 'level', 'treat', { outcome: 'deaths' }), /Add `treat` to `.terminal/);
    assert.match(on(plain, 'shape', 'age at entry'), /Add "ns\(`age at entry`, 3\)"/);
  });

  it('never names what the model has', () => {
    assert.match(on(plain.recurrent('treat'), 'level', 'treat'), /already has/);
    assert.match(on(plain.recurrent('factor(dose)'), 'shape', 'dose'), /already has/);
    assert.match(on(plain.baseline({ cuts: [1, 2] }), 'baseline', 'treat', { from: 1, to: 2 }), /already has/);
    assert.doesNotMatch(on(plain.zeros('treat'), 'susceptibility', 'treat'), /zeros/);
    assert.match(adviceOnCounts(fitOf(plain.withoutZeros()), 'more'), /`.zeros\(\)`/);
    assert.doesNotMatch(adviceOnCounts(fitOf(plain), 'more'), /zeros/);
    assert.match(adviceOnDeathsOverTime(fitOf(plain.shapes('common'))), /dirichlet/);
    assert.doesNotMatch(adviceOnDeathsOverTime(fitOf(plain)), /dirichlet/);
  });

  it('names no term that the model cannot take', () => {
    assert.match(on(latentClass(trial).recurrent('treat'), 'change', 'treat', { to: 1 }), /fit `model\(trial\)`/);
  });
});
