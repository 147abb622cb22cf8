import assert from 'node:assert/strict';
import { simulate, TWO_CLASSES } from '../../bench/recovery-models.js';
import { latentClass, model } from '../../lib/index.js';
import { integrandOf } from '../../lib/likelihood/participant.js';
import { integrate } from '../../lib/likelihood/plain.js';
import { Pointwise } from '../../lib/likelihood/pointwise.js';
import { mcseOfMean } from '../../lib/math/convergence.js';
import { Random } from '../../lib/math/random.js';
import { mean, sum } from '../../lib/math/statistics.js';
import { compileDesign, withSubjects } from '../../lib/model/compile.js';
import { drawSize, viewDraw } from '../../lib/model/draw.js';
import { digest, groupsOf } from '../../lib/sampler/latent-class/digest.js';
import { classLogLikelihood } from '../../lib/likelihood/latent-class/classes.js';
import { ParticipantRows } from '../../lib/likelihood/latent-class/rows.js';
import { LatentClassTarget } from '../../lib/sampler/latent-class/target.js';
import { sample } from '../../lib/sampler/sample.js';

const plainLogLikelihoods = (design, draw) =>
  design.subjects.map((_, i) => integrate(design, draw, integrandOf(design, draw, i)).logLikelihood);

const trial = simulate(TWO_CLASSES, 400, 'latent class');
const builder = latentClass(trial).recurrent('treat', 'x').terminal('treat', 'x');
const design = compileDesign(trial, builder.spec);

const countOf = (draw) => draw.classWeights.filter((weight) => weight > 0).length;

function assertMean(values, expected, what) {
  const tolerance = 4 * mcseOfMean([Float64Array.from(values)]);
  assert.ok(
    Math.abs(mean(values) - expected) < tolerance,
    `${what}: ${mean(values)} is not ${expected} ± ${tolerance}`,
  );
}

describe('the latent class target', () => {
  for (const seed of [1, 2, 3]) {
    it(`has the plain version's likelihood, and the gradient of finite differences (start ${seed})`, () => {
      const target = new LatentClassTarget(design);
      target.initialise(new Random(seed));
      const { position } = target;
      const [gradient, draw] = [new Float64Array(position.length), viewDraw(design)];
      target.logDensity(position, gradient);
      target.record(draw);
      assert.ok(Math.abs(draw.logLikelihood[0] - sum(plainLogLikelihoods(design, draw))) < 1e-7);
      assert.ok(Math.abs(sum(draw.classWeights.map((weight, c) => weight * draw.classRate[c]))) < 1e-12);
      const at = (k, change) =>
        target.logDensity(position.with(k, position[k] + change), new Float64Array(position.length));
      gradient.forEach((slope, k) => assert.ok(Math.abs(slope - (at(k, 1e-5) - at(k, -1e-5)) / 2e-5) < 1e-4, `${k}`));
    });
  }

  it('draws from its prior when there are no participants', async () => {
    const empty = withSubjects(design, []);
    const [{ values }] = (await sample(empty, { seed: 1, chains: 1, draws: 3000, threads: 0, shortfall: () => 0 }))
      .chains;
    const size = drawSize(empty);
    const draws = Array.from({ length: 3000 }, (_, s) => viewDraw(empty, values.subarray(s * size, (s + 1) * size)));
    [1, 1, 1 / 2, 1 / 6].forEach((odds, k) =>
      assertMean(
        draws.map((draw) => +(countOf(draw) === k + 1)),
        odds / Math.E,
        `${k + 1} classes`,
      ),
    );
    const pairs = draws.filter((draw) => countOf(draw) === 2);
    assertMean(
      pairs.map(({ classWeights }) => +(classWeights[0] < 0.2)),
      0.2,
      'a uniform weight',
    );
    assertMean(
      pairs.map(({ classRate }) => (classRate[0] - classRate[1]) ** 2),
      2 * 1.5 ** 2,
      'the gap in a',
    );
    assertMean(
      pairs.map(({ classTime }) => (classTime[0] - classTime[1]) ** 2),
      2 * 1.5 ** 2,
      'the gap in b',
    );
    assertMean(
      draws.map(({ shapes }) => +(shapes[0] > 1)),
      1 / Math.E,
      'the shape',
    );
    // Given K classes, the weighted mean of their shifts has variance 1.5²·2 / (K + 1).
    const excess = (value, { mean, sd }) =>
      draws.map((draw) => (value(draw) - mean) ** 2 - sd ** 2 - 4.5 / (countOf(draw) + 1));
    assertMean(
      excess((draw) => Math.log(draw.baseline[0]), design.priors.baseline),
      0,
      'the baseline',
    );
    assertMean(
      excess((draw) => draw.terminalIntercept[0], design.priors.terminalIntercept),
      0,
      'the intercept',
    );
  });

  it('has a digest whose likelihood tends to that of all the rows', () => {
    const rows = new ParticipantRows(compileDesign(simulate(TWO_CLASSES, 2000, 'digest'), builder.spec));
    rows.update({
      recurrent: Float64Array.of(-0.4, 0.3),
      terminal: Float64Array.of(0.3, -0.25),
      logRates: new Float64Array(5),
    });
    const classes = [
      { size: 3, rate: -0.8, time: 0.3 },
      { size: 2, rate: 0.7, time: -0.4 },
    ];
    const of = (some) =>
      classLogLikelihood(some, { classes, rateLevel: 0, timeLevel: 1.2, logShape: 0.4 }, { rate: 0, time: 0 });
    const [coarse, fine] = [3, 9].map((order) => digest(rows, groupsOf(rows), order, 1.5));
    assert.ok(Math.abs(sum(coarse.counts) - 2000) < 1e-8 && coarse.events.length < 400);
    assert.ok(Math.abs(of(fine) - of(rows)) < Math.abs(of(coarse) - of(rows)) / 20);
  });

  it('stays exact with a digest as crude as one row a group', () => {
    const small = compileDesign(simulate(TWO_CLASSES, 25, 'crude'), builder.spec);
    const [crude, exact] = [1, 100].map((order) => {
      const [target, random, draw] = [new LatentClassTarget(small), new Random(order), viewDraw(small)];
      target.initialise(new Random(1));
      target.restore({ ...(target.save() as object), order });
      return Float64Array.from({ length: 1500 }, () => {
        target.move(random, false, 0, new Float64Array(target.position.length));
        target.record(draw);
        return draw.logLikelihood[0];
      }).subarray(100);
    });
    assert.ok(
      Math.abs(mean(crude) - mean(exact)) < 4 * Math.hypot(mcseOfMean([crude]), mcseOfMean([exact])),
      `${mean(crude)}, ${mean(exact)}`,
    );
  });
});

describe('latentClass', () => {
  const options = { chains: 2, warmup: 100, draws: 100, threads: 0 };
  let posterior;
  before(async () => (posterior = await builder.fit(options)));

  it('finds that there are two classes', () => {
    const { rows } = posterior.classes();
    assert.equal(rows[0].probability, 0);
    assert.ok(rows.every(({ probability }) => probability <= rows[1].probability));
    assert.ok(Math.abs(rows[2].prior - 0.5 / Math.E) < 1e-6);
  });

  it("gives each participant the plain version's likelihood, and draws their class by its posterior", () => {
    const [draw] = posterior.fitted.thinned(1);
    const [pointwise, random] = [new Pointwise(design), new Random(1)];
    const plain = plainLogLikelihoods(design, draw);
    pointwise.evaluate(draw).logLikelihood.forEach((value, i) => assert.ok(Math.abs(value - plain[i]) < 1e-9));
    const expected = design.subjects.map((subject, i) =>
      sum(integrate(design, draw, integrandOf(design, draw, i)).nodes.map((node) => node.weight * node.rateShift)),
    );
    const agreement = Array.from({ length: 200 }, () =>
      mean(pointwise.evaluate(draw, random).rateShift.map((shift, i) => shift * expected[i])),
    );
    assertMean(agreement, mean(expected.map((shift) => shift ** 2)), 'the shifts');
  });

  it('gives the same draws on worker threads', async () => {
    assert.deepEqual((await builder.fit({ ...options, threads: 2 })).draws('shape'), posterior.draws('shape'));
  });

  it('says that other models have no classes', async () => {
    const other = await model(trial).fit({ chains: 1, warmup: 5, draws: 4, threads: 0 });
    assert.throws(() => other.classes(), /no latent classes.*latentClass\(trial\)/);
  });
});
