import assert from 'node:assert/strict';
import { JointFrailtyLikelihood } from '../../../lib/frequentist/joint-frailty/likelihood.js';
import { designOf } from '../../../lib/frequentist/joint-frailty/spec.js';
import { trialFrom } from '../../../lib/index.js';
import { logGamma, logSumExp } from '../../../lib/math/special.js';

// Two clusters, with a gap in time at risk, a very early death, and someone with 60 events.
const people = [
  { cluster: 'a', x: -1, events: [], end: 2, death: 0 },
  { cluster: 'a', x: 0.5, events: [0.2, 1.1], end: 1.5, death: 1, gap: [0.2, 0.7] },
  { cluster: 'a', x: 2, events: [], end: 1e-6, death: 1 },
  { cluster: 'b', x: 0, events: Array.from({ length: 60 }, (_, k) => (k + 1) / 21), end: 3, death: 0 },
  { cluster: 'b', x: 1, events: [0.4], end: 2.5, death: 0 },
];
const trial = trialFrom(
  people.flatMap(({ cluster, x, events, end, death, gap }, id) =>
    [...events, end].map((stop, k) => {
      const start = gap && events[k - 1] === gap[0] ? gap[1] : (events[k - 1] ?? 0);
      return { id, cluster, x, start, stop, event: +(stop < end), death: stop === end ? death : 0 };
    }),
  ),
);
const design = designOf(trial, { recurrent: ['x'], terminal: ['x'], frailty: 'gamma', clusters: true });
const REFERENCE = 2;

const grid = (from, to, step) => Array.from({ length: Math.round((to - from) / step) }, (_, k) => from + k * step);
const logGammaDensity = (log, variance) =>
  (log - Math.exp(log) - Math.log(variance)) / variance - logGamma(1 / variance);
const logNormalDensity = (log, variance) => -(log * log) / (2 * variance) - 0.5 * Math.log(2 * Math.PI * variance);

/** The model as it is defined, on fine grids of log u and log v. */
function bruteForce([rate, logPower, beta, hazard, logShape, gamma, sd, onDeath, onRate, clusterSd], family) {
  const [power, shape] = [Math.exp(logPower), Math.exp(logShape)];
  const density = family === 'gamma' ? logGammaDensity : logNormalDensity;
  const nodes = grid(-30 * Math.max(1, sd * sd), 9, 0.08).map((u) => [u, density(u, sd * sd) + Math.log(0.08)]);
  const person = (i, onEvents, onHazard) => {
    const { eventTimes, atRisk, followUp, died } = design.subjects[i];
    const x = design.recurrent.values[i];
    const logRates = eventTimes.reduce((sum, t) => sum + Math.log((power / t) * (t / REFERENCE) ** power), 0);
    const exposure = atRisk.reduce((sum, [a, b]) => sum + (b / REFERENCE) ** power - (a / REFERENCE) ** power, 0);
    const cumulative = (followUp / REFERENCE) ** shape;
    const terms = nodes.map(([u, logWeight]) => {
      const r = rate + beta * x + u + onEvents;
      const h = hazard + gamma * x + (onDeath / sd) * u + onHazard;
      const events = logRates + eventTimes.length * r - exposure * Math.exp(r);
      return logWeight + events + +died * (h + Math.log((shape / followUp) * cumulative)) - cumulative * Math.exp(h);
    });
    return logSumExp(terms);
  };
  const cluster = (j, ...shifts) =>
    design.subjects.reduce((sum, subject, i) => sum + (subject.cluster === j ? person(i, ...shifts) : 0), 0);
  if (clusterSd === undefined) return cluster(0, 0, 0) + cluster(1, 0, 0);
  const overV = (j) =>
    logSumExp(
      grid(-16 * Math.abs(clusterSd), 5 * Math.abs(clusterSd), Math.abs(clusterSd) / 8).map(
        (v) =>
          cluster(j, (onRate / clusterSd) * v, v) +
          logGammaDensity(v, clusterSd ** 2) +
          Math.log(Math.abs(clusterSd) / 8),
      ),
    );
  return overV(0) + overV(1);
}

const REGRESSION = [0.4, 0.2, 0.3, -0.5, -0.3, -0.2];
const POINTS = {
  'a mild frailty': [0.7, 0.5],
  'a large variance and a negative power': [1.8, -0.9],
  'a large power': [0.6, 2],
  'a cluster frailty': [0.9, 0.6, 0.5, 0.4],
  'a wide cluster frailty that lowers the rate': [1.2, 0.3, -0.7, 1],
  'a cluster variance near 0': [0.8, 0.5, 0.3, -0.02],
};

describe('the joint frailty likelihood', () => {
  for (const family of ['gamma', 'logNormal']) {
    for (const [name, loadings] of Object.entries(POINTS)) {
      it(`equals brute force, and its gradient finite differences, with ${name} (${family})`, () => {
        const likelihood = new JointFrailtyLikelihood(design, family);
        const x = Float64Array.of(...REGRESSION, ...loadings);
        const gradient = new Float64Array(x.length);
        const value = likelihood.evaluate(x, gradient);
        assert.ok(Math.abs(value - bruteForce(x, family)) < 1e-4, `${value} against ${bruteForce(x, family)}`);
        const at = (k, change) => likelihood.evaluate(x.with(k, x[k] + change), new Float64Array(x.length));
        gradient.forEach((slope, k) => {
          const difference = (at(k, 1e-3) - at(k, -1e-3)) / 2e-3;
          assert.ok(Math.abs(slope - difference) < 2e-3 * (1 + Math.abs(slope)), `${k}: ${slope}, ${difference}`);
        });
      });
    }
  }

  it('is that of the model without clusters when the cluster variance is 0', () => {
    const likelihood = new JointFrailtyLikelihood(design, 'gamma');
    const at = (...loadings) =>
      likelihood.evaluate(Float64Array.of(...REGRESSION, ...loadings), new Float64Array(6 + loadings.length));
    assert.ok(Math.abs(at(0.7, 0.5, 0, 0) - at(0.7, 0.5)) < 1e-5);
  });
});
