import assert from 'node:assert/strict';
import { FastLikelihood } from '../../lib/likelihood/fast.js';
import { tabulateDraw } from '../../lib/likelihood/pointwise.js';
import { Random } from '../../lib/math/random.js';
import { normalBelow } from '../../lib/math/special.js';
import { sum } from '../../lib/math/statistics.js';
import { drawSize, viewDraw } from '../../lib/model/draw.js';
import { clusterEffects, Probes } from '../../lib/sampler/joint/probes.js';
import { Sketch } from '../../lib/sampler/joint/sketch.js';
import { Transport } from '../../lib/sampler/joint/transport.js';
import { sample } from '../../lib/sampler/sample.js';
import { designOf, smallTrial } from '../support/sampler-designs.js';

const bell = (z) => Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);

describe("the sketch of the clusters' likelihood", () => {
  const design = designOf(smallTrial(240));
  const count = design.clusters;
  const mixtureWith = (spread, deathSd) => ({
    atoms: Float64Array.of(-0.2, 0.3, 1),
    weights: Float64Array.of(0.6, 0.39, 0.01),
    ...{ xi2: [-0.4], offset: [0.05], spread: [spread], deathSd: [deathSd] },
  });
  let sketch;
  const posteriorOf = (j, mixture) => {
    const [chances, means, skews] = [0, 1, 2].map(() => new Float64Array(3));
    const posterior = { chances, means, skews };
    sketch.condition(j, mixture, posterior);
    return posterior;
  };

  before(async () => {
    const { chains } = await sample(design, { seed: 1, chains: 1, warmup: 60, draws: 30, threads: 0 });
    const fast = new FastLikelihood(design, 1);
    const probes = new Probes(fast);
    for (let at = 0; at < chains[0].values.length; at += drawSize(design)) {
      const draw = viewDraw(design, chains[0].values.subarray(at, at + drawSize(design)));
      const times = draw.clusterEffect.map((effect, j) => draw.xi2[0] * effect + draw.clusterDeath[j]);
      probes.measure(draw, tabulateDraw(fast, draw), { rate: 0, time: 0 }, { rates: draw.clusterEffect, times }, true);
    }
    sketch = new Sketch(design, probes, fast.packed);
    sketch.fit();
  });

  it('integrates its parabola over the normal parts as brute force does', () => {
    const mixture = mixtureWith(0.25, 0.1);
    const nodes = Array.from({ length: 161 }, (_, k) => (k - 80) / 10);
    for (let j = 0; j < count; j++) {
      const { logMass, skews } = posteriorOf(j, mixture);
      const masses = mixture.atoms.map((atom, k) => {
        const overDeaths = (e) => nodes.map((v) => bell(v) * Math.exp(sketch.parabola(j, e, 0.05 - 0.4 * e + 0.1 * v)));
        const integral = sum(nodes.map((u) => bell(u) * sum(overDeaths(atom + 0.25 * u)))) / 100;
        return mixture.weights[k] * Math.exp(skews[k]) * integral;
      });
      assert.ok(Math.abs(logMass - Math.log(sum(masses))) < 1e-6, `cluster ${j}`);
    }
  });

  it('sums to the same in the kernel, with normal parts and without', () => {
    for (const mixture of [mixtureWith(0.25, 0.1), mixtureWith(0, 0.2), mixtureWith(0, 0)]) {
      const plain = sum(Array.from({ length: count }, (_, j) => posteriorOf(j, mixture).logMass));
      assert.ok(Math.abs(sketch.mix(mixture) - plain) < 0.01, `${sketch.mix(mixture)} is not ${plain}`);
    }
  });

  it('carries effects to another mixture and back to where they were', () => {
    const [mixture, random] = [mixtureWith(0.25, 0.1), new Random('transport')];
    const transport = new Transport(sketch, mixture, count);
    const [effects, labels] = [clusterEffects(count), new Int32Array(count)];
    // A uniform of 1 keeps every quantile.
    const carry = (spread, deathSd) => {
      transport.lift({ uniform: () => 1 }, effects, labels);
      Object.assign(mixture, { spread: [spread], deathSd: [deathSd] });
      transport.land(random, effects, labels);
      return [...effects.rates, ...effects.times];
    };
    for (let j = 0; j < count; j++) {
      const { means, sd, timeIntercept, timeSlope, timeSd } = posteriorOf(j, mixture);
      effects.rates[j] = means[0] + sd * random.normal();
      effects.times[j] = timeIntercept + timeSlope * effects.rates[j] + timeSd * random.normal();
    }
    const start = [...effects.rates, ...effects.times];
    assert.ok(carry(0.04, 0.3).some((effect, k) => Math.abs(effect - start[k]) > 0.05));
    carry(0.25, 0.1).forEach((effect, k) => assert.ok(Math.abs(effect - start[k]) < 1e-5, `${effect}`));
  });

  it("has the normal's distribution function, as Simpson's rule gives it", () => {
    for (const z of [-7, -3, -0.5, 0, 1, 4]) {
      const step = (z + 12) / 4000;
      const terms = Array.from({ length: 4001 }, (_, k) => (k % 4000 ? 2 + 2 * (k % 2) : 1) * bell(k * step - 12));
      assert.ok(Math.abs(normalBelow(z, Math.exp((-z * z) / 2)) / ((sum(terms) * step) / 3) - 1) < 1e-7, `${z}`);
    }
  });
});
