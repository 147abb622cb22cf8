import assert from 'node:assert/strict';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadStudy, strideLikeTrial, study } from '../../lib/index.js';
import { sourceOf } from '../../lib/studies/designs.js';
import { narrowStudy } from '../../lib/studies/narrow.js';
import { planStudy } from '../../lib/studies/plan.js';
import { assertMeanNear } from '../support/near.js';
import { bmzdp, scratchStudy } from './small-study.js';

const plan = (spec) => planStudy(study(spec).spec);
const BATTERY = JSON.parse(readFileSync('data/studies/battery.json', 'utf8'));
const QUANTITIES = ['ratio', 'difference', 'rmstDifference', 'control'];

describe("a study's counterfactuals", () => {
  it('are taken for cluster trials unless refused, and for others when asked', () => {
    const times = (counterfactual) =>
      plan({ designs: ['clusterTrial', 'strideLike'], counterfactual }).map(({ time }) => time);
    assert.deepEqual(times(undefined), [2, undefined]);
    assert.deepEqual(times(false), [undefined, undefined]);
    assert.deepEqual(times(true), [2, 2]);
    assert.deepEqual(times(study().counterfactual({ time: 3 }).spec.counterfactual), [3, 3]);
    const models = ['latentClass', 'jointFrailty', { model: 'BMZ', recurrent: ['risk'], terminal: [] }];
    assert.deepEqual(
      plan({ designs: ['clusterTrial'], models }).map(({ time }) => time),
      [2, undefined, undefined],
    );
  });

  it('come with true slopes only where the treatment does nothing', () => {
    const truth = (settings) =>
      Object.values(
        plan({ designs: [{ design: 'clusterTrial', ...settings }], models: [{ model: 'BMZ', zeros: ['treat'] }] })[0]
          .heading.truth,
      );
    assert.deepEqual(truth({ rateRatio: 0.7 }), [NaN, NaN, 0, NaN, 0]);
    assert.deepEqual(truth({ hazardRatio: 0.7, zeroShare: 0 }), [0, NaN, NaN, NaN, NaN]);
  });

  it("have for the STRIDE-like design the mean of its trials' own true rates", () => {
    const effects = { 'terminal[treat]': 0 };
    const [control, treated] = sourceOf('strideLike', { effects }).population.at(3);
    const trials = Array.from({ length: 40 }, (_, seed) =>
      strideLikeTrial({ participants: 300, clusters: 100, effects, seed }).trueRates(3),
    );
    assertMeanNear(
      trials.map((rates) => rates.control),
      control.events,
    );
    assertMeanNear(
      trials.map((rates) => rates.difference),
      treated.events - control.events,
    );
    assert.equal(treated.timeAlive, control.timeAlive);
  });

  it('are run from the command, saved, and given true values once', async () => {
    const { root, file, folder } = scratchStudy({
      designs: [{ design: 'clusterTrial', participants: 120, clusters: 6 }, 'dgp1'],
      models: ['BMZ-DP', 'jointFrailty'],
      sampling: { chains: 1, warmup: 40, draws: 40 },
    });
    try {
      const run = (replicates) => {
        const flags = ['--design', 'clusterTrial', '--seed', '2', '--replicates', replicates, '--threads', '1'];
        const { status, stderr } = bmzdp(['run', file, ...flags]);
        assert.equal(status, 0, stderr);
        return loadStudy(folder);
      };
      const { rows, spec } = await run('1');
      const quantities = rows.filter(({ time }) => time === 2);
      assert.deepEqual(
        quantities.map(({ model, name, fits }) => [model, name, fits]),
        QUANTITIES.map((name) => ['BMZ-DP', name, 1]),
      );
      assert.deepEqual(
        quantities.slice(0, 3).map(({ truth }) => truth),
        [1, 0, 0],
      );
      assert.deepEqual([rows.length, spec.seed], [12, 2]);

      const saved = join(folder, 'results.json');
      writeFileSync(saved, readFileSync(saved, 'utf8').replace('"ratio":1,', '"ratio":1.5,'));
      const { truth, fits } = (await run('2')).rows.find(({ name }) => name === 'ratio');
      assert.deepEqual([truth, fits], [1.5, 2]);
    } finally {
      rmSync(root, { recursive: true });
    }
  });

  it('refuse mistakes before any fit', () => {
    const design = (settings) => ({ designs: [{ design: 'clusterTrial', ...settings }] });
    const mistakes = [
      [{ counterfactual: true }, /'dgp1' has no treatment/],
      [{ designs: ['strideLike'], counterfactual: { time: 4 } }, /`time` of at most 3.66/],
      [{ counterfactual: { times: [1] } }, /Did you mean 'time'/],
      [{ counterfactual: { time: 0 } }, /above 0/],
      [{ models: [{ model: 'BMZ', replicates: 0 }] }, /whole number from 1/],
      [design({ effects: {} }), /no option 'effects'/],
      [design({ bunching: 1 }), /`bunching` must be a number from 0 to 0.9/],
      [design({ frailty: 'normal' }), /one of 'gamma', 'twoPoint'/],
      [design({ recruitment: 4 }), /after the trial closes/],
      [design({ eventRate: 50 }), /about 150 events/],
      [design({ participants: 10 }), /cannot fill 24 clusters/],
    ];
    for (const [spec, message] of mistakes) assert.throws(() => plan(spec), { name: 'InputError', message });
  });
});

describe('the battery', () => {
  it('has ten designs of their own sizes, with 300 trials for the default model and fewer for the paper’s', () => {
    const headings = plan(BATTERY).map(({ heading }) => heading);
    assert.deepEqual(new Set(headings.map(({ clusters }) => clusters)), new Set([8, 14, 24, 86]));
    assert.deepEqual(
      headings.map(({ replicates }) => replicates),
      Array(10).fill([300, 100]).flat(),
    );
  });

  it('can be narrowed to one design with fresh trials', () => {
    const rerun = { design: ['14 clinics'], model: ['paper'], replicates: 1000, seed: 2 };
    const cells = planStudy(narrowStudy(study(BATTERY).spec, rerun));
    assert.deepEqual(
      cells.map(({ heading, place }) => [heading.design, heading.model, heading.replicates, place[0]]),
      [['14 clinics', 'paper', 1000, 2]],
    );
    assert.throws(() => narrowStudy(study(BATTERY).spec, { design: ['15 clinics'] }), /one of '24 clinics'/);
  });
});
