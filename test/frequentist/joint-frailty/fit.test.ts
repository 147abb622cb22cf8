import assert from 'node:assert/strict';
import { frailtyWorld, simulate } from '../../../bench/recovery-models.js';
import { jointFrailty, readTrial, simulateTrial, trialFrom } from '../../../lib/index.js';

const builder = (trial) => jointFrailty(trial).recurrent('treat', 'x').terminal('treat', 'x');
const byName = (fit, options?) => Object.fromEntries(fit.summary(options).rows.map((row) => [row.name, row]));
const near = (value, expected, tolerance) =>
  assert.ok(Math.abs(value - expected) <= tolerance, `${value} is not ${expected}`);

describe('jointFrailty', () => {
  const trial = simulate(frailtyWorld('gamma', true), 600, 'joint frailty');
  let fit;
  before(async () => (fit = await builder(trial).fit()));

  it('recovers the shapes, the variances and the powers', () => {
    assert.equal(fit.converged, true);
    assert.deepEqual(fit.warnings, []);
    const rows = byName(fit);
    const truth = {
      recurrentShape: 1.2,
      deathShape: 1.3,
      frailtyVariance: 0.6,
      frailtyPower: 0.8,
      clusterVariance: 0.2,
      clusterPower: 1.2,
      deathScale: Math.exp(1.15),
      recurrentScale: (1.5 * Math.exp(-0.2)) ** (-1 / 1.2),
    };
    for (const [name, value] of Object.entries(truth)) near(rows[name].estimate, value, 3.5 * rows[name].se);
  });

  it('reports terminal[x] as −hazard[x] / deathShape, with Wald intervals at any level', () => {
    const rows = byName(fit, { level: 0.9 });
    const { estimate, se, upper } = rows['terminal[x]'];
    near(estimate, -rows['hazard[x]'].estimate / rows.deathShape.estimate, 1e-12);
    near(upper, estimate + 1.6448536 * se, 1e-7);
  });

  it('has a higher likelihood with the cluster frailty than without, where there is one', async () => {
    const flat = await builder(trial).withoutClusters().fit();
    assert.ok(fit.logLikelihood > flat.logLikelihood + 10);
    assert.equal(byName(flat).clusterVariance, undefined);
  });

  it('does not depend on the units of time or of a covariate', async () => {
    const rows = trial.rows.map((row) => ({
      ...row,
      start: 365 * row.start,
      stop: 365 * row.stop,
      x: 2000 + 100 * row.x,
    }));
    const [before, after] = [byName(fit), byName(await builder(trialFrom(rows)).fit())];
    near(100 * after['recurrent[x]'].estimate, before['recurrent[x]'].estimate, 1e-3);
    near(100 * after['terminal[x]'].se, before['terminal[x]'].se, 1e-4);
    near(after.deathScale.estimate / 365, before.deathScale.estimate, 1e-2);
  });

  it('takes a cluster variance of 0 as an estimate, and then calls its power not estimable', async () => {
    const one = simulate(frailtyWorld('gamma', false), 40, 'alike').rows;
    const copies = trialFrom(
      [0, 1, 2, 3, 4].flatMap((cluster) => one.map((row) => ({ ...row, id: `${cluster}-${row.id}`, cluster }))),
    );
    const [nested, flat] = [await builder(copies).fit(), await builder(copies).withoutClusters().fit()];
    assert.equal(nested.converged, true);
    assert.equal(byName(nested).clusterVariance.estimate, 0);
    assert.match(String(nested), /clusterPower +not estimable/);
    near(nested.logLikelihood, flat.logLikelihood, 1e-3);
    near(byName(nested)['recurrent[x]'].se, byName(flat)['recurrent[x]'].se, 1e-4);
  });

  it('has not converged where a level has no deaths, and names the level', async () => {
    const spared = new Set(
      trial.data.participants
        .filter(({ died }) => !died)
        .slice(0, 20)
        .map(({ id }) => id),
    );
    const separated = await jointFrailty(trial.derive({ spared: (p) => spared.has(p.id) }))
      .terminal('spared')
      .withoutClusters()
      .fit();
    assert.equal(separated.converged, false);
    assert.match(separated.warnings[0], /not converged.*no deaths with spared=1.*hazard\[spared]/);
    assert.match(String(separated), /not converged/);
  });

  it('converges on real data, and on survival times that span hundreds of orders of magnitude', async () => {
    const columns = { event: { column: 'status', is: [1] }, death: { column: 'status', is: [2, 3] } };
    const bladder = await readTrial('data/bladder1.csv', columns);
    assert.equal((await jointFrailty(bladder).recurrent('treatment').terminal('treatment').fit()).converged, true);
    const wild = simulateTrial({ design: 'dgp3', participants: 600, seed: 1 }).trial;
    assert.equal(
      (await jointFrailty(wild).recurrent('x1', 'x2', 'x3').terminal('x1', 'x2', 'z3').fit()).converged,
      true,
    );
  });

  it('leaves a builder as it was, and refuses mistakes', async () => {
    const first = builder(trial);
    assert.equal(first.frailty('logNormal').spec.frailty, 'logNormal');
    assert.equal(first.spec.frailty, 'gamma');
    assert.throws(() => first.frailty('lognormal'), /must be one of 'gamma', 'logNormal'/);
    await assert.rejects(first.recurrent('trat').fit(), /treat/);
    await assert.rejects(first.fit({ sead: 1 }), /Did you mean 'seed'/);
    await assert.rejects(builder(trialFrom(trial.rows.map((row) => ({ ...row, death: 0 })))).fit(), /no deaths/);
  });

  it('can be cancelled while it runs', async () => {
    const controller = new AbortController();
    await assert.rejects(builder(trial).fit({ signal: controller.signal, progress: () => controller.abort() }), {
      name: 'AbortError',
    });
  });
});
