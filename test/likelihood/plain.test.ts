import assert from 'node:assert/strict';
import { drawPrior } from '../../bench/prior-draw.js';
import { gammaMixture, logDensity, logSurvival } from '../../lib/likelihood/mixture.js';
import { integrandOf, subjectPredictors } from '../../lib/likelihood/participant.js';
import { plainGradient } from '../../lib/likelihood/plain-gradient.js';
import { integrate } from '../../lib/likelihood/plain.js';
import { Random } from '../../lib/math/random.js';
import { logGamma } from '../../lib/math/special.js';
import { designOf, MODELS, smallTrial } from '../support/sampler-designs.js';
import { tameDraw } from '../support/tame-draw.js';

const close = (a, b, tolerance, what = '') => assert.ok(Math.abs(a - b) <= tolerance, `${what}: ${a} is not ${b}`);

/** The model's formula as printed, on a fixed grid of 28,000 frailties. */
function bruteForce(design, draw, { logRate, logTime, zeroLogOdds, frailtySd: tau }, history) {
  const p = 1 / (1 + Math.exp(-zeroLogOdds));
  const { followUp, died, eventTimes, atRisk } = history;
  const { baseline, structure } = design;
  const edges = [0, ...(baseline.cuts ?? []), Infinity];
  const [c, psi] = draw.baseline;
  const rate = (t) =>
    baseline.cuts ? draw.baseline[edges.findIndex((edge) => edge >= t) - 1] : c * psi * t ** (psi - 1);
  const upTo = (t) =>
    baseline.cuts
      ? draw.baseline.reduce((s, r, g) => s + r * Math.max(0, Math.min(t, edges[g + 1]) - edges[g]), 0)
      : c * t ** psi;
  const exposure = atRisk.reduce((s, [from, to]) => s + upTo(to) - upTo(from), 0);
  const logRates = eventTimes.reduce((s, t) => s + Math.log(rate(t)), 0);
  const B = (e) =>
    structure.terminal
      ? draw.shapes.reduce(
          (s, theta, k) =>
            s + draw.shapeWeights[k] * (theta / followUp) ** +died * Math.exp(+died * theta * e - Math.exp(theta * e)),
          0,
        )
      : 1;
  const logTerms = [];
  for (let z = -14; z < 14; z += 0.001) {
    const w = tau * z;
    const e = Math.log(followUp) - logTime - (draw.xi1[0] ?? 0) * w;
    const logWeight = -(z * z) / 2 + Math.log(0.001 / Math.sqrt(2 * Math.PI));
    const events = logRates + eventTimes.length * (logRate + w) - exposure * Math.exp(logRate + w);
    logTerms.push(logWeight + Math.log((1 - p) * B(e)) + events);
    if (eventTimes.length === 0) logTerms.push(logWeight + Math.log(p * B(e - (draw.unsusceptible[0] ?? 0))));
  }
  const top = logTerms.reduce((a, b) => Math.max(a, b));
  return top + Math.log(logTerms.reduce((s, term) => s + Math.exp(term - top), 0));
}

describe('the plain likelihood', () => {
  const trial = smallTrial(60);

  for (const [name, change] of Object.entries(MODELS)) {
    const design = designOf(trial, (m) => change(m).shapes('dirichlet', { atoms: 3 }));

    it(`equals brute-force integration: ${name}`, () => {
      const draw = tameDraw(design, new Random(name));
      design.subjects.slice(0, 6).forEach((subject, i) => {
        const own = subjectPredictors(design, draw, i);
        close(
          integrate(design, draw, integrandOf(design, draw, i)).logLikelihood,
          bruteForce(design, draw, own, subject),
          1e-7,
        );
      });
    });

    it(`has the gradient that finite differences give: ${name}`, () => {
      const draw = tameDraw(design, new Random(name));
      const gradient = plainGradient(design, draw);
      const slope = (nudge) => {
        const [up, down] = [1e-4, -1e-4].map((step) => {
          const moved = structuredClone(draw);
          nudge(moved, step);
          return plainGradient(design, moved).logLikelihood[0];
        });
        return (up - down) / 2e-4;
      };
      const fields = ['recurrent', 'terminal', 'zero', 'terminalIntercept', 'zeroIntercept', 'xi1', 'xi2'];
      for (const field of [...fields, 'unsusceptible', 'clusterEffect', 'frailtySd'].filter((f) => draw[f].length)) {
        close(
          gradient[field][0],
          slope((d, step) => (d[field][0] += step)),
          2e-3,
          field,
        );
      }
      for (const g of [0, 1])
        close(
          gradient.baseline[g],
          slope((d, step) => (d.baseline[g] *= Math.exp(step))),
          2e-3,
        );
      close(
        gradient.shapeScale[0],
        slope((d, step) => d.shapes.set(d.shapes.map((x) => x * Math.exp(step)))),
        2e-3,
      );
    });
  }

  it('equals brute force where the integrand is sharp, far from 0, or has two peaks', () => {
    const design = designOf(trial, (m) => m.shapes('dirichlet', { atoms: 2 }));
    const draw = drawPrior(design, new Random(1));
    draw.baseline.fill(1.5);
    draw.shapes.set([0.7, 8.2]);
    draw.shapeWeights.set([0.05, 0.95]);
    for (const events of [0, 20, 200]) {
      for (const [frailtySd, xi1] of [
        [0.5, 0.1],
        [5, 0.1],
        [1.5, -2],
        [5, 1],
      ]) {
        for (const died of [true, false]) {
          const eventTimes = Array.from({ length: events }, (_, k) => (k + 1) / 401);
          const history = {
            followUp: 1,
            died,
            eventTimes,
            atRisk: [
              [0, 0.5],
              [0.7, 1],
            ],
          };
          const own = { logRate: 0.2, logTime: 1, zeroLogOdds: Math.log(0.4 / 0.6), frailtySd };
          draw.xi1[0] = xi1;
          close(
            integrate(design, draw, integrandOf({ ...design, subjects: [history] }, draw, 0, own)).logLikelihood,
            bruteForce(design, draw, own, history),
            1e-6,
          );
        }
      }
    }
  });

  it('integrates gamma shapes as brute force does, far into the tail', () => {
    for (const [a, b] of [
      [0.1, 1e-6],
      [0.6, 0.5],
      [1, 1],
      [3, 0.8],
      [60, 30],
    ]) {
      for (const e of a > 3 ? [-3, 0, 0.5] : [-600, -20, -1, 0, 0.5, 3]) {
        let [survival, density] = [0, 0];
        for (let y = -140; y < 20; y += 0.002) {
          const shape = Math.exp(y);
          const weight = 0.002 * Math.exp(a * Math.log(b * shape) - b * shape - logGamma(a) - Math.exp(shape * e));
          survival += weight;
          density += weight && weight * shape * Math.exp(shape * e);
        }
        close(logSurvival(gammaMixture(a, b), e), Math.log(survival), 1e-3, `survival ${a} ${e}`);
        close(logDensity(gammaMixture(a, b), e), Math.log(density), 1e-3, `density ${a} ${e}`);
      }
    }
  });
});
