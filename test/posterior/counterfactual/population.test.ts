import assert from 'node:assert/strict';
import { jointFrailty, model, prior, simulateTrial, trialFrom } from '../../../lib/index.js';
import { Random } from '../../../lib/math/random.js';
import { mean, sd, variance } from '../../../lib/math/statistics.js';
import { compileDesign } from '../../../lib/model/compile.js';
import { viewDraw } from '../../../lib/model/draw.js';
import { Posterior } from '../../../lib/posterior/posterior.js';

const DRAWS = 2000;
const QUIET = { progress: false, times: [1] };

/** Ten people a cluster, with treatment given to whole clusters. */
function clusterTrial(clusters, isTreated = (cluster) => cluster % 2, options = {}) {
  const rows = Array.from({ length: 10 * clusters }, (_, id) => {
    const cluster = Math.floor(id / 10);
    const outcome = { start: 0, stop: 1 + id / 100, event: +(id % 3 === 0), death: +(id % 4 === 1) };
    return { id, cluster, treat: +isTreated(cluster), x: id % 7, ...outcome };
  });
  return trialFrom(rows, options);
}

/** A posterior with no doubt in it and no frailty: a rate of e^μ, which treatment halves; nobody dies by time 1. */
function certain(trial, set = () => {}) {
  const { spec } = model(trial)
    .recurrent('treat', 'x')
    .terminal('treat')
    .withoutZeros()
    .shapes('common')
    .baseline({ pieces: 1 });
  const design = compileDesign(trial, spec);
  const draw = viewDraw(design);
  for (const field of ['baseline', 'shapes', 'shapeWeights']) draw[field].fill(1);
  draw.frailtySd.fill(1e-6);
  draw.terminalIntercept[0] = 30;
  draw.recurrent[0] = -Math.LN2;
  set(draw, design);
  const values = Float64Array.from(
    { length: DRAWS * draw.values.length },
    (_, k) => draw.values[k % draw.values.length],
  );
  const chains = [{ values, transitions: DRAWS, divergences: 0, gradients: 0 }];
  return new Posterior({ trial, spec, design, samples: { chains, seed: 1, warmup: 0, warnings: [] } });
}

function assertSpread(draws, centre, expected) {
  const squares = draws.map((draw) => (draw - centre) ** 2);
  assert.ok(Math.abs(mean(draws) - centre) < (4 * sd(draws)) / Math.sqrt(DRAWS), `${mean(draws)} is not ${centre}`);
  assert.ok(
    Math.abs(mean(squares) - expected) < (4 * sd(squares)) / Math.sqrt(DRAWS),
    `${mean(squares)} is not ${expected}`,
  );
}

describe('a counterfactual over the population', () => {
  const random = new Random('effects');
  const effects = Array.from({ length: 12 }, () => 0.4 * random.normal());
  const posterior = certain(clusterTrial(12), (draw) => draw.clusterEffect.set(effects));
  let own, population;
  before(async () => {
    own = await posterior.counterfactual('treat', QUIET);
    population = await posterior.counterfactual('treat', { ...QUIET, over: 'population' });
  });

  it("gives one arm's mean the variance of Student's t over the clusters' own means", () => {
    // treat is centred at ½, so the control arm's rate is √2·e^μ.
    const means = effects.map((effect) => Math.SQRT2 * Math.exp(effect));
    assert.ok(sd(own.draws('control', 1)) < 1e-5);
    assertSpread(population.draws('control', 1), mean(means), ((variance(means) / 12) * 11) / 9);
  });

  it('weights both arms alike', () => {
    assert.ok(population.draws('ratio', 1).every((ratio) => Math.abs(ratio - 0.5) < 1e-9));
    assert.match(population.notes.join(' '), /population from which these 120 participants in 12 clusters came/);
  });

  it('weights the participants where there are no clusters', async () => {
    const lone = certain(clusterTrial(12, undefined, { cluster: null }), (draw) => (draw.recurrent[1] = 0.5));
    const rates = lone.design.subjects.map(
      (_, i) => Math.SQRT2 * Math.exp(0.5 * lone.design.recurrent.values[2 * i + 1]),
    );
    const result = await lone.counterfactual('treat', { ...QUIET, over: 'population' });
    assertSpread(result.draws('control', 1), mean(rates), ((variance(rates) / 120) * 119) / 117);
  });

  it("counts a cluster's own effect on death", async () => {
    const shifts = effects.map((effect) => 2 * effect);
    const mortal = certain(clusterTrial(12), (draw) => (draw.terminalIntercept.fill(0), draw.clusterDeath.set(shifts)));
    const [survival] = (await mortal.counterfactual('treat', { ...QUIET, draws: 1 })).draws('survivalControl', 1);
    assert.ok(Math.abs(survival - mean(shifts.map((shift) => Math.exp(-Math.exp(-shift))))) < 2e-4);
  });

  it('gives draws and probabilities that agree with its rows', () => {
    const { median, upper } = population.rows.find(({ quantity }) => quantity === 'control');
    assert.equal(population.probability('control', 1, { below: median }), 0.5);
    assert.equal(population.probability('control', 1, { above: median, below: upper }), 0.475);
    population.draws('control', 1).fill(0);
    assert.equal(population.probability('control', 1, { above: upper }), 0.025);
  });

  it('refuses what it does not have, and says what it has', async () => {
    assert.throws(() => population.draws('rate', 1), /one of 'control', 'treated'/);
    assert.throws(() => population.draws('ratio', 2), /result's \(1\), not 2.*`times`/);
    assert.throws(() => population.probability('ratio', 1, {}), /needs a bound/);
    assert.throws(() => population.probability('ratio', 1, { above: 2, below: 1 }), /two tails/);
    await assert.rejects(posterior.counterfactual('treat', { over: 'everyone' }), /'participants', 'population'/);
  });
});

describe('clusters that do not bear an interval', () => {
  const kinds = (trial, change = (m) => m) =>
    compileDesign(trial, change(model(trial).recurrent('treat', 'x')).spec).warnings.map(({ kind }) => kind);

  it('are fewer than 8, or than 4 in an arm', async () => {
    assert.deepEqual(kinds(clusterTrial(8)), []);
    assert.deepEqual(kinds(clusterTrial(7)), ['fewClusters']);
    assert.deepEqual(kinds(clusterTrial(20, (cluster) => cluster < 3)), ['fewClusters']);
    const { warnings } = await certain(clusterTrial(6)).counterfactual('treat', {
      ...QUIET,
      draws: 10,
      over: 'population',
    });
    assert.match(
      warnings.join('\n'),
      /'treat' is the same within each cluster, and there are only 6[^]*too few to stand for/,
    );
  });

  it('are those that a model ignores, when treatment goes by cluster', async () => {
    assert.deepEqual(
      kinds(clusterTrial(12), (m) => m.clusterEffects('none')),
      ['clustersIgnored'],
    );
    assert.deepEqual(
      kinds(clusterTrial(12), (m) => m.recurrent('x').clusterEffects('none')),
      [],
    );
    const trial = simulateTrial({ participants: 120, clusters: 8 }).trial.derive({ treat: (p) => p.cluster < 'P05' });
    const fit = await jointFrailty(trial).recurrent('treat').withoutClusters().fit({ progress: false });
    assert.match(fit.summary().warnings.join('\n'), /no cluster effects, so the intervals are likely to be too narrow/);
  });
});

describe('the two cluster terms', () => {
  const trial = clusterTrial(8);
  const has = (change) => {
    const draw = viewDraw(compileDesign(trial, change(model(trial)).spec));
    return [draw.clusterAtom.length > 0, draw.clusterDeath.length > 0];
  };

  it('are in the default model, and not in the paper model or where they cannot be', () => {
    assert.deepEqual(
      has((m) => m),
      [true, true],
    );
    assert.deepEqual(
      has((m) => m.priors('paper')),
      [false, false],
    );
    assert.deepEqual(
      has((m) => m.priors('paper').priors({ clusterDeathSd: prior.normal({ mean: 0, sd: 1 }) })),
      [false, true],
    );
    assert.deepEqual(
      has((m) => m.priors({ clusterSpread: prior.fixed(0) })),
      [false, true],
    );
    assert.deepEqual(
      has((m) => m.clusterEffects('normal')),
      [false, true],
    );
    assert.deepEqual(
      has((m) => m.withoutTerminal()),
      [true, false],
    );
    assert.deepEqual(
      has((m) => m.clusterEffects('none')),
      [false, false],
    );
  });

  it('say when their prior is not used, and can be fixed only at 0', () => {
    const unused = model(trial)
      .clusterEffects('normal')
      .priors({ clusterSpread: prior.normal({ mean: 0, sd: 1 }) });
    assert.match(String(unused), /prior for clusterSpread is not used/);
    assert.throws(() => model(trial).priors({ clusterDeathSd: prior.fixed(0.3) }), /only at 0.*sd: 0.3/);
    assert.throws(() => model(trial).priors({ association: prior.fixed(0) }), /must be prior.normal/);
  });
});
