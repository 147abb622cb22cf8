import assert from 'node:assert/strict';
import { mcseOfMean } from '../../lib/math/convergence.js';
import { Random } from '../../lib/math/random.js';
import { mean } from '../../lib/math/statistics.js';
import { emptyMoments, estimateMetric, observe } from '../../lib/sampler/nuts/metric-estimate.js';
import { Metric } from '../../lib/sampler/nuts/metric.js';
import { Nuts } from '../../lib/sampler/nuts/nuts.js';

/** x₀ is normal with SD 3, x₁ is normal about x₀ with SD 0.5, and x₂ is the log of an exponential. */
const density = {
  logDensity([a, b, c], gradient) {
    gradient.set([-a / 9 + 4 * (b - a), -4 * (b - a), 1 - Math.exp(c)]);
    return -(a * a) / 18 - 2 * (b - a) ** 2 + c - Math.exp(c);
  },
};

function assertMoments(draws, moments) {
  for (const [f, expected] of moments) {
    const values = Float64Array.from(draws, f);
    assert.ok(Math.abs(mean(values) - expected) < 3.5 * mcseOfMean([values]), `${mean(values)} is not ${expected}`);
  }
}

describe('NUTS', () => {
  const start = (metric = new Metric([1, 1, 1], 2)) => ({
    nuts: new Nuts(density, metric, new Random(1)),
    position: new Float64Array(3),
    gradient: new Float64Array(3),
  });

  it('gives known moments, even with steps so long that the energy varies much', () => {
    const { nuts, position, gradient } = start();
    const draws = Array.from({ length: 30_000 }, () => {
      nuts.step(position, density.logDensity(position, gradient), gradient, 0.55, 8);
      return [...position];
    });
    assertMoments(draws, [
      [([a]) => a, 0],
      [([a]) => a * a, 9],
      [([a, b]) => (b - a) ** 2, 0.25],
      [([, , c]) => Math.exp(c), 1],
      [([, , c]) => c, -0.5772157],
    ]);
  });

  it('gives known moments where it bounces off a wall, and turns about the wrong mean', () => {
    const metric = new Metric([3, 3, 1.3], 2, 0);
    metric.dense.set([2, 1, 1.5, 1.5]);
    metric.means[2] = 0.7;
    const { nuts, position, gradient } = start(metric);
    position[0] = 1;
    const draws = Array.from({ length: 30_000 }, () => {
      nuts.step(position, density.logDensity(position, gradient), gradient, 0.5, 8);
      return [...position];
    });
    assert.ok(draws.every(([a]) => a > 0));
    assertMoments(draws, [
      [([a]) => a, 3 * Math.sqrt(2 / Math.PI)],
      [([a, b]) => b - a, 0],
      [([a, b]) => (b - a) ** 2, 0.25],
      [([, , c]) => Math.exp(c), 1],
    ]);
  });

  it('reports a divergence, and stays where it was', () => {
    const { nuts, position, gradient } = start();
    assert.ok(nuts.step(position, density.logDensity(position, gradient), gradient, 100, 8).diverged);
    assert.deepEqual([...position], [0, 0, 0]);
  });

  it('learns a correlated covariance from positions and gradients', () => {
    const [random, metric] = [new Random(2), new Metric([1, 1, 1], 2)];
    const [positions, gradients, gradient] = [emptyMoments(metric), emptyMoments(metric), new Float64Array(3)];
    for (let i = 0; i < 4000; i++) {
      const a = 3 * random.normal();
      const position = Float64Array.of(a, a + 0.5 * random.normal(), Math.log(random.exponential()));
      density.logDensity(position, gradient);
      observe(positions, position, 2);
      observe(gradients, gradient, 2);
    }
    estimateMetric(metric, positions, gradients);
    const [p, q, r, s] = metric.dense;
    // A variance from 4,000 draws has a relative error of 2.2%.
    [p * p + q * q, p * r + q * s, r * r + s * s].forEach((x, k) =>
      assert.ok(Math.abs(x / [9, 9, 9.25][k] - 1) < 0.08, `${x}`),
    );
  });
});
