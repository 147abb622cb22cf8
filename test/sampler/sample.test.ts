import assert from 'node:assert/strict';
import { withIds } from '../../lib/base/warning.js';
import { latentClass } from '../../lib/index.js';
import { compileDesign } from '../../lib/model/compile.js';
import { drawSize, viewDraw } from '../../lib/model/draw.js';
import { accuracyWarnings } from '../../lib/sampler/accuracy.js';
import { ChainRunner } from '../../lib/sampler/chain.js';
import { chooseTarget } from '../../lib/sampler/choose-target.js';
import { capOf, firstPlan, MAX_TRANSITIONS, nextPlan } from '../../lib/sampler/plan.js';
import { sample } from '../../lib/sampler/sample.js';
import { designOf, MODELS, smallTrial } from '../support/sampler-designs.js';

describe('sampling', () => {
  const trial = smallTrial();
  const design = designOf(trial);
  const options = { seed: 5, chains: 3, warmup: 40, draws: 30, shortfall: () => 0 };

  it('gives the same draws on any number of threads, and others for another seed or chain', async () => {
    const inline = await sample(design, { ...options, threads: 0 });
    for (const threads of [1, 2, 3]) assert.deepEqual(await sample(design, { ...options, threads }), inline);
    assert.notDeepEqual((await sample(design, { ...options, threads: 0, seed: 6 })).chains[0], inline.chains[0]);
    assert.notDeepEqual(inline.chains[1], inline.chains[0]);
  });

  for (const [name, change] of Object.entries(MODELS)) {
    it(`carries its whole state from leg to leg, as JSON: ${name}`, () => {
      const own = designOf(trial, change);
      const [runner, other] = [0, 1].map(() => new ChainRunner(own, chooseTarget(own)));
      const first = { from: ['chain'], warmup: { length: 20, acceptance: 0.8 }, thin: 1 };
      const whole = runner.run({ ...first, draws: 5, seconds: Infinity });
      let leg = runner.run({ ...first, draws: 1, seconds: -1 });
      const values = [];
      for (let turn = 0; values.length < whole.values.length; turn++) {
        leg = (turn % 3 ? runner : other).run({
          from: JSON.parse(JSON.stringify(leg.to)),
          draws: 1,
          thin: 1,
          seconds: -1,
        });
        values.push(...leg.values);
      }
      assert.deepEqual(values, [...whole.values]);
    });
  }

  it('can be cancelled, and resumes to the same draws', async () => {
    const open = { ...options, draws: undefined, threads: 2, shortfall: (chains) => 150 / chains[0].transitions };
    const controller = new AbortController();
    let resume;
    const cancelled = sample(design, {
      ...open,
      signal: controller.signal,
      onProgress: () => controller.abort(),
      onCheckpoint: (c) => (resume = c),
    });
    await assert.rejects(cancelled, { name: 'AbortError' });
    assert.ok(resume.chains.some((chain) => chain.gradients > 0));
    const resumed = await sample(design, { ...open, resume });
    assert.deepEqual(resumed, await sample(design, open));
    assert.ok(resumed.chains[0].transitions >= 150);
  });

  it('thins a long chain, stops at its cap, and says so', async () => {
    const tiny = designOf(smallTrial(30), (m) => m.withoutTerminal().withoutZeros().clusterEffects('none'));
    const { chains, warnings } = await sample(tiny, { seed: 1, chains: 1, threads: 0, shortfall: () => 3 });
    assert.equal(chains[0].transitions, MAX_TRANSITIONS);
    assert.equal(chains[0].values.length, 2000 * drawSize(tiny));
    assert.match(warnings.map(withIds).join(), /cap of 16,000/);
  });

  it('warms up again with smaller steps when transitions diverge', () => {
    const plan = firstPlan(1, undefined, undefined);
    const chains = (divergences) => [0, 1, 2, 3].map(() => ({ divergences, transitions: plan.draws }));
    assert.equal(nextPlan(plan, chains(0), 1), undefined);
    assert.ok(nextPlan(plan, chains(1), 1).draws > plan.draws);
    assert.ok(nextPlan(plan, chains(5), 1).acceptance > plan.acceptance);
  });

  const open = { seed: 1, chains: 2, threads: 0, shortfall: () => 3 };

  /** A run that has just begun, but whose first chain seems to have taken a great many gradients. */
  async function labouringRun(own) {
    let resume;
    const controller = new AbortController();
    const stop = { signal: controller.signal, onProgress: () => controller.abort(), onCheckpoint: (c) => (resume = c) };
    await assert.rejects(sample(own, { ...open, ...stop }), { name: 'AbortError' });
    resume.chains[0].gradients += 50_000;
    return resume;
  }

  it('goes no further with a chain whose steps have collapsed, and says so', async () => {
    const gamma = designOf(trial, (m) => m.shapes('gamma'));
    const resume = await labouringRun(gamma);
    const { chains, warnings } = await sample(gamma, { ...open, resume });
    assert.equal(chains[0].transitions, firstPlan(1, undefined, undefined).draws);
    assert.ok(chains[0].gradients - resume.chains[0].gradients <= 4 * 200, 'Its trajectories were not cut short.');
    assert.match(warnings.map(withIds).join(), /steps became too small.*use `\.shapes\('dirichlet'\)/);
  });

  it('stops the latent class model at a lower cap, and names the model to use', async () => {
    const designAt = (size) => compileDesign(smallTrial(size), latentClass(smallTrial(size)).spec);
    assert.deepEqual(
      [30, 300, 600, 1200].map((size) => capOf(designAt(size))),
      [16_000, 2800, 1400, 1400],
    );
    const atCap = { ...firstPlan(1, undefined, undefined), draws: 1400 };
    assert.equal(nextPlan(atCap, [{ divergences: 0, gradients: 0 }], 50, 1400), undefined);
    const classes = designAt(30);
    const resume = await labouringRun(classes);
    const { warnings } = await sample(classes, { ...open, resume });
    assert.match(warnings.map(withIds).join(), /use model\(trial\)/);
  });

  it('gives chains that start apart one metric and step size', async () => {
    let resume;
    const controller = new AbortController();
    const onProgress = (done) => done > 0.05 && controller.abort();
    const stop = { draws: 5000, threads: 0, signal: controller.signal, onProgress, onCheckpoint: (c) => (resume = c) };
    await assert.rejects(sample(design, { ...options, ...stop }), { name: 'AbortError' });
    const [first, ...others] = resume.states.map(({ at }) => at);
    for (const { dense, diagonal, adaptation, position } of others) {
      assert.deepEqual([dense, diagonal, adaptation.logStep], [first.dense, first.diagonal, first.adaptation.logStep]);
      assert.notDeepEqual(position, first.position);
    }
  });

  it('does not hold the work before a restart against a chain', () => {
    const long = { ...firstPlan(1, undefined, undefined), draws: 2000, thin: 4 };
    const restarted = nextPlan(long, [{ divergences: 100, gradients: 200_000 }], 2);
    assert.equal(restarted.restarts, 1);
    assert.ok(nextPlan(restarted, [{ divergences: 0, gradients: 220_000 }], 2).draws > restarted.draws);
    assert.equal(nextPlan(restarted, [{ divergences: 0, gradients: 400_000 }], 2), undefined);
  });

  it('warns when the likelihood that it used differs from a finer one', async () => {
    const { chains, warnings } = await sample(design, { ...options, threads: 0 });
    assert.deepEqual(warnings, []);
    chains[1].values.forEach((_, at) => (chains[1].values[at] += +((at + 1) % drawSize(design) === 0)));
    assert.match(accuracyWarnings(design, chains)[0].text, /differs from a finer calculation/);
  });

  it('warns of a single draw whose likelihood is overstated', async () => {
    const { chains } = await sample(design, { ...options, threads: 0 });
    viewDraw(design, chains[2].values.subarray(-drawSize(design))).logLikelihood[0] += 100;
    assert.match(accuracyWarnings(design, chains)[0].text, /differs from a finer calculation/);
  });
});
