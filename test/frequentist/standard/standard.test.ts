import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readTrial, standardAnalyses, trialFrom } from '../../../lib/index.js';
import { criticalValue, twoSidedP } from '../../../lib/math/tails.js';
import { jitter, knownPosterior, MODELS, smallTrial } from '../../support/known-posterior.js';
import { bmzdp, ROOT, scratchFolder } from '../../support/workspace.js';

const fileOf = (name) => join(ROOT, 'test/fixtures/standard', name);
const R = JSON.parse(readFileSync(fileOf('results.json'), 'utf8'));
const read = (name, options = {}) =>
  readTrial(fileOf(`${name}.csv`), { ...(name === 'late' && { lateEntry: true, varying: ['frail'] }), ...options });
const analyse = (trial, options = {}) => standardAnalyses(trial, { treatment: 'treat', progress: false, ...options });
const rowOf = (result, method) => result.rows.find((row) => row.method === method);
const methodsOf = (result) => result.rows.map(({ method }) => method);

function assertSame(ours, theirs, tolerance, what = '') {
  for (const key of ['estimate', 'lower', 'upper'])
    assert.ok(Math.abs(ours[key] / theirs[key] - 1) < tolerance, `${what} ${key}: ${ours[key]}, not ${theirs[key]}`);
}

describe('the standard analyses', () => {
  const kinds = { clusters: 'clusters', ties: 'ties and gaps', late: 'late entry and a covariate that changes' };
  for (const [name, kind] of Object.entries(kinds)) {
    it(`equal R's on a simulated trial with ${kind}`, async () => {
      const { adjust, time, rows } = R[name];
      const result = await analyse(await read(name), { adjust, time });
      for (const [method, theirs] of Object.entries<any>(rows)) {
        // mets breaks ties by the order of the ids; survival and MASS differ only by when they stop iterating.
        const isOfMets = ['ghoshLin', 'meanEvents'].includes(method);
        assertSame(rowOf(result, method), theirs, isOfMets ? 0.005 : 1e-4, method);
        if (!isOfMets) assert.ok(Math.abs(rowOf(result, method).pValue / theirs.pValue - 1) < 1e-3, method);
      }
    });
  }

  it("give the ratio of the trial's own mean events", async () => {
    const trial = await read('ties');
    const means = trial.meanEvents({ by: 'treat', times: [1] }).rows.map(({ mean }) => mean);
    assert.ok(Math.abs(rowOf(await analyse(trial, { time: 1 }), 'meanEvents').estimate - means[1] / means[0]) < 1e-12);
  });

  it('invert with the arms, and do not change with the unit of time or the order of the ids', async () => {
    const trial = await read('ties');
    const other = trialFrom(
      trial.rows.map((row) => ({ ...row, id: 1000 - +row.id, start: row.start * 365, stop: row.stop * 365 })),
    );
    const [one, swapped] = [
      await analyse(trial, { time: 1.01 }),
      await analyse(other, { time: 1.01 * 365, treated: 0 }),
    ];
    assert.equal(one.rows.length, 7);
    for (const { method, estimate, lower, upper } of swapped.rows)
      assertSame({ estimate: 1 / estimate, lower: 1 / upper, upper: 1 / lower }, rowOf(one, method), 1e-5, method);
  });

  it('compare two of three arms as if the third were not there', async () => {
    const trial = await read('ties');
    const three = await analyse(trial, { treatment: 'band', treated: 'C', adjust: 'ns(age, 2)' });
    const two = await analyse(
      trial.filter((p) => p.band !== 'b'),
      { treatment: 'band', adjust: 'ns(age, 2)' },
    );
    assert.deepEqual(three.rows, two.rows);
    assert.match(three.notes[0], /Other arms, with \d+ participants, are left out/);
  });

  it('take counts by interval where times are not needed, and say why the rest are left out', async () => {
    const trial = await read('clusters');
    const counted = await analyse(trialFrom(trial.rows, { count: 'event' }), { adjust: R.clusters.adjust });
    assert.deepEqual(methodsOf(counted), ['negativeBinomial', 'coxDeath', 'meanEvents']);
    for (const method of ['negativeBinomial', 'coxDeath'])
      assertSame(rowOf(counted, method), R.clusters.rows[method], 1e-4, method);
    assert.match(counted.notes.join(), /Left out, since the times of events are needed.*LWYY.*Ghosh–Lin/);
  });

  it('leave out what late entry or a changing covariate rules out, with the reason', async () => {
    const result = await analyse(await read('late'), { adjust: 'frail' });
    assert.deepEqual(methodsOf(result), ['lwyy', 'lwyyComposite', 'coxFirstEvent', 'coxDeath', 'meanEvents']);
    assert.match(result.notes.join(), /with late entry.*Ghosh–Lin/);
    assert.match(result.warnings.join(), /covariates must be fixed.*'frail'.*Negative binomial/);
  });

  it('give no interval, and say why, when an arm is one cluster', async () => {
    const result = await analyse((await read('clusters')).filter((p) => p.treat === 0 || p.cluster === '1'));
    assert.ok(
      result.rows.length > 0 && result.rows.every(({ estimate, lower }) => estimate > 0 && Number.isNaN(lower)),
    );
    assert.match(result.warnings.join(), /No interval, since .* without one the treated arm has nobody/);
    assert.match(await result.plot().toSvg(), /No interval/);
  });

  it('warn of an arm with no deaths, an infinite slope, and a time beyond the data', async () => {
    const { rows } = await read('ties');
    const spared = (isSpared) => trialFrom(rows.map((row) => ({ ...row, death: isSpared(row) ? 0 : row.death })));
    const noDeaths = await analyse(
      spared((row) => row.treat),
      { time: 9 },
    );
    assert.match(
      noDeaths.warnings.join(),
      /the treated arm has no deaths: Cox, death.*followed to time 9.*Mean events/,
    );
    const trial = spared((row) => row.band === 'c');
    const infinite = await analyse(trial, { adjust: 'band' });
    assert.match(infinite.warnings.join(), /Cox, death: the slope of 'band=c' is infinite/);
    const limit = await analyse(
      trial.filter((p) => p.band !== 'c'),
      { adjust: 'band' },
    );
    assertSame(rowOf(infinite, 'coxDeath'), rowOf(limit, 'coxDeath'), 1e-4);
  });

  it('refuse a question that has no answer', async () => {
    const [trial, late] = [await read('ties'), await read('late')];
    const filled = trialFrom(
      trial.rows.map((row) => ({ ...row, treat: row.id === '1' ? null : row.treat })),
      { missing: 'indicator' },
    );
    const mistakes = [
      [trial, { treatment: undefined }, /needs the column of the arms/],
      [trial, { treatment: 'band' }, /more than two values/],
      [trial, { treated: 2 }, /Nobody has 2/],
      [trial, { control: 1, treated: true }, /are both 1/],
      [trial, { adjust: 'treat*age' }, /is the treatment/],
      [trial, { adjust: ['strata(band)'] }, /Use factor\(\)/],
      [trial, { adjust: [3] }, /takes terms/],
      [trial, { time: 0 }, /above 0/],
      [trial, { times: [1] }, /Did you mean 'time'/],
      [trial, { beside: knownPosterior(MODELS['BMZ-DP']) }, /other participants/],
      [late, { treatment: 'frail' }, /changes over time/],
      [filled, {}, /filled in, so it cannot be the treatment/],
    ];
    for (const [data, options, message] of mistakes)
      await assert.rejects(analyse(data, options), { name: 'InputError', message });
  });

  it("stand beside the model's counterfactual, for the same arms, time and level", async () => {
    const posterior = knownPosterior(MODELS['BMZ-DP'], { vary: jitter });
    const options = { treated: 0, level: 0.8, progress: false } as const;
    const result = await analyse(smallTrial, { ...options, time: 0.5, beside: posterior });
    const { rows } = await posterior.counterfactual('treat', { ...options, times: [0.5], over: 'population' });
    for (const [method, quantity] of Object.entries({ model: 'ratio', modelWhileAlive: 'whileAliveRatio' })) {
      const own = rows.find((row) => row.quantity === quantity);
      assertSame(rowOf(result, method), { ...own, estimate: own.median }, 1e-12);
    }
    assert.deepEqual(result.plot().layout.yaxis.ticktext.slice(0, 2), ['Model, mean events', 'Mean events']);
  });

  it('are a command', () => {
    const folder = scratchFolder();
    const flags = '--treatment treat --adjust log(age),band --at 1.5 --json --figure forest.svg'.split(' ');
    const { status, stdout, stderr } = bmzdp(['standard', fileOf('clusters.csv'), ...flags], folder);
    assert.equal(status, 0, stderr);
    for (const method of ['lwyy', 'meanEvents'])
      assertSame(rowOf(JSON.parse(stdout), method), R.clusters.rows[method], 0.005);
    assert.match(readFileSync(join(folder, 'forest.svg'), 'utf8'), /Ghosh–Lin/);
  });
});

describe("the tails of Student's t", () => {
  it('equal the closed forms for 1 and 2 degrees of freedom, and the normal quantile', () => {
    for (const t of [0.01, 0.7, 2.5, 40]) {
      assert.ok(Math.abs(twoSidedP(t, 1) - (2 / Math.PI) * Math.atan(1 / t)) < 1e-10);
      assert.ok(Math.abs(twoSidedP(-t, 2) - (1 - t / Math.sqrt(2 + t * t))) < 1e-10);
    }
    assert.ok(Math.abs(criticalValue(0.95, Infinity) - 1.959963984540054) < 1e-10);
    assert.ok(Math.abs(criticalValue(0.999, Infinity) - 3.290526731491895) < 1e-10);
  });
});
