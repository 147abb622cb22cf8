import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { model } from '../../../lib/index.js';
import { quantile } from '../../../lib/math/statistics.js';
import { episodic } from '../../support/episodic.js';
import { fixedPosterior } from '../../support/fixed-posterior.js';
import { jitter, knownPosterior, MODELS, smallTrial } from '../../support/known-posterior.js';
import { bmzdp, scratchFolder } from '../../support/workspace.js';
import { errorOf, rowOf } from '../direct-simulation.js';

const QUIET = { progress: false };
const trial = smallTrial.derive({ female: (p) => p.x1 > 0, same: () => 1 });
const find = ({ rows }, group, quantity) => rows.find((row) => row.group === group && row.quantity === quantity);

describe('subgroups', () => {
  const plain = fixedPosterior(
    trial,
    model(trial).recurrent('treat*female').withoutTerminal().withoutZeros(),
    (draw, random) => draw.recurrent.forEach((slope, k) => (draw.recurrent[k] = slope + 0.3 * random.normal())),
  );

  it('have the ratios that the slopes give, where nobody dies', async () => {
    const [[main], [interaction]] = ['treat', 'treat:female'].map((name) => plain.draws(`recurrent[${name}]`));
    const expected = [
      ['0', 'ratio', main],
      ['1', 'ratio', main.map((slope, s) => slope + interaction[s])],
      ['1', 'ratioOfRatios', interaction],
    ];
    for (const over of ['participants', 'population']) {
      const result = await plain.subgroups('treat', { by: 'female', time: 1, level: 0.8, over, ...QUIET });
      assert.equal(result.rows.length, 3);
      for (const [group, quantity, logs] of expected)
        for (const [key, p] of Object.entries({ lower: 0.1, median: 0.5, upper: 0.9 }))
          assert.ok(Math.abs(find(result, group, quantity)[key] - quantile(logs.map(Math.exp), p)) < 1e-9, key);
      assert.doesNotMatch(result.warnings.join(), /by construction/);
    }
  });

  it("are each level's counterfactual, with death and zeros, at its headline time", async () => {
    const posterior = knownPosterior(MODELS['survival by susceptibility'], { vary: jitter, draws: 10 });
    const { rows } = await posterior.subgroups('treat', { by: ['arm'], ...QUIET });
    const { headlineTime: time } = await posterior.counterfactual('treat', QUIET);
    for (const row of rows.filter(({ quantity }) => quantity === 'ratio')) {
      const own = await posterior.counterfactual('treat', { subgroup: { arm: row.group }, times: [time], ...QUIET });
      assert.equal(row.time, time);
      // The two integrate over time on different grids, each good to 0.1%.
      for (const key of ['lower', 'median', 'upper'])
        assert.ok(Math.abs(row[key] / rowOf(own, 'ratio', time)[key] - 1) < 0.001, key);
    }
    assert.equal(rows.length, 5);
  });

  for (const [name, from] of [['history and periods'], ['late entry with all the rest', 0.8]]) {
    it(`are each level's counterfactual, within Monte Carlo error, with ${name}`, async () => {
      const world = episodic(name);
      const posterior = fixedPosterior(world.trial, world);
      const result = await posterior.subgroups('treat', { by: 'site', time: 2, from, ...QUIET });
      const own = await posterior.counterfactual('treat', { subgroup: { site: 'B' }, times: [2], from, ...QUIET });
      const [ours, theirs] = [find(result, 'B', 'ratio'), rowOf(own, 'ratio', 2)];
      assert.ok(Math.abs(ours.mean - theirs.mean) < 4 * Math.hypot(errorOf(ours, 20), errorOf(theirs, 20)));
    });
  }

  it('say when they are near-equal by construction, in the figure too, and name the term', async () => {
    const result = await plain.subgroups('treat', { by: ['female', 'arm'], ...QUIET });
    const said = /no interaction of 'treat' with 'arm', .* by construction, but for .* 'female'.* add 'treat\*arm'/;
    assert.match(result.warnings.join(), said);
    assert.match(result.plot().warnings.join(), said);
    assert.doesNotMatch(JSON.stringify(result.plot().layout), /<\/script>/);
  });

  it('refuse a column that makes none', async () => {
    const mistakes = [
      [undefined, /needs the columns to split by/],
      [{ by: [] }, /needs the columns to split by/],
      [{ by: 'treat' }, /is the treatment/],
      [{ by: 'same' }, /makes no subgroups/],
      [{ by: 'x1' }, /too many to split by/],
      [{ by: 'female', time: [1, 2] }, /above 0/],
      [{ by: 'female', times: [1] }, /Did you mean 'time'/],
    ];
    for (const [options, message] of mistakes)
      await assert.rejects(plain.subgroups('treat', options), { name: 'InputError', message });
  });

  it('are a command on a saved fit, as is the tipping point', async () => {
    const folder = scratchFolder();
    await plain.save(join(folder, 'fit.bmzdp'));
    const ask = (words) => bmzdp(`${words} fit.bmzdp --treatment treat --at 1 --json`.split(' '), folder);
    const options = { time: 1, over: 'population', ...QUIET };
    const groups = ask('subgroups --by female,arm --figure groups.svg');
    assert.equal(groups.status, 3, groups.stderr);
    assert.deepEqual(
      JSON.parse(groups.stdout).rows,
      (await plain.subgroups('treat', { by: ['female', 'arm'], ...options })).rows,
    );
    assert.match(readFileSync(join(folder, 'groups.svg'), 'utf8'), /female = 1/);
    const { rows, tippingPoint } = await plain.tippingPoint('treat', {
      withdrew: 'female',
      factors: [1, 3],
      ...options,
    });
    const printed = JSON.parse(ask('tipping-point --withdrew female --factors 1,3').stdout);
    assert.deepEqual([printed.rows, printed.tippingPoint], [rows, tippingPoint]);
  });
});
