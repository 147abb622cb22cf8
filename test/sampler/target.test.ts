import assert from 'node:assert/strict';
import { drawPrior, mixtureFeatures } from '../../bench/prior-draw.js';
import { prior } from '../../lib/index.js';
import { mcseOfMean } from '../../lib/math/convergence.js';
import { Random } from '../../lib/math/random.js';
import { mean, quantile } from '../../lib/math/statistics.js';
import { withSubjects } from '../../lib/model/compile.js';
import { drawSize, viewDraw } from '../../lib/model/draw.js';
import { reportedDraws } from '../../lib/posterior/parameters.js';
import { JointTarget } from '../../lib/sampler/joint/target.js';
import { sample } from '../../lib/sampler/sample.js';
import { EPISODIC, episodic } from '../support/episodic.js';
import { designOf, MODELS, smallTrial } from '../support/sampler-designs.js';

function quantities(design, chains) {
  const found = reportedDraws(design, chains);
  const size = drawSize(design);
  const features = chains.map(({ values }) =>
    Array.from({ length: values.length / size }, (_, s) =>
      mixtureFeatures(viewDraw(design, values.subarray(s * size, (s + 1) * size))),
    ),
  );
  for (const name of Object.keys(features[0][0]))
    found.set(
      name,
      features.map((chain) => Float64Array.from(chain, (f) => f[name])),
    );
  return found;
}

describe('the joint posterior', () => {
  const trial = smallTrial(120);

  const designs = [
    ...Object.entries(MODELS).map(([name, change]) => [name, () => designOf(trial, change)]),
    ...Object.keys(EPISODIC).map((name) => [name, () => episodic(name).design]),
  ];
  for (const [name, design] of designs) {
    it(`has the gradient that finite differences give: ${name}`, () => {
      const target = new JointTarget(design(), 3);
      target.initialise(new Random(name));
      const { position } = target;
      const [gradient, unused] = [position.slice(), position.slice()];
      target.logDensity(position, gradient);
      // The likelihood has single precision, so the difference is a wide one, of fourth order.
      const step = 0.01;
      position.forEach((x, k) => {
        const at = (steps) => target.logDensity(position.with(k, x + steps * step), unused);
        const slope = (8 * (at(1) - at(-1)) - (at(2) - at(-2))) / (12 * step);
        assert.ok(
          Math.abs(slope - gradient[k]) < 0.03 + 0.002 * Math.abs(slope),
          `${k}: ${gradient[k]} is not ${slope}`,
        );
      });
    });

    it(`has an exact gradient of its priors and Jacobians: ${name}`, () => {
      const target = new JointTarget(withSubjects(design(), []));
      target.initialise(new Random(name));
      const { position } = target;
      const [gradient, unused] = [position.slice(), position.slice()];
      target.logDensity(position, gradient);
      position.forEach((x, k) => {
        const at = (step) => target.logDensity(position.with(k, x + step), unused);
        assert.ok(Math.abs((at(1e-5) - at(-1e-5)) / 2e-5 - gradient[k]) < 1e-5, `coordinate ${k}`);
      });
    });
  }

  const ofStrata = (m) => m.recurrent('x1 + strata(I(x2 > 0))').clusterEffects('none').withoutTerminal();
  const baselines = {
    'a smooth baseline in strata': (m) => ofStrata(m).baseline('smooth'),
    'a power law in strata': (m) => ofStrata(m).baseline('powerLaw'),
  };
  for (const [name, change] of Object.entries({ ...MODELS, ...baselines })) {
    it(`gives back the prior's quantiles with the likelihood off: ${name}`, async () => {
      const light = {
        slopeVariance: prior.inverseGamma({ shape: 3, scale: 1 }),
        shapes: prior.gamma({ shape: 2, rate: 1 }),
      };
      const design = withSubjects(
        designOf(trial, (m) => change(m).priors(light)),
        [],
      );
      // Under the paper's wide priors the shapes drift so slowly that it takes several chains to estimate their error.
      const chainCount = name === 'paper priors' ? 6 : 2;
      const { chains } = await sample(design, {
        seed: 1,
        chains: chainCount,
        draws: 2500,
        threads: 0,
        shortfall: () => 0,
      });
      const random = new Random('prior');
      const count = 20_000;
      const values = new Float64Array(count * drawSize(design));
      for (let s = 0; s < count; s++) values.set(drawPrior(design, random).values, s * drawSize(design));
      const direct = quantities(design, [{ values }]);
      for (const [quantity, drawn] of quantities(design, chains)) {
        const [expected] = direct.get(quantity);
        for (const level of [0.1, 0.5, 0.9]) {
          const cut = quantile(expected, level);
          const chance = mean(expected.map((x) => +(x <= cut)));
          if (chance === 1) continue;
          const below = drawn.map((chain) => chain.map((x) => +(x <= cut)));
          const error = Math.hypot(mcseOfMean(below), Math.sqrt((chance * (1 - chance)) / count));
          // About 600 comparisons over all the models: 4.3 standard errors is a family-wise 1%.
          const found = mean(below.map(mean));
          assert.ok(Math.abs(found - chance) < 4.3 * error, `${quantity} at ${level}: ${found} ± ${error}`);
        }
      }
    });
  }
});
